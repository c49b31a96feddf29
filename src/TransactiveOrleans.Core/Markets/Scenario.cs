using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Markets;

/// <summary>Everything that a market starts from.</summary>
[GenerateSerializer, Immutable, Alias("transactive.scenario")]
public sealed record Scenario
{
    [Id(0)]
    public MarketSettings Settings { get; init; } = new();

    [Id(1)]
    public Agent[] Agents { get; init; } = [];

    /// <summary>Who may talk to whom. Null asks for one connected, shallow network; empty leaves every agent alone.</summary>
    [Id(2)]
    public Link[]? Links { get; init; }

    [Id(3)]
    public Profiles Profiles { get; init; } = Profiles.None;

    [Id(4)]
    public MarketEvent[] Events { get; init; } = [];

    /// <summary>
    /// Null for a market with one price an island. With a list, even an empty one, each bus balances at its own price.
    /// </summary>
    [Id(5)]
    public Line[]? Lines { get; init; }

    /// <summary>Places on the map. A bus exists once an agent or a line names it, listed here or not.</summary>
    [Id(6)]
    public Bus[] Buses { get; init; } = [];
}

/// <summary>Two agents that may talk to each other. The order means nothing.</summary>
[GenerateSerializer, Immutable, Alias("transactive.link")]
public readonly record struct Link([property: Id(0)] string A, [property: Id(1)] string B);
