using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

public sealed class PlannedMarketTests(PostgresServer postgres, ITestOutputHelper output)
{
    private static readonly TimeSpan Promised = TimeSpan.FromSeconds(5);

    [Long]
    [Fact]
    public async Task A_market_with_plans_and_lines_goes_on_unchanged_within_5_s_of_the_kill_of_its_network_grain_s_silo()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 3);
        var village = new RunningVillage(cluster, OnCables(Village.Create(seed: 7, homes: 6, rounds: 2_000)));
        await village.Market.Create(village.Scenario);

        // With no rest between rounds, nearly all of the market's time goes on making plans.
        await village.Market.Start(TimeSpan.Zero);
        await village.SpreadsOverAllSilos();
        await (await cluster.HostOf(RunningVillage.Name)).Kill();
        var stall = await village.GoesOn();

        output.WriteLine($"STALL of a planned market after a kill: {stall.TotalSeconds:F1} s");
        Assert.InRange(stall, TimeSpan.Zero, Promised);
        await village.AssertUnbroken();
        Assert.Contains(await village.Market.GetLineHistory("direct", new()), line => line.ShadowPrice > 0);
    }

    private static Scenario OnCables(Scenario village) => village with
    {
        Settings = village.Settings with { Horizon = 12, ReplanEvery = 2 },
        Agents = [.. village.Agents.Select((agent, index) => agent with { Bus = $"bus{index % 3}" })],
        Events =
        [
            .. village.Events.Select(change =>
                change is AddEvent add ? add with { Agent = add.Agent with { Bus = "bus2" } } : change),
        ],
        Lines =
        [
            new Line("direct", "bus0", "bus1") { Reactance = 0.1, Limit = 1 },
            new Line("out", "bus0", "bus2") { Reactance = 0.1 },
            new Line("back", "bus2", "bus1") { Reactance = 0.2, Limit = 8 },
        ],
    };
}
