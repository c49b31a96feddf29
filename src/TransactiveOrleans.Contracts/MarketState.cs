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

    /// <summary>Rises with every stored round and change, by any amount.</summary>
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

    /// <summary>Why the market has stopped. Null again once it is started or clears a round.</summary>
    [Id(16)]
    public MarketFault? Fault { get; init; }

    /// <summary>How far the plan under way has got. Null unless one has taken more than a moment.</summary>
    [Id(17)]
    public PlanProgress? Planning { get; init; }

    /// <summary>Zero in a market without lines.</summary>
    [Id(18)]
    public int BusCount { get; init; }

    [Id(19)]
    public int LineCount { get; init; }

    /// <summary>Whether each bus has a price of its own. That is settled when the market is created.</summary>
    [Id(20)]
    public bool HasLines { get; init; }

    /// <summary>
    /// Whether its start and all its changes are kept. Not so if release 0.1.0 created it, or after a million changes.
    /// </summary>
    [Id(21)]
    public bool CanReplay { get; init; }

    /// <summary>The name of the market whose rounds it repeats, if it is a copy from the start.</summary>
    [Id(22)]
    public string? CopiedFrom { get; init; }

    /// <summary>What was lost when the database last went back in time; null if it never has.</summary>
    [Id(23)]
    public DataLoss? LastLoss { get; init; }

    /// <summary>
    /// When the round that a running market is waiting for fell due. Null unless it is long overdue, whatever the cause.
    /// </summary>
    [Id(24)]
    public DateTimeOffset? StalledSince { get; init; }

    public MarketMark Mark => new(Instance, Revision, Trouble);
}

/// <summary>A round that could not be cleared.</summary>
/// <param name="Name">Such as "PlanNotConverged". The manual lists them.</param>
/// <param name="Message">What went wrong, and what to try.</param>
[GenerateSerializer, Immutable, Alias("transactive.market-fault")]
public sealed record MarketFault([property: Id(0)] string Name, [property: Id(1)] string Message, [property: Id(2)] int Round)
{
    public override string ToString() => $"Round {Round} failed with {Name}: {Message}";
}

/// <param name="Share">From 0 to 1: how many of the digits that the plan needs are right so far.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan-progress")]
public sealed record PlanProgress([property: Id(0)] int Round, [property: Id(1)] int Iteration, [property: Id(2)] double Share);

/// <summary>What a watcher has seen of a market.</summary>
[GenerateSerializer, Immutable, Alias("transactive.market-mark")]
public readonly record struct MarketMark(
    [property: Id(0)] long Instance, [property: Id(1)] long Revision, [property: Id(2)] string? Trouble);
