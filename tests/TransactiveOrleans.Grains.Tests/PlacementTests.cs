using System.Net;
using Orleans.Runtime.Placement;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Tests;

public sealed class PlacementTests
{
    [Fact]
    public async Task An_agent_that_wakes_while_the_last_silo_stops_meets_an_outage()
    {
        var director = new AgentPlacementDirector(new SiloMarkets(null!, null!, TimeProvider.System), null!);
        var agent = new PlacementTarget(GrainId.Create(AgentKey.TypeName, "1/0"), [], default, 0);

        await Assert.ThrowsAsync<SiloUnavailableException>(() => director.OnAddActivation(new AgentPlacement(), agent, new NoSilos()));
    }

    private sealed class NoSilos : IPlacementContext
    {
        public SiloAddress LocalSilo { get; } = SiloAddress.New(IPAddress.Loopback, 1, 1);

        public SiloStatus LocalSiloStatus => SiloStatus.ShuttingDown;

        public SiloAddress[] GetCompatibleSilos(PlacementTarget target) => [];

        public IReadOnlyDictionary<ushort, SiloAddress[]> GetCompatibleSilosWithVersions(PlacementTarget target) =>
            new Dictionary<ushort, SiloAddress[]>();
    }
}
