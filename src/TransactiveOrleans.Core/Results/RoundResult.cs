using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Results;

/// <summary>One round with every agent's set point.</summary>
[GenerateSerializer, Immutable, Alias("transactive.round-result")]
public sealed record RoundResult([property: Id(0)] RoundSummary Summary, [property: Id(1)] SetPoint[] Agents)
{
    /// <summary>Null in a market without lines.</summary>
    [Id(2)]
    public GridRound? Grid { get; init; }
}

/// <summary>One agent in one round.</summary>
[GenerateSerializer, Immutable, Alias("transactive.set-point")]
public sealed record SetPoint
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required string Kind { get; init; }

    [Id(2)]
    public int Round { get; init; }

    /// <summary>Positive for supplying. A consumer's includes its base load.</summary>
    [Id(3)]
    public double Power { get; init; }

    /// <summary>The price that the agent was given.</summary>
    [Id(4)]
    public double Price { get; init; }

    [Id(5)]
    public Reason Reason { get; init; }

    /// <summary>Money per hour: the cost of a generator or grid, or a battery's wear.</summary>
    [Id(6)]
    public double Cost { get; init; }

    /// <summary>Money per hour, of a consumer's flexible load.</summary>
    [Id(7)]
    public double Utility { get; init; }

    /// <summary>A battery's energy at the end of the round; null for other kinds.</summary>
    [Id(8)]
    public double? Stored { get; init; }

    /// <summary>The energy that a deferrable load still needs at the end of the round; null for other kinds.</summary>
    [Id(9)]
    public double? Needed { get; init; }

    /// <summary>Power left unused by a generator whose max follows a profile.</summary>
    [Id(10)]
    public double Curtailed { get; init; }

    /// <summary>A thermal load's temperature at the end of the round; null for other kinds.</summary>
    [Id(11)]
    public double? Temperature { get; init; }

    /// <summary>
    /// The later round that its <see cref="Reason"/> looks to, such as the one that a battery saves its charge for.
    /// Only the views of present agents give it, since it comes from the plan in force.
    /// </summary>
    [Id(12)]
    public int? LooksTo { get; init; }
}
