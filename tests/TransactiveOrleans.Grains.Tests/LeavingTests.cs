using System.Net;
using Orleans.Configuration;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Silos;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>What a silo does about grains that leave it, or should.</summary>
public sealed class LeavingTests
{
    [Fact]
    public async Task A_market_that_leaves_in_the_middle_of_a_write_leaves_no_metrics_behind()
    {
        const string Name = "leaving";
        var store = new FaultyStore();
        IGrainContext network = null;
        await using var silo = await PrivateSilo.Start(store, configure: silo => silo
            .Configure<GrainCollectionOptions>(grains => grains.DeactivationTimeout = TimeSpan.FromMilliseconds(100))
            .AddOutgoingGrainCallFilter(call =>
                call.MethodName == nameof(INetworkGrain.KeepRunning)
                    ? throw new IOException("It must not wake here again.")
                    : call.Invoke())
            .AddIncomingGrainCallFilter(call =>
            {
                network = call.Grain is NetworkGrain ? call.TargetContext : network;
                return call.Invoke();
            }));
        var market = await silo.Grains.Create(Market(Seller("a", 10, 5), Load("b", 1)), Name);
        await market.Start(TimeSpan.Zero);
        await market.Until(state => state.NextRound > 1);
        var (held, released, stored) = (new TaskCompletionSource(), new TaskCompletionSource(), new TaskCompletionSource());
        store.BeforeWrite = _ => held.TrySetResult() ? released.Task : Task.CompletedTask;
        await held.Task;
        Assert.NotNull(Gauges.Read("transactive.sweeps", Name));

        network.Deactivate(new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "As if its silo stopped."));
        await network.Deactivated;
        store.AfterWrite = _ => Task.FromResult(stored.TrySetResult());
        released.SetResult();
        await stored.Task;

        // The round that was under way ends within moments of its write.
        await Task.Delay(TimeSpan.FromMilliseconds(300));
        Assert.Equal((null, null), (Gauges.Read("transactive.sweeps", Name), Gauges.Read("transactive.agents", Name)));
    }

    [Fact]
    public async Task Only_the_agents_that_woke_since_the_last_round_are_checked_for_being_away_from_home()
    {
        var (home, elsewhere) = (SiloAddress.New(IPAddress.Loopback, 1, 1), SiloAddress.New(IPAddress.Loopback, 2, 1));
        var scenario = Market(Seller("a", 10, 5), Load("b", 1));
        var silo = new SiloMarket(instance: 1, grains: null, archive: null, TimeProvider.System);
        var homes = Homes.Deal(Network.Of(scenario, null).Sketch(), [home], 1);
        await silo.Open(1, new SessionSettings("m", 1, scenario.Settings, scenario.Profiles), homes, elsewhere);

        silo.Arrive(slot: 0, agent: null);

        Assert.True(silo.Collect(new Stamp(1, 1, 0), elsewhere).HasStrays);
        Assert.False(silo.Collect(new Stamp(1, 2, 1), elsewhere).HasStrays);
    }
}
