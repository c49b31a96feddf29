using System.Diagnostics;
using TransactiveOrleans.Benchmarks.Plans;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>Whole runs of the program as it is published, from the start of the process to its end.</summary>
internal static class CommandBenchmark
{
    public static async Task Run()
    {
        var folder = Directory.CreateTempSubdirectory("transactive-").FullName;
        try
        {
            var project = Path.Combine(TransactiveProgram.Repository, "src", "TransactiveOrleans.Host");
            await Succeed(TransactiveProgram.Command("dotnet", "publish", project, "-c", "Release", "-o", folder));
            var program = Path.Combine(folder, Path.GetFileName(TransactiveProgram.Path));

            // As many agents as the IEEE 14-bus case has.
            var small = Path.Combine(folder, "small.json");
            await File.WriteAllTextAsync(
                small, await Succeed(TransactiveProgram.Command(program, "generate", "--agents", "16", "--seed", "1")));

            var table = new Table("command");
            await Measure(table, "`check`, 16 agents", repeats: 9, program, "check", small);
            await Measure(table, "`run`, 16 agents", repeats: 9, program, "run", small);
            await Measure(table, "`run smart-loads`, 2,250 rounds", repeats: 5, program, "run", "smart-loads");
            await Measure(table, "`run neighbourhood --rounds 3504 --csv`", repeats: 1, program, "run", "neighbourhood", "--rounds", "3504", "--csv", Path.Combine(folder, "weeks"));
            await Measure(table, "`run neighbourhood --rounds 35040 --csv`, a year", repeats: 1, program, "run", "neighbourhood", "--rounds", "35040", "--csv", Path.Combine(folder, "year"));

            var town = Path.Combine(folder, "town.json");
            await File.WriteAllTextAsync(town, await Succeed(TransactiveProgram.Command(program, "generate", "--homes", "50")));
            await Measure(table, "`run`, a day of 50 homes", repeats: 5, program, "run", town);
            await File.WriteAllTextAsync(town, ScenarioWriter.ToJson(Towns.OverDays(homes: 50, days: 365)));
            await Measure(table, "`run`, a year of them, planned once a day", repeats: 1, program, "run", town);
            table.Print();
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static async Task<string> Succeed(ProcessStartInfo command)
    {
        var result = await TransactiveProgram.Run(command, TimeSpan.FromMinutes(10));
        Timing.Require(result.ExitCode == 0, result.Output + result.Error);
        return result.Output;
    }

    private static async Task Measure(Table table, string row, int repeats, string program, params string[] arguments)
    {
        Timing.Announce(row);
        var times = new List<double>();
        var peak = 0L;
        while (times.Count < repeats)
        {
            times.Add(await Timing.Milliseconds(async () =>
            {
                using var process = Process.Start(TransactiveProgram.Command(program, arguments))!;
                var finished = TransactiveProgram.Finish(process, TimeSpan.FromMinutes(10));
                while (await Task.WhenAny(finished, Task.Delay(50)) != finished)
                {
                    peak = Math.Max(peak, PeakMemory(process));
                }

                Timing.Require((await finished).ExitCode == 0, $"{row} failed.");
            }));
        }

        table.Set(row, "wall time, ms", times.Median());
        table.Set(row, "peak memory, MB", peak / 1e6);
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
