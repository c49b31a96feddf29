using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>What every message to an agent names, so that a stale one can be refused.</summary>
/// <param name="Session">
/// Rises whenever the agents must forget what is not stored: after any failure, and when silos come or go.
/// </param>
/// <param name="Revision">
/// The stored market that an agent wakes from. It rises with every write, also after the database has gone back.
/// </param>
[GenerateSerializer, Immutable, Alias("transactive.stamp")]
internal sealed record Stamp([property: Id(0)] long Session, [property: Id(1)] long Revision, [property: Id(2)] int Round)
{
    /// <summary>Where this is above zero, an agent notes each call that it makes under that number.</summary>
    [Id(3)]
    public int TracedPass { get; init; }

    /// <summary>Rises within a session with each sweep or step that the network grain starts. An agent takes each one once.</summary>
    [Id(4)]
    public long Pass { get; init; }

    public bool IsTraced => TracedPass > 0;
}

/// <summary>One pass over a tree. Every agent of a silo is handed the same instance.</summary>
/// <param name="Query">With an order, the next round's opening or null.</param>
[GenerateSerializer, Immutable, Alias("transactive.sweep")]
internal sealed record Sweep(
    [property: Id(0)] Stamp Stamp, [property: Id(1)] Query? Query, [property: Id(2)] DispatchOrder? Order = null);

/// <summary>What comes back up the tree from a subtree.</summary>
[GenerateSerializer, Immutable, Alias("transactive.reply")]
internal readonly record struct Reply(
    [property: Id(0)] AggregateResponse Response,
    [property: Id(1)] Deviation Deviation,
    [property: Id(2)] int Messages);

/// <summary>One pass over a tree while a plan is made.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan-sweep")]
internal sealed record PlanSweep([property: Id(0)] Stamp Stamp, [property: Id(1)] PlannerQuery Query);

[GenerateSerializer, Immutable, Alias("transactive.plan-reply")]
internal readonly record struct PlanReply([property: Id(0)] PlanSums Sums, [property: Id(1)] int Messages);

/// <summary>Has every agent carry out the present round of a plan.</summary>
/// <param name="Prices">Of the plan just made; null where the stored plan is followed.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan-dispatch")]
internal sealed record PlanDispatch([property: Id(0)] Stamp Stamp, [property: Id(1)] PlanPrices? Prices);

/// <summary>An agent's neighbours and its place in the tree, by slot and sorted.</summary>
[GenerateSerializer, Immutable, Alias("transactive.standing")]
internal readonly record struct TreePosition(
    [property: Id(0)] int[] Neighbours, [property: Id(1)] int Parent, [property: Id(2)] int[] Children)
{
    public static TreePosition In(Network network, int slot) =>
        new(network.Links[slot], network.Parents[slot], network.ChildrenOf(slot));
}

/// <param name="Partner">The lowest neighbour together with which the agent has heard of everyone.</param>
[GenerateSerializer, Immutable, Alias("transactive.gossip-report")]
internal readonly record struct GossipReport(
    [property: Id(0)] bool HeardOfAll, [property: Id(1)] int? Partner, [property: Id(2)] int Messages);

/// <summary>One level of one breadth-first wave.</summary>
[GenerateSerializer, Immutable, Alias("transactive.wave-front")]
internal sealed record WaveFront([property: Id(0)] Stamp Stamp, [property: Id(1)] long Wave, [property: Id(2)] int Depth);

/// <param name="Parent">The neighbour that the agent has chosen.</param>
/// <param name="Reached">The neighbours that the wave came to first through this agent.</param>
[GenerateSerializer, Immutable, Alias("transactive.spread-report")]
internal readonly record struct SpreadReport(
    [property: Id(0)] int Parent, [property: Id(1)] int[] Reached, [property: Id(2)] int Messages);
