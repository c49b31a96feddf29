using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The one writer of a market. Its key is the market's name.</summary>
/// <remarks>Every call returns within moments or one round, so that the grain can be handed to another silo at any time.</remarks>
[Alias("transactive.network-grain")]
internal interface INetworkGrain : IGrainWithStringKey
{
    [Alias("record")]
    Task<MarketRecord> GetRecord();

    [Alias("wait")]
    Task<MarketState> WaitForChange(MarketMark seen);

    /// <summary>Starts the clock if the stored market is running.</summary>
    [Alias("keep-running")]
    Task KeepRunning(long storedRevision);

    /// <summary>Clears at least one round and at most <paramref name="rounds"/>, as many as fit into a moment.</summary>
    /// <param name="failedFrom">After a call that failed, the round that was next before it. What that call committed counts, so that no round is doubled.</param>
    [Alias("step"), ResponseTimeout("1.00:00:00")]
    Task<Stepped> Step(int rounds, int? failedFrom);

    [Alias("set-clock")]
    Task<MarketState> SetClock(bool running, TimeSpan? interval);

    [Alias("put-agent")]
    Task<bool> PutAgent(Agent agent, string[]? links);

    /// <summary>Updates or removes an agent, links two or unlinks two.</summary>
    [Alias("change")]
    Task Change(MarketEvent change);

    [Alias("put-profiles")]
    Task PutProfiles(Profiles profiles);

    [Alias("delete")]
    Task Delete();
}

[GenerateSerializer, Immutable, Alias("transactive.stepped")]
internal sealed record Stepped([property: Id(0)] int Rounds, [property: Id(1)] RoundSummary Last);
