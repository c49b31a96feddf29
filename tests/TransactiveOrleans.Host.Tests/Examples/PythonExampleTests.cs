using System.ComponentModel;
using TransactiveOrleans.Host.Tests.Commands;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Examples;

[Long]
public sealed class PythonExampleTests : CommandTest
{
    private static readonly string Page = File.ReadAllText(Path.Combine(TransactiveProgram.Repository, "docs", "python.md"));

    [Fact]
    public async Task A_run_is_loaded_and_plotted_as_the_manual_shows()
    {
        var result = await Python("plot_run.py", "three-towns", "results");

        AssertShown(result);
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(Path.Combine(Folder, "results", "run.png")))[1..4]);
    }

    [Fact]
    public async Task A_served_market_is_driven_as_the_manual_shows_and_then_deleted()
    {
        await using var server = await ServerProcess.Start();

        AssertShown(await Python("drive_market.py", server.Address.AbsoluteUri));
        Assert.Equal("[]", (await server.Http.GetStringAsync("/api/markets")).Trim());
    }

    private static void AssertShown(ProgramResult result)
    {
        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Contains($"```text\n{result.Output.Replace('\\', '/').ReplaceLineEndings("\n")}```", Page.ReplaceLineEndings("\n"));
    }

    private static async Task<string> FindPython()
    {
        const string Advice = "This needs Python 3 with pandas and Matplotlib: apt-get install python3-pandas python3-matplotlib.";
        foreach (var program in (string[])["python3", "/usr/bin/python3", "python"])
        {
            try
            {
                if ((await TransactiveProgram.Run(TransactiveProgram.Command(program, "-c", "import pandas, matplotlib"))).ExitCode == 0)
                {
                    return program;
                }
            }
            catch (Win32Exception)
            {
                // There is no program of that name.
            }
        }

        Assert.SkipUnless(Environment.GetEnvironmentVariable("CI") == "true", Advice);
        throw new InvalidOperationException(Advice);
    }

    private async Task<ProgramResult> Python(string script, params string[] arguments)
    {
        var path = Path.Combine(TransactiveProgram.Repository, "examples", "python", script);
        var command = TransactiveProgram.Command(await FindPython(), [path, .. arguments]);
        command.WorkingDirectory = Folder;
        command.Environment["TRANSACTIVE"] = TransactiveProgram.Path;
        return await TransactiveProgram.Run(command);
    }
}
