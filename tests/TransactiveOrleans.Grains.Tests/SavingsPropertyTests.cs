using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>What holds for the savings of any market, tried on seeded ones.</summary>
public sealed class SavingsPropertyTests(SharedSilo silo)
{
    private const int Rounds = 8;

    private static readonly GridConnection Grid =
        new("grid") { MaxImport = 5000, MaxExport = 5000, ImportPrice = new Quantity(45, "load"), ExportPrice = 12 };

    private int _gainful;

    [Fact]
    public Task Bills_add_up_to_the_grids_cost_whatever_the_operator_does() => ForSeeds(0, 9, BillsAddUp);

    [Fact]
    public async Task With_one_plan_and_no_binding_limit_nobody_loses()
    {
        await ForSeeds(0, 20, NobodyLoses);
        Assert.InRange(_gainful, 15, 20);
    }

    [Fact]
    public Task The_owner_of_everything_saves_nothing_through_any_changes() => ForSeeds(0, 12, OneOwnerSavesNothing);

    [Fact, Long]
    public async Task The_same_holds_for_many_more_markets()
    {
        await ForSeeds(100, 90, BillsAddUp);
        await ForSeeds(100, 200, NobodyLoses);
        await ForSeeds(100, 90, OneOwnerSavesNothing);
    }

    private static async Task ForSeeds(int first, int count, Func<int, Task> check)
    {
        foreach (var seed in Enumerable.Range(first, count))
        {
            await check(seed);
        }
    }

    /// <summary>A random market of every kind of agent, behind one wide grid connection.</summary>
    private static Scenario Community(int seed, Func<int, string> ownerOf)
    {
        var scenario = new RandomMarket(seed).Scenario(agents: 4 + (seed % 12), Rounds);
        var heatPump = new Thermal("pump") { Max = 9, Loss = 0.5, Inertia = 4, Outside = new Quantity(8, "load"), Low = 19, High = 23 };
        var car = new Deferrable("car") { Max = 6, From = 4, Until = Rounds + 4, Energy = 15, Value = 20 + (seed % 30) };
        var members = scenario.Agents.Where(agent => agent is not GridConnection).Append(heatPump).Append(car);
        return scenario with
        {
            Agents = [Grid, .. members.Select((agent, number) => agent with { Owner = ownerOf(number) })],
            Links = null,
        };
    }

    private async Task BillsAddUp(int seed)
    {
        var user = new RandomOperator(seed, Rounds);
        var agents = user.Scenario.Agents.Select((agent, number) => agent with { Owner = $"owner {number % 3}" });
        var narrow = Grid with { MaxImport = 15, MaxExport = 5, Bus = "b0" };
        var market = await silo.Create(user.Scenario with { Agents = [.. agents, narrow] });
        var gridCost = 0.0;
        for (var round = 0; round < Rounds; round++)
        {
            await user.Change(market);
            gridCost += (await market.Clear(1))[0].Agents.Where(agent => agent.Kind == "grid").Sum(grid => grid.Cost / 2);
            var report = await SavingsReport.CatchUp(market.GetSavings);

            Assert.Equal((0, round + 1), (report.From, report.Until));
            Assert.Equal(gridCost, report.Owners.Sum(owner => owner.Bill), 1e-6);
            Assert.True(report.Alone is not null, $"Seed {seed}: {report.Notices.FirstOrDefault()}");
            Assert.Equal(report.Alone.GridCost, report.Owners.Sum(owner => owner.BillAlone.Value), 1e-6);
        }

        await market.Delete();
    }

    private async Task NobodyLoses(int seed)
    {
        var scenario = Community(seed, number => $"owner {number % 4}");
        var report = await Savings(scenario with { Settings = scenario.Settings with { Horizon = Rounds, ReplanEvery = Rounds } });

        Assert.Empty(report.Notices);
        Assert.All(report.Owners, owner => Assert.False(owner.Loses, $"Seed {seed}: {owner}"));
        _gainful += report.Saving > 1 ? 1 : 0;
    }

    // The market on the grains and the baseline then solve the same problems, by separate ways. Prices that differ in every round
    // leave no choice between equal plans, which the next event could make unequal.
    private async Task OneOwnerSavesNothing(int seed)
    {
        var scenario = Community(seed, _ => "all");
        var battery = new Battery("store")
        {
            Capacity = 20,
            MaxCharge = 9,
            MaxDischarge = 9,
            ValueEmpty = 60,
            ValueFull = 20,
            Owner = "all",
        };
        var report = await Savings(scenario with
        {
            Settings = scenario.Settings with { Horizon = 1 + (2 * (seed % 3)), ReplanEvery = 1 + (seed % 3) },
            Events =
            [
                new UpdateEvent(0, "grid", [new FieldChange("exportPrice", new FieldValue(new Quantity(44, "load")))]),
                new AddEvent(1, battery),
                new ReplaceEvent(3, battery with { MaxCharge = 4 }),
                Given.Set(5, "store", "capacity", 6),
                new ProfilesEvent(6, new RandomMarket(seed + 1).Scenario(2, Rounds).Profiles),
                new RemoveEvent(7, "pump"),
            ],
        });

        var owner = Assert.Single(report.Owners);
        Assert.True(Math.Abs(owner.Saving.Value) <= 1e-4 * owner.Agents.Sum(agent => Math.Abs(agent.Payment)), $"Seed {seed}: {owner}");
    }

    private async Task<SavingsReport> Savings(Scenario scenario)
    {
        var market = await silo.Create(scenario);
        await market.Step(Rounds);
        var report = await SavingsReport.CatchUp(market.GetSavings);
        await market.Delete();
        return report;
    }
}
