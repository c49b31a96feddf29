using System.Diagnostics;
using System.Text.Json;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Commands;

/// <summary>Runs the real program in an empty folder of the test's own.</summary>
public abstract class CommandTest : IDisposable
{
    /// <summary>The marginal cost 0.1 + 0.02·P meets loads of 10 and then 20 kW at prices 0.3 and 0.5.</summary>
    protected const string Village = """
        {"name": "village", "rounds": 2, "minutesPerRound": 30, "start": "2026-06-21T06:00:00+02:00", "profiles": {"load": [1, 2]},
         "agents": [{"id": "diesel", "kind": "generator", "max": 25, "cost": {"linear": 0.1, "quadratic": 0.01}},
                    {"id": "homes", "kind": "consumer", "baseLoad": {"profile": "load", "scale": 10}}]}
        """;

    /// <summary>Two islands: g1 serves 40 MW at 20 per MWh, and g2 serves 5 MW at 35.</summary>
    protected const string Feeders = """
        function mpc = feeders
        mpc.bus = [1 3 0 0 0; 2 1 0 0 0; 3 1 40e3 0 0; 4 3 5e3 0 0];
        mpc.gen = [1 0 0 0 0 1 100 1 Inf 0; 4 0 0 0 0 1 100 1 9 0; 1 0 0 0 0 1 100 1 9 0];
        mpc.branch = [1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 1; 3 4 0 0 0 0 0 0 0 0 0];
        mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 35 0; 2 0 0 2 90 0];
        mpc.bus(:, 3) = mpc.bus(:, 3) / 1e3;
        """;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("transactive-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static JsonElement Json(ProgramResult result)
    {
        Assert.True(result.ExitCode == 0, result.Error);
        return JsonElement.Parse(result.Output);
    }

    /// <summary>Saves a file in the folder and returns its name.</summary>
    protected string Save(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllText(path, text);
        return name;
    }

    protected Task<ProgramResult> Run(params string[] arguments) => RunWithInput("", arguments);

    protected async Task<ProgramResult> RunWithInput(string input, params string[] arguments)
    {
        using var process = Start(TransactiveProgram.Path, arguments);
        var finished = TransactiveProgram.Finish(process);
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        return await finished;
    }

    protected Process Start(string program, params string[] arguments)
    {
        var command = TransactiveProgram.Command(program, arguments);
        command.WorkingDirectory = Folder;
        command.RedirectStandardInput = true;
        command.Environment["TERM"] = "xterm";
        return Process.Start(command);
    }
}
