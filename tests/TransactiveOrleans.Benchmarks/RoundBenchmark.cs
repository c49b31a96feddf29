using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Reference;

namespace TransactiveOrleans.Benchmarks;

/// <summary>
/// A warm round against its floor, SQLite, a central solver and ADMM. The things compared take turns, so they share any noise.
/// </summary>
internal sealed class RoundBenchmark(Table table, int agents)
{
    /// <summary>One day of the generated market's load profile.</summary>
    private const int Rounds = 96;
    private const int RoundsBetweenSolves = 12;
    private const int SolvesBetweenAdmm = 3;
    private const int SetUps = 3;
    private const int Changes = 9;

    private readonly Scenario _scenario = SyntheticMarket.Generate(agents, seed: 1);

    public static async Task Run(int[] sizes)
    {
        // A first, unreported pass, so that set-up is not timed while its code is still being compiled.
        await new RoundBenchmark(new Table(""), 2_500).Measure();
        var table = new Table("agents");
        var before = (Agents: 0, Round: 0.0);
        foreach (var agents in sizes)
        {
            Timing.Announce($"rounds of {agents:N0} agents");
            var round = await new RoundBenchmark(table, agents).Measure();
            if (agents == 10 * before.Agents)
            {
                table.Set("**warm round ÷ that of a tenth as many agents**", agents, round / before.Round);
            }

            before = (agents, round);
        }

        table.Print();
    }

    private async Task<double> Measure()
    {
        var (setUp, activation) = await SetUpAndActivation();
        await using var memory = await Bench.InMemory();
        await using var sqlite = await Bench.OnSqlite();
        await sqlite.SetUp(_scenario);
        await memory.SetUp(_scenario);
        var coldSweeps = memory.Last.Sweeps;
        await Timing.WarmUp(async () => _ = await memory.Round() + await sqlite.Round() + await memory.EmptySweep(_scenario));

        var samples = new List<Sample>();
        var solves = new List<Solve>();
        for (var i = 0; i < Rounds; i++)
        {
            samples.Add(new Sample(await memory.Round(), memory.Last, await sqlite.Round(), await memory.EmptySweep(_scenario)));
            Timing.Require(
                (memory.Last.Price, memory.Last.Cost) == (sqlite.Last.Price, sqlite.Last.Cost), "Memory and SQLite disagree.");
        }

        var (join, leave) = await JoinAndLeave(sqlite);
        for (var i = 0; i < Rounds / RoundsBetweenSolves; i++)
        {
            await memory.Market.Step(RoundsBetweenSolves - 1);
            solves.Add(await Compare(memory));
        }

        var round = samples.Average(sample => sample.Memory);
        var stored = samples.Average(sample => sample.Sqlite);
        var floor = samples.Average(sample => sample.Floor);
        var pdlp = solves.Select(solve => solve.Pdlp).Median();
        var admm = solves.Where((_, index) => index % SolvesBetweenAdmm == 0)
            .Select(solve => (double)ExchangeAdmm.Iterations(solve.Market, solve.Before, solve.Price))
            .Median();
        table.Set("warm round in memory, ms", agents, round);
        table.Set("warm round on SQLite, ms", agents, stored);
        table.Set("empty sweep, ms", agents, floor);
        table.Set("PDLP, ms", agents, pdlp);
        table.Set("creating the stored market and its first round, ms", agents, setUp);
        table.Set("activating as many empty grains, ms", agents, activation);
        table.Set("a join and the round after it, on SQLite, ms", agents, join);
        table.Set("a leave and the round after it, on SQLite, ms", agents, leave);
        table.Set("exchange ADMM, iterations", $"{agents:N0}", admm < ExchangeAdmm.MostIterations ? $"{admm:N0}" : $"over {admm:N0}");
        table.Set("sweeps of the first round", agents, coldSweeps);
        table.Set("**warm round ÷ empty sweep**", agents, round / floor);
        table.Set("**warm round ÷ PDLP**", agents, round / pdlp);
        table.Set("**sweeps a warm round**", agents, samples.Average(sample => sample.Summary.Sweeps));
        table.Set("**sweeps a warm round, at most**", agents, samples.Max(sample => sample.Summary.Sweeps));
        table.Set(
            "**messages ÷ those of one full sweep**",
            agents,
            samples.Average(sample => sample.Summary.Messages) / (2.0 * (agents - 1)));
        table.Set("**round on SQLite ÷ in memory**", agents, stored / round);
        table.Set("**set-up ÷ activating empty grains**", agents, setUp / activation);
        table.Set("**a join or leave, with its round ÷ a warm round**", agents, Math.Max(join, leave) / stored);
        return round;
    }

    /// <summary>The median set-up and the best activation, since a slow activation would flatter our set-up.</summary>
    private async Task<(double SetUp, double Activation)> SetUpAndActivation()
    {
        var (setUps, activations) = (new List<double>(), new List<double>());
        while (setUps.Count < SetUps)
        {
            activations.Add(await Activation());
            await using var bench = await Bench.OnSqlite();
            setUps.Add(await bench.SetUp(_scenario));
        }

        return (setUps.Median(), activations.Min());
    }

    private async Task<double> Activation()
    {
        await using var silo = await Grains.PrivateSilo.Start(new Storage.MemoryMarketStore());
        return await Timing.Milliseconds(async () => Timing.Require(
            await silo.Grains.GetGrain<IEmptyGrain>(0).WakeOthers(agents) == agents, "Some empty grains did not wake."));
    }

    /// <summary>Clears one round, has PDLP solve the same one, and checks that the two agree.</summary>
    private static async Task<Solve> Compare(Bench bench)
    {
        var market = await bench.Market.GetScenario();
        var before = await bench.Market.GetRound((await bench.Market.GetState()).NextRound - 1);
        var ours = await bench.Market.GetRound((await bench.Market.Step(1)).Round);
        var price = ours.Summary.Price;
        var program = new Dispatch(market).Formulate();

        // PDLP gets the loosest tolerance at which it keeps the market's own promise: price to 1e-6 and balance to 1e-9.
        var central = Enumerable.Range(6, 7).Select(digits => CentralSolver.Solve(program, Math.Pow(10, -digits))!).FirstOrDefault(
            solution =>
                Math.Abs(solution.Price - price) <= 1e-6 * Math.Abs(price)
                    && Math.Abs(solution.Powers.Sum()) <= 1e-9 * ours.Summary.Generation);
        Timing.Require(central is not null, $"PDLP does not reach our price of round {ours.Summary.Round}.");
        var apart = ours.Agents.Zip(central!.Powers, (agent, power) => Math.Abs(agent.Power - power)).Sum();
        Timing.Require(
            apart <= 1e-4 * ours.Summary.Generation, $"PDLP's set points are {apart} from ours in round {ours.Summary.Round}.");
        return new Solve(market, before, price, central.Time.TotalMilliseconds);
    }

    /// <summary>The leavers are spread from the top of the tree to its leaves.</summary>
    private async Task<(double Join, double Leave)> JoinAndLeave(Bench bench)
    {
        var joins = new List<double>();
        var leaves = new List<double>();
        for (var i = 1; i <= Changes; i++)
        {
            var leaver = _scenario.Agents[(int)Math.Pow(agents - 1, (double)i / Changes)].Id;
            joins.Add(
                await Timing.Milliseconds(() => bench.Market.PutAgent(new Consumer($"new{i}") { BaseLoad = 1 }, null))
                    + await bench.Round());
            leaves.Add(await Timing.Milliseconds(() => bench.Market.RemoveAgent(leaver)) + await bench.Round());
        }

        return (joins.Average(), leaves.Average());
    }

    private sealed record Sample(double Memory, RoundSummary Summary, double Sqlite, double Floor);

    /// <param name="Market">As it stood before the round.</param>
    private sealed record Solve(Scenario Market, RoundResult Before, double Price, double Pdlp);
}
