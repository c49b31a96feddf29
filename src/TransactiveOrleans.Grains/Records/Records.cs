using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Grains.Records;

/// <summary>The data in a market's head, written anew with every round and change.</summary>
[GenerateSerializer, Immutable, Alias("transactive.market-record")]
internal sealed record MarketRecord([property: Id(0)] MarketState State)
{
    /// <summary>The next round that has events, if any has.</summary>
    [Id(1)]
    public int? NextScripted { get; init; }

    /// <summary>The stored accounts cover the rounds before this one.</summary>
    [Id(2)]
    public int LedgerUntil { get; init; }

    /// <summary>The revision that last wrote the network.</summary>
    [Id(3)]
    public long NetworkWritten { get; init; }

    /// <summary>The first round of the newest roster.</summary>
    [Id(4)]
    public int RosterFrom { get; init; }

    /// <summary>How far the latest requests to step have got, newest first, so that one sent again clears no round twice.</summary>
    [Id(5)]
    public StepOrder[]? Orders { get; init; }

    /// <summary>When the clock's next round is counted from; null where that round is due at once.</summary>
    [Id(6)]
    public DateTimeOffset? LastRoundBegan { get; init; }

    /// <summary>The first round of the newest grid, in a market with lines.</summary>
    [Id(7)]
    public int GridFrom { get; init; }

    /// <summary>The revision that last wrote the grid.</summary>
    [Id(8)]
    public long GridWritten { get; init; }

    /// <summary>The stored plan that the last round followed. Null where that round was cleared or planned by itself.</summary>
    [Id(9)]
    public PlanInForce? Plan { get; init; }

    /// <summary>How many events of round <see cref="NextScripted"/> have been played already.</summary>
    [Id(10)]
    public int ScriptPlayed { get; init; }

    /// <summary>How many changes the journal holds.</summary>
    [Id(11)]
    public int JournalLength { get; init; }

    /// <summary>When it was last started, or given another interval.</summary>
    [Id(12)]
    public DateTimeOffset? ClockSet { get; init; }

    /// <summary>Of the operators' latest changes, newest first.</summary>
    [Id(13)]
    public Receipt[]? Receipts { get; init; }

    /// <summary>What has been read of a round holds for as long as this stays the same.</summary>
    public (long Instance, DataLoss? LastLoss) Timeline => (State.Instance, State.LastLoss);
}

/// <param name="NetworkRevision">The market's when the plan was made. Any change raises the market's, and so ends the plan.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan-in-force")]
internal sealed record PlanInForce([property: Id(0)] int From, [property: Id(1)] int Length, [property: Id(2)] long NetworkRevision)
{
    public int Until => From + Length;
}

/// <summary>A request to step, and how many of its rounds have been cleared.</summary>
[GenerateSerializer, Immutable, Alias("transactive.step-order")]
internal sealed record StepOrder([property: Id(0)] Guid Id, [property: Id(1)] int Rounds, [property: Id(2)] int Done = 0)
{
    /// <summary>A round that it stops before, however few it has cleared by then.</summary>
    [Id(3)]
    public int? Until { get; init; }

    public bool IsDone(int nextRound) => Done == Rounds || nextRound >= Until;
}

/// <summary>An agent's definition: a checkpoint from before round <paramref name="Since"/>.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent-record")]
internal sealed record AgentRecord([property: Id(0)] Agent Agent, [property: Id(1)] int Since)
{
    /// <summary>
    /// What it carries into a round, given the readings of the round before.
    /// A reading holds all of that, so no earlier round is needed.
    /// </summary>
    public AgentState StateBefore(int round, int slot, Readings before) => Since < round ? before.Rows[slot].State : Agent.Opening;

    /// <summary>The definition as it stands before a round.</summary>
    public Agent Before(int round, int slot, Readings before, MarketSettings settings) =>
        Since < round ? Agent.Resumed(StateBefore(round, slot, before), round, settings) : Agent;
}
