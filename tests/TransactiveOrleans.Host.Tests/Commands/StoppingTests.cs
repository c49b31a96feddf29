using System.Diagnostics;
using System.Text;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Commands;

public class StoppingTests : CommandTest
{
    private const string Endless = "10000000";

    [Fact]
    public async Task A_signal_stops_a_run_and_leaves_whole_rows_in_its_tables()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals to send.");
        using var process = Start(TransactiveProgram.Path, "run", "smart-loads", "--rounds", Endless, "--json", "--csv", "out");
        await ReadUntil(process, "\"round\":1,");

        // Not INT, which a test run that was started in the background ignores. The two are handled alike.
        await process.Signal("TERM");
        var result = await TransactiveProgram.Finish(process);
        var rows = File.ReadAllLines(Path.Combine(Folder, "out", "rounds.csv"));
        Assert.Equal(1, result.ExitCode);
        Assert.Equal($"Stopped after {rows.Length - 1:N0} rounds.", result.Error.Trim());
        Assert.Equal(rows[0].Split(',').Length, rows[^1].Split(',').Length);
        Assert.DoesNotContain("\"settlement\"", result.Output);
    }

    [Theory]
    [InlineData("run", "smart-loads", "--json", "--rounds", Endless)]
    [InlineData("generate", "--agents", "50000")]
    public async Task A_command_whose_reader_has_gone_stops_quietly(params string[] arguments)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "A closed pipe is not noticed on Windows.");
        using var process = Start(
            "sh", ["-c", "{ \"$0\" \"$@\"; echo \"exit $?\" >&2; } | head -c 1", TransactiveProgram.Path, .. arguments]);
        var result = await TransactiveProgram.Finish(process);
        Assert.Equal(("{", "exit 1\n"), (result.Output, result.Error));
    }

    [Fact]
    public async Task A_long_run_on_a_terminal_shows_its_progress()
    {
        const string Script = "/usr/bin/script";
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists(Script), "This needs util-linux's script for a terminal.");
        using var process = Start(Script, "-qec", $"exec '{TransactiveProgram.Path}' run smart-loads --rounds {Endless}", "/dev/null");
        try
        {
            Assert.Matches(@"\[#*-+\] [\d,]+ of 10,000,000 rounds, .+ left", await ReadUntil(process, " left"));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync();
        }
    }

    private static async Task<string> ReadUntil(Process process, string awaited)
    {
        using var deadline = new CancellationTokenSource(TransactiveProgram.Patience);
        using var kill = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
        var text = new StringBuilder();
        var chunk = new char[4096];
        while (!text.ToString().Contains(awaited, StringComparison.Ordinal))
        {
            var count = await process.StandardOutput.ReadAsync(chunk);
            Assert.True(count > 0, $"The program ended without writing '{awaited}':\n{text}");
            text.Append(chunk, 0, count);
        }

        return text.ToString();
    }
}
