using Orleans.Placement;
using Orleans.Runtime.Placement;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Silos;

[GenerateSerializer, Immutable, Alias("transactive.agent-placement")]
internal sealed class AgentPlacement : PlacementStrategy;

/// <summary>Places an agent grain on the silo that its network grain has named as its home.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class AtItsHomeAttribute() : PlacementAttribute(new AgentPlacement());

internal sealed class AgentPlacementDirector(SiloMarkets markets, ISiloStatusOracle statuses) : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var key = AgentKey.Of(target.GrainIdentity);
        var home = markets.Find(key.Instance)?.Homes?.Of(key.Slot);
        var silos = context.GetCompatibleSilos(target);

        // A silo that has just joined is not yet listed as compatible, and an agent that missed its move would stay put.
        var isThere = home is not null && (silos.Contains(home) || !statuses.GetApproximateSiloStatus(home).IsTerminating());
        if (isThere)
        {
            return Task.FromResult(home!);
        }

        // Without its home the session is about to end, and the next one moves the agent; any silo does until then.
        return silos.Length > 0
            ? Task.FromResult(silos[key.Slot % silos.Length])
            : throw new SiloUnavailableException("The last silo is stopping, so an agent has nowhere to wake.");
    }
}
