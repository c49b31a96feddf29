using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Small markets whose bills can be worked out on paper.</summary>
public sealed class SavingsTests(SharedSilo silo)
{
    private static readonly GridConnection Grid = new("grid") { MaxImport = 100, MaxExport = 100, ImportPrice = 30, ExportPrice = 10 };

    /// <summary>Ann has 4 to spare and Bob lacks 6, so the street imports 2 at 30.</summary>
    private static readonly Agent[] Street =
        [Seller("roof", 5, 0) with { Owner = "Ann" }, Load("house", 1) with { Owner = "Ann" }, Load("Bob", 6)];

    [Fact]
    public async Task A_household_has_one_bill_and_gains_the_spread_on_what_it_sells_next_door()
    {
        var report = await Savings(Market([Grid, .. Street]));

        Assert.Equal(["Ann", "Bob"], report.Owners.Select(owner => owner.Name));
        AssertBill(report.Owners[0], bill: -120, alone: -40, saving: 80);
        AssertBill(report.Owners[1], bill: 180, alone: 180, saving: 0);
        Assert.Equal((2, 6), (report.Market.Totals.Import, report.Alone.Totals.Import));
        Assert.Equal(2, report.Alone.Totals.PeakImport);
        Assert.Empty(report.Notices);
    }

    [Fact]
    public async Task The_rent_of_a_full_connection_is_refunded_by_net_power_and_the_overload_is_named()
    {
        var report = await Savings(Market([Grid with { MaxImport = 1 }, .. Street, Seller("diesel", 9, 52)]));

        // The grid is paid 52 and charges 30. The 22 are shared as 4 : 6 : 1.
        Assert.Equal((52, 30), (report.GridPayment, report.Market.GridCost));
        Assert.Equal([8, 12, 2], report.Owners.Select(owner => Math.Round(owner.Refund, 9)));
        AssertBill(report.Owners[1], bill: 300, alone: 180, saving: -120);
        AssertBill(report.Owners[2], bill: -54, alone: 0, saving: 2);
        Assert.Equal([false, true, false], report.Owners.Select(owner => owner.Loses));
        Assert.Equal([new Overload("grid", "grid", Rounds: 1, FirstRound: 0)], report.Overloads);
        Assert.Contains("could not really be run", Assert.Single(report.Notices));
    }

    [Theory]
    [InlineData(0.1, 3.9, "direct")]
    [InlineData(0.1, 4.0, null)]
    [InlineData(null, 3.9, null)]
    public async Task A_line_is_overloaded_only_if_no_flows_can_carry_the_baseline(double? reactance, double limit, string? overloaded)
    {
        // Over three equal reactances, two thirds of the town's 6 take the direct line.
        var scenario = Market(Grid with { Bus = "a" }, Load("town", 6) with { Bus = "b" }, Seller("diesel", 9, 50) with { Bus = "b" }) with
        {
            Lines =
            [
                new Line("direct", "a", "b") { Reactance = reactance, Limit = limit },
                new Line("out", "a", "c") { Reactance = reactance },
                new Line("back", "c", "b") { Reactance = reactance },
            ],
        };

        Assert.Equal(overloaded, (await Savings(scenario)).Overloads.SingleOrDefault()?.Id);
    }

    [Fact]
    public async Task Without_a_grid_there_are_bills_and_no_baseline_until_one_joins()
    {
        var market = await silo.Create(Market(Seller("plant", 9, 20), Load("town", 6)));
        await market.Step(1);
        var report = await SavingsReport.CatchUp(market.GetSavings);

        Assert.Equal([(-120, null), (120, null)], report.Owners.Select(owner => (owner.Bill, owner.Saving)));
        Assert.Contains("no grid", Assert.Single(report.Notices));

        await market.PutAgent(Grid, null);
        await market.Step(1);
        AssertBill((await SavingsReport.CatchUp(market.GetSavings)).Owners[1], bill: 240, alone: 360, saving: 120);
    }

    [Fact]
    public async Task An_agent_that_changes_hands_is_on_each_bill_for_its_own_rounds()
    {
        var sold = new UpdateEvent(1, "roof", [new FieldChange("owner", new FieldValue { Text = "Bob" })]);
        var report = await Savings(Market([Grid, .. Street]).Over(2, sold));

        AssertBill(report.Owners[0], bill: -120 + 30, alone: -40 + 30, saving: 80);
        AssertBill(report.Owners[1], bill: 180 + 30, alone: 180 + 30, saving: 0);
    }

    [Fact]
    public async Task Energy_left_in_a_battery_counts_toward_the_saving()
    {
        var battery = new Battery("store") { Capacity = 4, MaxCharge = 4, Efficiency = 1, ValueEmpty = 25, ValueFull = 15 };
        var report = await Savings(Market(Grid, Seller("roof", 5, 0), battery));

        // It fills at the export price of 10 with energy worth 20 on average. Alone it would stay empty.
        AssertBill(report.Owners[1], bill: 40, alone: 0, saving: 40);
    }

    [Fact]
    public async Task Savings_outlast_the_history_if_asked_in_time_and_otherwise_say_where_they_begin()
    {
        await using var brief = await PrivateSilo.Start(new MemoryMarketStore(), new EngineOptions { KeepRounds = 4 });
        var battery = new Battery("store")
        {
            Capacity = 8,
            MaxCharge = 1,
            Efficiency = 1,
            ValueEmpty = 40,
            ValueFull = 40,
            Owner = "Zoe",
        };
        var followed = await brief.Grains.Create(Market([Grid, .. Street, battery]), "followed");
        var forgotten = await brief.Grains.Create(Market([Grid, .. Street, battery]), "forgotten");
        for (var round = 0; round < 10; round++)
        {
            await Task.WhenAll(followed.Step(1), forgotten.Step(1));
            await followed.GetSavings();
        }

        AssertBill((await followed.GetSavings()).Owners[2], bill: 240, alone: 240, saving: 0);

        // Alone too, the battery begins round 7 with room for only one more.
        var late = await SavingsReport.CatchUp(forgotten.GetSavings);
        Assert.Equal((7, 10), (late.From, late.Until));
        AssertBill(late.Owners[2], bill: 30, alone: 30, saving: 0);
        Assert.Contains("begin in round 7", Assert.Single(late.Notices));
        Assert.NotNull((await followed.GetTotalSaving(2)).Saving);
        Assert.Contains("not kept", (await forgotten.GetTotalSaving(10)).WhyNone);
    }

    [Fact]
    public async Task The_total_up_to_a_round_is_the_same_before_and_after_the_report_has_passed_it()
    {
        var market = await silo.Create(Market([Grid, .. Street, Seller("diesel", 9, 52)]));
        await market.Step(1);
        await market.UpdateAgent("grid", [new FieldChange("maxImport", new FieldValue(1))]);
        await market.Step(2);

        var early = await market.GetTotalSaving(1);
        var report = await SavingsReport.CatchUp(market.GetSavings);

        Assert.Equal(new TotalSaving { Saving = 80, WorseOff = 0 }, early);
        Assert.Equal(early, await market.GetTotalSaving(1));
        Assert.Equal(new TotalSaving { Saving = report.Saving, WorseOff = 1 }, await market.GetTotalSaving(99));
    }

    private static void AssertBill(OwnerBill owner, double bill, double alone, double saving)
    {
        Assert.Equal(bill, owner.Bill, 1e-6);
        Assert.Equal(alone, owner.BillAlone.Value, 1e-6);
        Assert.Equal(saving, owner.Saving.Value, 1e-6);
    }

    private async Task<SavingsReport> Savings(Scenario scenario)
    {
        IMarketGrain market = await silo.Create(scenario);
        await market.Step(scenario.Settings.Rounds);
        return await SavingsReport.CatchUp(market.GetSavings);
    }
}
