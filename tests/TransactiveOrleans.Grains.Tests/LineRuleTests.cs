using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class LineRuleTests(SharedSilo silo)
{
    /// <summary>One more unit at c takes two more from b and one less from a, so its price is 50.</summary>
    private static readonly Scenario Triangle = Market(At("a", Seller("cheap", 200, 10)), At("b", Seller("dear", 200, 30)), At("c", Load("city", 120))) with
    {
        Lines = [Between("a", "b"), Between("b", "c"), Between("a", "c") with { Limit = 60 }],
    };

    [Fact]
    public async Task A_full_line_in_a_loop_makes_a_bus_dearer_than_any_offer_and_earns_the_difference()
    {
        var market = await silo.Create(Triangle);
        var round = (await market.Clear(1))[0];
        var settlement = await market.GetSettlement(null, null);

        Assert.Equal([10, 30, 50], round.Grid.Buses.Select(bus => bus.Price));
        Assert.Equal([0, 60, 60], round.Grid.Lines.Select(line => Math.Round(line.Flow, 6) + 0.0));
        Assert.Equal([0, 0, 60], round.Grid.Lines.Select(line => line.ShadowPrice));
        Assert.Equal((50, 10, 50), (round.Summary.Price, round.Summary.Grid.LowestPrice, round.Summary.Grid.HighestPrice));
        Assert.Equal(new BindingLine(round.Grid.Lines[2], 10, 50), Assert.Single(round.Summary.Grid.Binding));
        Assert.Equal([600, 1800, -6000], settlement.Accounts.Select(account => Math.Round(account.Payment, 4)));
        Assert.Equal(3600, settlement.Congestion.Value, 1e-4);
    }

    [Fact]
    public async Task A_load_that_exactly_fills_its_line_causes_no_spike()
    {
        var scenario = Market(At("a", Seller("plant", 200, 20)), At("b", Load("town", 50))) with
        {
            Lines = [new Line("ab", "a", "b") { Limit = 50 }],
        };
        var round = (await silo.Run(scenario))[0];

        Assert.Equal(RoundStatus.Balanced, round.Summary.Status);
        Assert.InRange(round.Of("town").Price, 20, 20.2);
    }

    [Fact]
    public async Task A_shortage_is_placed_at_the_loads_behind_the_full_line_in_proportion()
    {
        var scenario = Market(At("a", Seller("plant", 200, 20)), At("a", Load("works", 10)), At("c", Load("town", 60)), At("d", Load("farm", 20))) with
        {
            Lines = [new Line("ab", "a", "b") { Limit = 40 }, new Line("bc", "b", "c"), new Line("bd", "b", "d")],
        };
        var market = await silo.Create(scenario);
        var round = (await market.Clear(1))[0];

        Assert.Equal([20, 10_000, 10_000, 10_000], round.Grid.Buses.Select(bus => Math.Round(bus.Price, 2)));
        Assert.Equal([0, 0, -30, -10], round.Grid.Buses.Select(bus => Math.Round(bus.Imbalance) + 0.0));
        Assert.Equal(RoundStatus.Shortage, round.Summary.Status);
        Assert.Equal(40, round.Summary.Shortage, 1e-6);
        Assert.Equal(40, (await market.GetSettlement(null, null)).Totals.Unserved, 1e-6);
    }

    [Fact]
    public async Task Lines_trip_return_change_and_go_while_the_market_runs_and_history_keeps_each_round()
    {
        var market = await silo.Create(Triangle.Over(5, new RemoveLineEvent(4, "ab")));
        await market.Step(1);
        await market.UpdateLine("ac", [new FieldChange("tripped", new FieldValue(1))]);
        await market.Step(1);
        await market.UpdateLine("ac", [new FieldChange("tripped", default), new FieldChange("limit", new FieldValue(70))]);
        await market.Step(1);
        Assert.True(await market.PutLine(new Line("spur", "c", "far")));
        await market.Step(2);

        var line = await market.GetLineHistory("ac", new RoundRange());
        Assert.Equal([60, 0, 70, 70, 70], line.Select(round => Math.Round(round.Flow, 6)));
        Assert.Equal([false, true, false, false, false], line.Select(round => round.Tripped));
        Assert.Equal([60, 60, 70, 70, 70], line.Select(round => round.Limit.Value));
        Assert.Equal([50, 10, 50, 50, 30], (await market.GetBusHistory("c", new RoundRange())).Select(bus => bus.Price));
        Assert.Equal([3, 4], (await market.GetBusHistory("far", new RoundRange())).Select(bus => bus.Round));
        Assert.Equal(["bc", "ac", "spur"], (await market.GetScenario()).Lines.Select(one => one.Id));
        Assert.Equal(
            ["Line 'ac' tripped.", "Line 'ab' was removed."],
            (await market.GetLog(null, 10)).Select(entry => entry.Text).Where((_, age) => age is 0 or 3).Reverse());
    }

    [Fact]
    public async Task An_agent_moves_to_another_bus_and_a_newcomer_is_linked_at_its_own()
    {
        var market = await silo.Create(Triangle);
        await market.Step(1);
        await market.UpdateAgent("dear", [new FieldChange("bus", new FieldValue { Text = "c" })]);
        await market.PutAgent(At("c", Load("mill", 0)), null);
        await market.PutAgent(At("island", Load("hut", 1)), null);
        var round = (await market.Clear(1))[0];

        Assert.Equal([10, 20, 30, 10_000], round.Grid.Buses.Select(bus => bus.Price));
        Assert.Equal(["dear"], (await market.GetAgent("mill")).Links);
        Assert.Equal(["city", "dear", "mill"], (await market.FindAgents(new AgentQuery { Bus = "c" })).Rows.Select(row => row.Id));
        var grid = await market.GetGrid();
        Assert.Equal([1, 0, 3, 1], grid.AgentCounts);

        await market.RemoveAgent("hut");
        Assert.Equal(["a", "b", "c"], (await market.Clear(1))[0].Grid.Buses.Select(bus => bus.Id));
    }

    [Fact]
    public async Task Links_change_no_set_point()
    {
        var (linked, apart) = ((await silo.Run(Triangle))[0], (await silo.Run(Triangle.Linked("")))[0]);

        Assert.Equal((1, 3), (linked.Summary.Islands, apart.Summary.Islands));
        Assert.Equal(linked.Grid.Buses, apart.Grid.Buses);
        Assert.Equal(linked.Power("cheap"), apart.Power("cheap"), 1e-6);
    }

    [Fact]
    public async Task A_limit_that_misses_its_forecast_makes_a_new_plan_and_later_rounds_can_be_read_from_the_plan()
    {
        var limit = new Quantity(1, "rating") { Forecast = "expected" };
        var scenario = Triangle with { Lines = [.. Triangle.Lines[..2], Triangle.Lines[2] with { Limit = limit }] };
        var market = await silo.Create(scenario.Over(3).Ahead(3, 3).With("rating", 60, 60, 50).With("expected", 60, 60, 70));
        await market.Step(1);
        var foreseen = await market.GetGridRound(2);
        var rounds = await market.Clear(2);

        Assert.Equal(70, foreseen.Lines[2].Flow);
        Assert.Equal([(0, 60), (2, 50)], rounds.Select(round => (round.Summary.PlannedIn.Value, round.Grid.Lines[2].Flow)));
        await Assert.ThrowsAsync<NotFoundException>(() => market.GetGridRound(3));
    }

    [Fact]
    public async Task A_change_that_does_not_fit_is_refused_by_name_and_alters_nothing()
    {
        var market = await silo.Create(Triangle with { Lines = [.. Triangle.Lines.Select(line => line with { Limit = 60 })] });
        var plate = await silo.Create(Market(Load("town", 1)));
        var revision = (await market.GetState()).Revision;

        await Refused("Line 'x': it runs from bus 'a' to itself", () => market.PutLine(new Line("x", "a", "a")));
        await Refused("Line 'ab': The loop of lines 'ab'", () =>
            market.UpdateLine("ab", [new FieldChange("shift", new FieldValue(30))]));
        await Refused("Line 'ab': a line has no field 'rating'", () =>
            market.UpdateLine("ab", [new FieldChange("rating", new FieldValue(1))]));
        await Refused("Consumer 'hut': bus is missing", () => market.PutAgent(Load("hut", 1), null));
        await Refused("Line 'ab': the market has no lines", () => plate.PutLine(Between("a", "b")));
        await Assert.ThrowsAsync<NotFoundException>(() => market.RemoveLine("x"));
        Assert.Equal(revision, (await market.GetState()).Revision);
        Assert.Null(await plate.GetGrid());

        static async Task Refused(string start, Func<Task> change) =>
            Assert.StartsWith(start, (await Assert.ThrowsAsync<InvalidInputException>(change)).Message);
    }

    [Fact]
    public async Task Old_flows_grids_and_plans_are_let_go_and_the_accounts_stay_whole()
    {
        var store = new MemoryMarketStore();
        await using var own = await PrivateSilo.Start(store, new EngineOptions { KeepRounds = 4 });
        var limits = Enumerable.Range(1, 29)
            .Select(i => new UpdateLineEvent(10 * i, "ac", [new FieldChange("limit", new FieldValue(60))]));
        var market = await own.Grains.Create(Triangle.Over(400, [.. limits]).Ahead(10, 10));
        await market.Step(300);
        var instance = (await market.GetState()).Instance;
        async Task<int> Kept(RecordKind kind) => (await store.Read(new EntryRange(instance, kind))).Count;

        Assert.Equal(300 * 3600, (await market.GetSettlement(null, null)).Congestion.Value, 0.1);
        Assert.Equal(2 * 3600, (await market.GetSettlement(297, 299)).Congestion.Value, 0.1);
        Assert.Equal([296, 297, 298, 299], (await market.GetLineHistory("ac", new RoundRange())).Select(line => line.Round));
        Assert.Equal((await Kept(RecordKind.Readings), 5), (await Kept(RecordKind.Flows), await Kept(RecordKind.Grids)));
        Assert.Equal(
            (1, 10, 10),
            (await Kept(RecordKind.Plans), await Kept(RecordKind.PlannedReadings), await Kept(RecordKind.PlannedFlows)));
    }

    private static Agent At(string bus, Agent agent) => agent with { Bus = bus };

    private static Line Between(string from, string to) => new(from + to, from, to) { Reactance = 0.1 };
}
