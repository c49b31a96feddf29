using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class HistoryTests(SharedSilo shared)
{
    [Fact]
    public async Task Storage_stays_bounded_while_the_accounts_cover_the_whole_run()
    {
        var store = new MemoryMarketStore();
        await using var silo = await PrivateSilo.Start(store, new EngineOptions { KeepRounds = 20, KeepAgents = 1 });
        var comings = Enumerable.Range(0, 300)
            .SelectMany(i => new MarketEvent[] { new AddEvent(2 * i, Load("guest", 1)), new RemoveEvent((2 * i) + 1, "guest") });
        var market = await silo.Grains.Create(Market(Seller("a", 10, 5), Load("b", 2)).Over(600, [.. comings]));
        await market.Step(600);

        var state = await market.GetState();
        Assert.Equal((580, 593), (state.FirstRound, state.FirstFullRound));
        Assert.Equal(Enumerable.Range(580, 20), (await market.GetRounds(new())).Select(round => round.Round));
        Assert.Equal(3, (await market.GetRound(594)).Agents.Length);
        Assert.Contains("no longer kept", (await Assert.ThrowsAsync<NotFoundException>(() => market.GetRound(592))).Message);
        await Assert.ThrowsAsync<NotFoundException>(() => market.GetSettlement(100, 200));
        Assert.Equal(
            [("a", 1500, 7500), ("b", -1200, -6000), ("guest", -300, -1500)],
            (await market.GetSettlement(null, null)).Accounts.Select(Line));
        var counts = await Counts(store, state.Instance);
        Assert.All(counts.Where((_, kind) => kind != (int)RecordKind.Journal), count => Assert.InRange(count, 0, 100));

        // A copy from the start needs the market as created and every change, so retention leaves them.
        Assert.Equal(1 + 600, counts[(int)RecordKind.Journal]);

        await market.Delete();
        Assert.All(await Counts(store, state.Instance), count => Assert.Equal(0, count));
        await Assert.ThrowsAsync<NotFoundException>(market.GetState);
    }

    [Fact]
    public async Task An_agents_history_follows_it_through_other_agents_taking_its_slot()
    {
        var scenario = new RandomMarket(8).WithChurn(new RandomMarket(8).Scenario(agents: 15, rounds: 30));
        var market = await shared.Create(scenario);
        var points = (await market.Clear(30)).SetPoints();
        string[] ids = [.. points.Select(point => point.Id).Distinct(), "nobody"];

        var series = await market.GetSetPoints(ids, new RoundRange { From = 2, Until = 28, Stride = 3, Limit = 7 });
        Assert.Equal(
            ids.Select(id =>
                points.Where(point => point.Id == id && point.Round is >= 3 and <= 21 && point.Round % 3 == 0).ToArray()),
            series);
    }

    [Fact]
    public async Task Accounts_match_the_rounds_and_sum_to_zero_and_batteries_keep_energy_and_deadlines_are_met()
    {
        var (batteries, loads, unbalanced) = (0, 0, 0);
        for (var seed = 0; seed < 60; seed++)
        {
            var scenario = new RandomMarket(seed)
                .Scenario(agents: 3 + (seed % 25), rounds: 12)
                .By(seed % 2 == 0 ? Method.Exact : Method.Projected);
            var market = await shared.Create(scenario);
            var points = (await market.Clear(12)).SetPoints();

            AssertAccounts(await market.GetSettlement(3, 9), [.. points.Where(point => point.Round is >= 3 and < 9)]);
            var whole = await market.GetSettlement(null, null);
            AssertAccounts(whole, points);
            unbalanced += whole.Shortage.Energy > 0 || whole.Surplus.Energy < 0 ? 1 : 0;
            foreach (var battery in scenario.Agents.OfType<Battery>())
            {
                var stored = battery.Stored.Value;
                foreach (var point in points.Where(point => point.Id == battery.Id))
                {
                    stored -= point.Power / 2 * (point.Power > 0 ? 1 / battery.Efficiency : battery.Efficiency);
                    Assert.Equal(stored, point.Stored.Value, 1e-9);
                    Assert.InRange(point.Stored.Value, 0, battery.Capacity);
                }

                batteries++;
            }

            foreach (var load in scenario.Agents.OfType<Deferrable>())
            {
                var drawn = points.Where(point => point.Id == load.Id)
                    .ToLookup(point => point.Round >= load.From && point.Round < load.Until, point => -point.Power / 2);
                Assert.Equal(load.Energy, drawn[true].Sum(), 1e-9);
                Assert.All(drawn[false], energy => Assert.Equal(0, energy));
                loads++;
            }
        }

        Assert.True(batteries > 20 && loads > 20 && unbalanced > 2);
    }

    [Fact]
    public async Task Totals_tell_import_export_peak_curtailment_and_unserved_energy()
    {
        var grid = new GridConnection("grid") { MaxImport = 6, MaxExport = 3, ImportPrice = 30, ExportPrice = 5 };
        var scenario = Market(grid, new Generator("roof") { Max = new Quantity(10, "sun") }, new Consumer("home") { BaseLoad = new Quantity(1, "use") }) with
        {
            Profiles = new Profiles(new Profile("sun", [0, 1, 0]), new Profile("use", [4, 2, 8])),
        };
        var market = await shared.Create(scenario.Over(3));
        await market.Step(3);

        var settlement = await market.GetSettlement(null, null);
        var expected = new MarketTotals
        {
            Import = 10,
            Export = 3,
            Consumption = 14,
            PeakDemand = 8,
            PeakImport = 6,
            PeakExport = 3,
            Curtailed = 5,
            Unserved = 2,
        };
        Assert.Equal(expected, settlement.Totals);
        Assert.Equal(new ImbalanceLine(2, 20_000), settlement.Shortage);
        Assert.Equal(2.0 / 14, settlement.Totals.SelfSufficiency, 1e-12);
    }

    private static (string, double, double) Line(Account account) =>
        (account.Id, Math.Round(account.Energy, 6), Math.Round(account.Payment, 6));

    private static Task<int[]> Counts(MemoryMarketStore store, long instance) =>
        Task.WhenAll(Enum.GetValues<RecordKind>().Select(async kind => (await store.Read(new EntryRange(instance, kind))).Count));

    private static void AssertAccounts(Settlement settlement, SetPoint[] points)
    {
        Assert.Equal(
            0, settlement.Accounts.Sum(account => account.Energy) + settlement.Shortage.Energy + settlement.Surplus.Energy, 1e-7);
        Assert.Equal(
            0,
            settlement.Accounts.Sum(account => account.Payment) + settlement.Shortage.Payment + settlement.Surplus.Payment,
            1e-5);
        foreach (var account in settlement.Accounts)
        {
            var own = points.Where(point => point.Id == account.Id).ToList();
            Assert.Equal(own.Sum(point => point.Power) / 2, account.Energy, 1e-9);
            Assert.Equal(own.Sum(point => (point.Power * point.Price) - point.Cost + point.Utility) / 2, account.Surplus, 1e-6);
        }
    }
}
