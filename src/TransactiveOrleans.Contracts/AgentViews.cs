using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Contracts;

/// <param name="Agent">Its definition, with initial, stored and energy as they stand before the next round.</param>
/// <param name="Links">Its neighbours.</param>
/// <param name="SetPoint">From the last round; null before its first.</param>
[GenerateSerializer, Immutable, Alias("transactive.agent-view")]
public sealed record AgentView([property: Id(0)] Agent Agent, [property: Id(1)] string[] Links, [property: Id(2)] SetPoint? SetPoint);

public enum AgentOrder
{
    /// <summary>By id, with runs of digits compared as numbers.</summary>
    Id,
    Kind,
    Power,

    /// <summary>By power without its sign.</summary>
    Size,
    Price,
    Reason,
    Links,
}

[GenerateSerializer, Immutable, Alias("transactive.agent-query")]
public sealed record AgentQuery
{
    public const int MostTaken = 1_000;

    /// <summary>Part of an id, in any letter case.</summary>
    [Id(0)]
    public string? Search { get; init; }

    [Id(1)]
    public string? Kind { get; init; }

    [Id(2)]
    public AgentOrder Order { get; init; }

    [Id(3)]
    public bool Descending { get; init; }

    [Id(4)]
    public int Skip { get; init; }

    [Id(5)]
    public int Take { get; init; } = 50;

    /// <summary>Only the agents at this bus.</summary>
    [Id(6)]
    public string? Bus { get; init; }
}

/// <param name="Total">How many agents match, on all pages.</param>
[GenerateSerializer, Immutable, Alias("transactive.agent-page")]
public sealed record AgentPage([property: Id(0)] AgentRow[] Rows, [property: Id(1)] int Total);

[GenerateSerializer, Immutable, Alias("transactive.agent-row")]
public sealed record AgentRow(
    [property: Id(0)] string Id,
    [property: Id(1)] string Kind,
    [property: Id(2)] int LinkCount,
    [property: Id(3)] SetPoint? SetPoint)
{
    /// <summary>Null in a market without lines.</summary>
    [Id(4)]
    public string? Bus { get; init; }
}
