using System.Diagnostics;
using System.Text;
using Xunit;

namespace TransactiveOrleans.Testing;

/// <summary>How a program ended, and what it wrote to standard output and standard error.</summary>
public sealed record ProgramResult(int ExitCode, string Output, string Error);

/// <summary>Runs the real <c>transactive</c> program, which a reference to the Host project puts beside the tests.</summary>
public static class TransactiveProgram
{
    /// <summary>How long anything may take on a busy machine before a test calls it stuck.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private static readonly string[] SettingPrefixes = ["TRANSACTIVE_", "ASPNETCORE_", "KESTREL__", "HTTP_PORTS", "HTTPS_PORTS"];

    public static string Path { get; } = System.IO.Path.Combine(AppContext.BaseDirectory, FileNameOf("transactive"));

    /// <summary>The folder that holds the solution.</summary>
    public static string Repository { get; } = FindRepository();

    public static string FileNameOf(string program) => OperatingSystem.IsWindows() ? $"{program}.exe" : program;

    public static Task<ProgramResult> Run(params string[] arguments) => Run(Command(Path, arguments));

    /// <summary>Runs any command to its end, and kills it if that takes too long.</summary>
    public static async Task<ProgramResult> Run(ProcessStartInfo command, TimeSpan? patience = null)
    {
        using var process = Process.Start(command)!;
        return await Finish(process, patience);
    }

    /// <summary>Reads a started <see cref="Command"/> to its end, and kills it if that takes too long.</summary>
    public static async Task<ProgramResult> Finish(Process process, TimeSpan? patience = null)
    {
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        try
        {
            await process.WaitForExitAsync().WaitAsync(patience ?? Patience);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{process.StartInfo.FileName} did not end. It wrote:\n{await output}\n{await error}");
        }

        return new ProgramResult(process.ExitCode, await output, await error);
    }

    /// <summary>
    /// A command whose output is captured, and that inherits none of the server's settings from the developer's environment.
    /// </summary>
    public static ProcessStartInfo Command(string program, params IEnumerable<string> arguments)
    {
        var command = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var name in command.Environment.Keys.Where(IsSetting).ToArray())
        {
            command.Environment.Remove(name);
        }

        // The program's launcher finds the runtime that the tests use, wherever it is installed.
        var runtime = System.IO.Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        command.Environment["DOTNET_ROOT"] = System.IO.Path.GetFullPath(System.IO.Path.Combine(runtime, "..", "..", ".."));
        return command;
    }

    /// <summary>Sends a signal by name, such as "TERM", "INT", "STOP" or "CONT". On Windows it skips the test.</summary>
    public static async Task Signal(this Process process, string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), $"Windows has no SIG{signal}.");
        var result = await Run(Command("sh", "-c", $"kill -s {signal} {process.Id}"));
        if (result.ExitCode != 0)
        {
            throw new InvalidOperationException(result.Error);
        }
    }

    private static bool IsSetting(string name) =>
        SettingPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(System.IO.Path.Combine(folder.FullName, "TransactiveOrleans.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from within the repository.");
        }

        return folder.FullName;
    }
}
