using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Contracts;

[GenerateSerializer, Immutable, Alias("transactive.market-state")]
public sealed record MarketState
{
    /// <summary>The market's key. The scenario's own name is in <see cref="Settings"/>.</summary>
    [Id(0)]
    public required string Name { get; init; }

    [Id(1)]
    public required MarketSettings Settings { get; init; }

    /// <summary>Tells this market from an earlier one of the same name.</summary>
    [Id(2)]
    public long Instance { get; init; }

    /// <summary>Rises with every stored round and change.</summary>
    [Id(3)]
    public long Revision { get; init; }

    /// <summary>Rises when agents, links, the tree or an agent's definition change.</summary>
    [Id(4)]
    public long NetworkRevision { get; init; }

    [Id(5)]
    public int NextRound { get; init; }

    [Id(6)]
    public bool Running { get; init; }

    /// <summary>From the start of one round to the start of the next, while it runs.</summary>
    [Id(7)]
    public TimeSpan Interval { get; init; }

    [Id(8)]
    public int AgentCount { get; init; }

    [Id(9)]
    public int LinkCount { get; init; }

    /// <summary>The oldest round whose summary is kept.</summary>
    [Id(10)]
    public int FirstRound { get; init; }

    /// <summary>The oldest round whose set points are kept.</summary>
    [Id(11)]
    public int FirstFullRound { get; init; }

    [Id(12)]
    public RoundSummary? LastRound { get; init; }

    /// <summary>How many log entries there have been.</summary>
    [Id(13)]
    public long LogLength { get; init; }

    /// <summary>In plain words, why the market is waiting; null while all is well.</summary>
    [Id(14)]
    public string? Trouble { get; init; }

    [Id(15)]
    public DateTimeOffset Created { get; init; }

    public MarketMark Mark => new(Instance, Revision, Trouble);
}

/// <summary>What a watcher has seen of a market.</summary>
[GenerateSerializer, Immutable, Alias("transactive.market-mark")]
public readonly record struct MarketMark([property: Id(0)] long Instance, [property: Id(1)] long Revision, [property: Id(2)] string? Trouble);
