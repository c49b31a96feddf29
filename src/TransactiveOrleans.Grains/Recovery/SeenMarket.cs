using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Recovery;

/// <summary>The newest revision of a market that a silo knows to have been stored.</summary>
/// <param name="Log">The latest entries of its log, oldest first. Some may be missing.</param>
[GenerateSerializer, Immutable, Alias("transactive.seen-market")]
internal sealed record SeenMarket([property: Id(0)] MarketRecord Record, [property: Id(1)] LogEntry[] Log)
{
    public const int MostEntries = 1_000;

    /// <summary>The deletion counts as one more revision.</summary>
    [Id(2)]
    public bool IsDeleted { get; init; }

    public MarketState State => Record.State;

    /// <summary>The newer of two, with the log entries of both.</summary>
    public SeenMarket With(SeenMarket other)
    {
        var (older, newer) = other.State.Revision > State.Revision ? (this, other) : (other, this);

        // After a loss, the numbers of the lost entries are used again.
        if (older.State.LastLoss != newer.State.LastLoss || older.Log.Length == 0)
        {
            return newer;
        }

        var log = newer.Log.Length == 0 ? older.Log
            : [.. newer.Log.UnionBy(older.Log, entry => entry.Number).OrderBy(entry => entry.Number).TakeLast(MostEntries)];
        return newer with { Log = log };
    }
}
