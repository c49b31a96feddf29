using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Contracts;

/// <summary>A market's agents, links and trees, or the top of them.</summary>
[GenerateSerializer, Immutable, Alias("transactive.network-view")]
public sealed record NetworkView
{
    /// <summary>Level by level from the centres, so a parent comes before its children.</summary>
    [Id(0)]
    public NetworkNode[] Nodes { get; init; } = [];

    /// <summary>Every link between two of <see cref="Nodes"/>, on the tree or off it.</summary>
    [Id(1)]
    public Link[] Links { get; init; } = [];

    /// <summary>The islands that have an agent in <see cref="Nodes"/>, largest first.</summary>
    [Id(2)]
    public NetworkIsland[] Islands { get; init; } = [];

    [Id(3)]
    public int AgentCount { get; init; }

    [Id(4)]
    public int IslandCount { get; init; }

    /// <summary>
    /// False where agents or links have changed since the last round. The agents build their tree at the next one;
    /// until then the view shows a stand-in, with no claim to be minimal.
    /// </summary>
    [Id(5)]
    public bool TreeIsBuilt { get; init; }
}

[GenerateSerializer, Immutable, Alias("transactive.network-node")]
public sealed record NetworkNode
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required string Kind { get; init; }

    /// <summary>Null at an island's centre.</summary>
    [Id(2)]
    public string? Parent { get; init; }

    /// <summary>Its island's place in <see cref="NetworkView.Islands"/>.</summary>
    [Id(3)]
    public int Island { get; init; }

    [Id(4)]
    public int Depth { get; init; }

    /// <summary>In the last round.</summary>
    [Id(5)]
    public double Power { get; init; }

    /// <summary>It and all below it, shown or not.</summary>
    [Id(6)]
    public int SubtreeAgents { get; init; }

    [Id(7)]
    public double SubtreePower { get; init; }
}

/// <param name="DiameterBound">No spanning tree of the island has a smaller diameter.</param>
[GenerateSerializer, Immutable, Alias("transactive.network-island")]
public sealed record NetworkIsland(
    [property: Id(0)] string Centre,
    [property: Id(1)] int AgentCount,
    [property: Id(2)] int Diameter,
    [property: Id(3)] int DiameterBound);
