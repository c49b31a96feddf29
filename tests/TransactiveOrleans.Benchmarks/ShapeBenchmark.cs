using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Synthetic;

namespace TransactiveOrleans.Benchmarks;

/// <summary>The awkward shapes, on SQLite, each against an empty sweep over the same tree.</summary>
internal static class ShapeBenchmark
{
    private const int Rounds = 8;

    public static async Task Run()
    {
        var table = new Table("shape");
        await One(table, "star of 100,000", Linked(100_000, _ => 0));
        await One(table, "chain of 5,000", Linked(5_000, agent => agent - 1));
        await One(table, "1,000,000 agents", SyntheticMarket.Generate(1_000_000, seed: 1));
        await Many(table, markets: 200, agents: 50);
        table.Print();
    }

    private static Scenario Linked(int agents, Func<int, int> neighbour)
    {
        var scenario = SyntheticMarket.Generate(agents, seed: 1);
        return scenario with
        {
            Links =
            [
                .. Enumerable.Range(1, agents - 1)
                    .Select(agent => new Link(scenario.Agents[neighbour(agent)].Id, scenario.Agents[agent].Id)),
            ],
        };
    }

    private static async Task One(Table table, string shape, Scenario scenario)
    {
        Timing.Announce(shape);
        await using var bench = await Bench.OnSqlite();
        var setUp = await bench.SetUp(scenario);
        await Timing.WarmUp(async () => _ = await bench.Round() + await bench.EmptySweep(scenario));
        var (round, floor) = (0.0, 0.0);
        for (var i = 0; i < Rounds; i++)
        {
            round += await bench.Round() / Rounds;
            floor += await bench.EmptySweep(scenario) / Rounds;
            Timing.Require(bench.Last.Status == RoundStatus.Balanced, $"The {shape} did not balance.");
        }

        table.Set(shape, "set-up, ms", setUp);
        table.Set(shape, "warm round, ms", round);
        table.Set(shape, "÷ empty sweep", round / floor);
    }

    private static async Task Many(Table table, int markets, int agents)
    {
        await using var bench = await Bench.OnSqlite();
        var shape = $"{markets} markets of {agents}, all at once";
        Timing.Announce(shape);
        IMarketGrain[] all =
        [
            bench.Market,
            .. Enumerable.Range(1, markets - 1).Select(index => bench.Grains.GetGrain<IMarketGrain>($"market-{index}")),
        ];
        table.Set(shape, "set-up, ms", await Timing.Milliseconds(() => Task.WhenAll(all.Select(async (market, seed) =>
        {
            await market.Create(SyntheticMarket.Generate(agents, seed));
            await market.Step(1);
        }))));
        await Timing.WarmUp(() => Task.WhenAll(all.Select(market => market.Step(1))));
        table.Set(
            shape,
            "warm round, ms",
            await Timing.Milliseconds(() => Task.WhenAll(all.Select(market => market.Step(Rounds)))) / Rounds);
    }
}
