using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Contracts;

/// <summary>The numbers are stored.</summary>
public enum LogAction
{
    Created = 0,
    Started = 1,
    Paused = 2,
    Added = 3,
    Updated = 4,
    Removed = 5,
    Linked = 6,
    Unlinked = 7,
    ProfilesChanged = 8,

    /// <summary>A scripted event no longer fitted the market, which had been changed since.</summary>
    Skipped = 9,

    /// <summary>A round could not be cleared, and the market stopped.</summary>
    Failed = 10,
    LineAdded = 11,
    LineUpdated = 12,
    LineRemoved = 13,
    SettingsChanged = 14,

    /// <summary>The database went back in time. One entry names each change that was lost, and the last sums up.</summary>
    Lost = 15,
}

/// <summary>One change to a market.</summary>
[GenerateSerializer, Immutable, Alias("transactive.log-entry")]
public sealed record LogEntry
{
    /// <summary>Counts from 0.</summary>
    [Id(0)]
    public long Number { get; init; }

    [Id(1)]
    public DateTimeOffset Time { get; init; }

    /// <summary>The first round that the change applies to.</summary>
    [Id(2)]
    public int Round { get; init; }

    [Id(3)]
    public LogAction Action { get; init; }

    /// <summary>A sentence for people.</summary>
    [Id(4)]
    public required string Text { get; init; }

    /// <summary>The agent that it concerns, if one.</summary>
    [Id(5)]
    public string? Agent { get; init; }

    /// <summary>Whether it came from the scenario's events and not from an operator.</summary>
    [Id(6)]
    public bool Scripted { get; init; }

    /// <summary>The old and new values, where fields changed; otherwise null.</summary>
    [Id(7)]
    public ValueChange[]? Changes { get; init; }
}
