using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>What every message to an agent names, so that a stale one can be refused.</summary>
/// <param name="Session">Rises whenever the agents must forget what is not stored: after any failure, and when silos come or go.</param>
/// <param name="Revision">The stored market that an agent wakes from. It rises with every change, tree and round.</param>
[GenerateSerializer, Immutable, Alias("transactive.stamp")]
internal sealed record Stamp([property: Id(0)] long Session, [property: Id(1)] long Revision, [property: Id(2)] int Round);

/// <summary>One pass over a tree. Every agent of a silo is handed the same instance.</summary>
/// <param name="PriceQuery">With a verdict, the next round's opening or null.</param>
[GenerateSerializer, Immutable, Alias("transactive.sweep")]
internal sealed record Sweep([property: Id(0)] Stamp Stamp, [property: Id(1)] PriceQuery? PriceQuery, [property: Id(2)] DispatchOrder? DispatchOrder = null);

/// <summary>How a round ends in one island.</summary>
[GenerateSerializer, Immutable, Alias("transactive.verdict")]
internal sealed record DispatchOrder
{
    /// <summary>Null under method paper.</summary>
    [Id(0)]
    public Outcome? Outcome { get; init; }

    /// <summary>What to measure the set point against, under an iterative method.</summary>
    [Id(1)]
    public Outcome? Optimum { get; init; }

    /// <summary>Under method paper, the global parameters. Null after a finite-time sum, when each agent holds them itself.</summary>
    [Id(2)]
    public double[]? Globals { get; init; }

    /// <summary>The number of steps of that finite-time sum.</summary>
    [Id(3)]
    public int Steps { get; init; }
}

/// <summary>What comes back up the tree from a subtree.</summary>
[GenerateSerializer, Immutable, Alias("transactive.reply")]
internal readonly record struct Reply([property: Id(0)] AggregateResponse AggregateResponse, [property: Id(1)] Deviation Deviation, [property: Id(2)] int Messages);

/// <summary>An agent's neighbours and its place in the tree, by slot and sorted.</summary>
[GenerateSerializer, Immutable, Alias("transactive.standing")]
internal readonly record struct TreePosition([property: Id(0)] int[] Neighbours, [property: Id(1)] int Parent, [property: Id(2)] int[] Children)
{
    public static TreePosition In(Network network, int slot) => new(network.Links[slot], network.Parents[slot], network.ChildrenOf(slot));
}

/// <param name="Partner">The lowest neighbour together with which the agent has heard of everyone.</param>
[GenerateSerializer, Immutable, Alias("transactive.gossip-report")]
internal readonly record struct GossipReport([property: Id(0)] bool HeardOfAll, [property: Id(1)] int? Partner, [property: Id(2)] int Messages);

/// <summary>One level of one breadth-first wave.</summary>
[GenerateSerializer, Immutable, Alias("transactive.wave-front")]
internal sealed record WaveFront([property: Id(0)] Stamp Stamp, [property: Id(1)] long Wave, [property: Id(2)] int Depth);

/// <param name="Parent">The neighbour that the agent has chosen.</param>
/// <param name="Reached">The neighbours that the wave came to first through this agent.</param>
[GenerateSerializer, Immutable, Alias("transactive.spread-report")]
internal readonly record struct SpreadReport([property: Id(0)] int Parent, [property: Id(1)] int[] Reached, [property: Id(2)] int Messages);

/// <summary>A message belongs to a session, tree or round that is over, or its receiver has lost its part in it. The round is run again.</summary>
[GenerateSerializer, Alias("transactive.error.stale")]
internal sealed class StaleException(string message) : Exception(message);
