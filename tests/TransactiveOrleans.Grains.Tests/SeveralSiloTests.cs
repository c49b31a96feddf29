using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Silos;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Silos in one process, whose messages to each other are serialized as they are between machines.</summary>
public sealed class SeveralSiloTests(SharedSilo shared) : IAsyncLifetime
{
    private InProcessTestCluster _cluster;

    public async ValueTask InitializeAsync()
    {
        var store = new MemoryMarketStore();
        var builder = new InProcessTestClusterBuilder(2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.AddMarkets(store));
        _cluster = builder.Build();
        await _cluster.DeployAsync();
    }

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    [Fact]
    public async Task Every_method_gives_the_same_bits_as_on_one_silo()
    {
        var churning = new RandomMarket(4).WithChurn(new RandomMarket(4).Scenario(agents: 30, rounds: 10));
        var study = Formats.Examples.BundledExamples.Load("smart-loads").Scenario.Over(10);
        foreach (var (index, scenario) in new[] { churning, churning.By(Method.Projected, Consensus.FiniteTime), study.By(Method.Paper), study.By(Method.Paper, Consensus.FiniteTime) }.Index())
        {
            var market = await _cluster.Client.Create(scenario, $"m{index}");

            Assert.Equal((await shared.Run(scenario)).SetPoints(), (await market.Clear(10)).SetPoints());
            Assert.All((await Cluster()).Silos, silo => Assert.True(silo.Agents >= 5));
        }
    }

    [Fact]
    public async Task A_silo_that_joins_takes_its_share_and_one_that_stops_hands_it_back()
    {
        var scenario = new RandomMarket(6).Scenario(agents: 600, rounds: 6) with { Links = null };
        var market = await _cluster.Client.Create(scenario);
        var onTwo = await market.Clear(2);

        await _cluster.StartAdditionalSiloAsync();
        await _cluster.WaitForLivenessToStabilizeAsync();
        var onThree = await market.Clear(2);
        var cluster = await Cluster();
        Assert.Equal([200, 200, 200], cluster.Silos.Select(silo => silo.Agents));
        Assert.InRange(cluster.CrossingShare, 0.001, 0.05);

        var host = cluster.Silos.Single(silo => silo.Markets.Length > 0).Address;
        await _cluster.StopSiloAsync(_cluster.Silos.Single(silo => silo.SiloAddress.Endpoint.ToString() == host));
        var after = await _cluster.Silos[0].ServiceProvider
            .GetRequiredService<IGrainFactory>()
            .GetGrain<IMarketGrain>("market")
            .Clear(2);
        Assert.Equal((await shared.Run(scenario)).SetPoints(), onTwo.Concat(onThree).Concat(after).SetPoints());
    }

    [Fact]
    public async Task An_agent_that_wakes_on_the_wrong_silo_goes_home_after_one_round()
    {
        const int Leaf = 99;
        var scenario = new RandomMarket(7).Scenario(agents: 100, rounds: 4) with { Links = null };
        var market = await _cluster.Client.Create(scenario);
        var before = await market.Clear(2);
        var local = _cluster.Silos[0].ServiceProvider.GetRequiredService<SiloMarkets>().Of((await market.GetState()).Instance);
        var agent = local.Agent(Leaf).GetGrainId();

        // As after a hand-over: it is asleep, and its callers hold an address that is not its home.
        await _cluster.DeactivateAsync(agent);
        var wrong = new GrainAddress
        {
            GrainId = agent,
            SiloAddress = local.Homes.Silos.Single(silo => !silo.Equals(local.Homes.Of(Leaf))),
        };
        foreach (var silo in _cluster.Silos)
        {
            silo.ServiceProvider.GetRequiredService<AddressBook>().AddOrUpdate(wrong, version: 0);
        }

        var astray = await market.Clear(1);
        Assert.Equal([49, 51], (await Cluster()).Silos.Select(silo => silo.Agents).Order());
        var home = await market.Clear(1);
        Assert.Equal([50, 50], (await Cluster()).Silos.Select(silo => silo.Agents));
        Assert.Equal((await shared.Run(scenario)).SetPoints(), before.Concat(astray).Concat(home).SetPoints());
    }

    private Task<ClusterView> Cluster() => _cluster.Client.GetGrain<IClusterGrain>(0).GetCluster();
}
