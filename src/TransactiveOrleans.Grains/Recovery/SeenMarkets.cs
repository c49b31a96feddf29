using System.Collections.Concurrent;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Recovery;

/// <summary>How far this silo has seen each market get. A database that holds less than that has gone back in time.</summary>
internal sealed class SeenMarkets
{
    private const int MostDeleted = 1_000;

    private readonly ConcurrentDictionary<long, SeenMarket> _markets = [];
    private readonly ConcurrentQueue<long> _deleted = [];

    /// <summary>A copy, by instance.</summary>
    public Dictionary<long, SeenMarket> All => _markets.ToArray().ToDictionary();

    public SeenMarket? Find(long instance) => _markets.GetValueOrDefault(instance);

    public void Note(MarketRecord record, IEnumerable<LogEntry>? log = null) =>
        Note(new SeenMarket(record, [.. (log ?? []).TakeLast(SeenMarket.MostEntries)]));

    public void Note(SeenMarket seen) => _markets.AddOrUpdate(seen.State.Instance, seen, (_, known) => known.With(seen));

    public void NoteDeletion(MarketRecord last)
    {
        Note(new SeenMarket(last with { State = last.State with { Revision = last.State.Revision + 1 } }, []) { IsDeleted = true });
        _deleted.Enqueue(last.State.Instance);
        if (_deleted.Count > MostDeleted && _deleted.TryDequeue(out var oldest))
        {
            Forget(oldest);
        }
    }

    public void Forget(long instance) => _markets.TryRemove(instance, out _);
}
