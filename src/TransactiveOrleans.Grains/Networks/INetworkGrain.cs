using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The one writer of a market. Its key is the market's name.</summary>
/// <remarks>
/// Every call returns within moments or one round, and a plan can be interrupted, so the grain can be
/// handed to another silo at any time.
/// </remarks>
[Alias("transactive.network-grain")]
internal interface INetworkGrain : IGrainWithStringKey
{
    [Alias("record")]
    Task<MarketRecord> GetRecord();

    [Alias("wait")]
    Task<MarketState> WaitForChange(MarketMark seen);

    /// <summary>Starts the clock if the stored market is running, and tells how far its plan has got.</summary>
    [Alias("keep-running")]
    Task<PlanProgress?> KeepRunning(long storedRevision);

    /// <summary>Reads the market again, because the database holds less of it than a silo has seen.</summary>
    /// <param name="seen">Null where the database holds none of it.</param>
    [Alias("reopen")]
    Task Reopen(SeenMarket? seen);

    /// <summary>
    /// Clears as many of an order's remaining rounds as fit into a moment, and at least one unless its plan is interrupted.
    /// It is safe to send twice.
    /// </summary>
    [Alias("step"), ResponseTimeout("1.00:00:00")]
    Task<Stepped> Step(StepOrder order);

    /// <summary>
    /// Clears one round and returns its messages; null if its plan was interrupted. Sent twice, it clears no second round.
    /// </summary>
    [Alias("trace"), ResponseTimeout("1.00:00:00")]
    Task<RoundTrace?> Trace(Guid orderId);

    /// <summary>Reads the market between two turns, for when it changes too often to be read beside them.</summary>
    [Alias("scenario")]
    Task<Scenario> GetScenario();

    /// <inheritdoc cref="GetScenario"/>
    [Alias("replay")]
    Task<Scenario> GetReplay();

    [Alias("set-clock")]
    Task<MarketState> SetClock(Ticket ticket, bool running, TimeSpan? interval);

    [Alias("put-agent")]
    Task<bool> PutAgent(Ticket ticket, Agent agent, string[]? links);

    [Alias("put-line")]
    Task<bool> PutLine(Ticket ticket, Line line);

    /// <summary>Updates or removes an agent or a line, links two or unlinks two, or sets settings or profiles.</summary>
    [Alias("change")]
    Task<bool> Change(Ticket ticket, MarketEvent change);

    /// <summary>Makes at once those changes of a copy's script that an operator made before the round that is next.</summary>
    [Alias("repeat-changes"), ResponseTimeout("1.00:00:00")]
    Task RepeatChanges();

    [Alias("delete")]
    Task Delete();
}

[GenerateSerializer, Immutable, Alias("transactive.stepped")]
internal sealed record Stepped([property: Id(0)] StepOrder Order, [property: Id(1)] RoundSummary? Last);
