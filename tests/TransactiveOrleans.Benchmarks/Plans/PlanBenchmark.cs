using System.Text;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks.Plans;

/// <summary>A whole round that makes a plan, against the fastest central solver on the same plan.</summary>
internal sealed class PlanBenchmark(Choices choices)
{
    /// <summary>No central solver is tried on a larger town.</summary>
    private const int MostHomesForPeers = 3_000;

    private const int Tries = 5;

    /// <summary>A plan is tried again only while all its tries have taken less than this.</summary>
    private const double EnoughMilliseconds = 20_000;

    private readonly Table _table = new("plan");

    public static Task Run(Choices choices) => new PlanBenchmark(choices).Run();

    private static async Task<Scenario> Read(string path)
    {
        string[] options = Path.GetExtension(path) == ".m" ? ["--lines"] : [];
        var converted = await TransactiveProgram.Run(["convert", path, .. options]);
        Timing.Require(converted.ExitCode == 0, converted.Error);
        return ScenarioInput.Read(new InputFile("plan.json", Encoding.UTF8.GetBytes(converted.Output))).Scenario;
    }

    /// <summary>A silo and a heap that hold nothing of the plans measured before, with a market to replace.</summary>
    private static async Task<Bench> FreshBench()
    {
        GC.Collect();
        var bench = await Bench.InMemory();
        await bench.Market.Create(SyntheticTown.Generate(homes: 1, seed: 1));
        return bench;
    }

    /// <summary>The first round of a new market, which also wakes its agents and builds their tree.</summary>
    private static async Task<double> ColdPlan(Bench bench, Scenario scenario)
    {
        await bench.Market.Delete();
        await bench.Market.Create(scenario);
        return await bench.Round();
    }

    /// <summary>A cold plan and the next round's take turns, so that they share any drift in the machine's speed.</summary>
    private static async Task<double> NextOverCold(Bench bench, Scenario replanning)
    {
        List<double> ratios = [];
        while (ratios.Count < Tries)
        {
            var cold = await ColdPlan(bench, replanning);
            ratios.Add(await bench.Round() / cold);
        }

        return ratios.Median();
    }

    private static async Task<double> Typical(Func<Task<double>> measure)
    {
        List<double> times = [];
        while (times.Count < Tries && times.Sum() < EnoughMilliseconds)
        {
            times.Add(await measure());
        }

        return times.Median();
    }

    private async Task Run()
    {
        var before = (Homes: 0, Time: 0.0);
        foreach (var homes in choices.Homes)
        {
            await using var bench = await FreshBench();
            var (row, town) = ($"{homes:N0} homes", SyntheticTown.Generate(homes, seed: 1));
            var time = await Measure(bench, row, town, againstPeers: homes <= MostHomesForPeers);
            if (homes == 10 * before.Homes)
            {
                _table.Set(row, "**÷ a tenth as many homes**", time / before.Time);
            }

            if (homes <= MostHomesForPeers)
            {
                _table.Set(row, "**next round's plan ÷ this one**", await NextOverCold(bench, Towns.Replanning(homes)));
            }

            before = (homes, time);
        }

        foreach (var path in choices.Inputs)
        {
            await using var bench = await FreshBench();
            await Measure(bench, Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), await Read(path), againstPeers: true);
        }

        _table.Print();
    }

    private async Task<double> Measure(Bench bench, string row, Scenario scenario, bool againstPeers)
    {
        Timing.Announce($"a plan of {row}");
        if (againstPeers)
        {
            await Timing.WarmUp(() => ColdPlan(bench, scenario));
        }

        var time = await Typical(() => ColdPlan(bench, scenario));
        _table.Set(row, "agents", bench.Last.AgentCount);
        _table.Set(row, "iterations", bench.Last.Iterations);
        _table.Set(row, "sweeps", bench.Last.Sweeps);
        _table.Set(row, "round, ms", time);
        if (againstPeers && choices.PeerLimit > TimeSpan.Zero)
        {
            var plan = await bench.Market.GetPlan(PlanQuery.Everything);
            var peer = Peers.Fastest(new PlanProgramme(scenario, plan!), choices.PeerLimit);
            _table.Set(row, "peer", peer.Name ?? "none within the limit");
            _table.Set(row, "peer, ms", peer.Time.TotalMilliseconds);
            _table.Set(row, "**round ÷ peer**", time / peer.Time.TotalMilliseconds);
        }

        return time;
    }
}
