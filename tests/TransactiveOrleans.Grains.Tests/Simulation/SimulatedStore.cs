using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>A store in memory for one market at a time. It remembers its writes, so that it can go back in time.</summary>
internal sealed class SimulatedStore(bool checksRevisions)
{
    private readonly Lock _lock = new();
    private readonly List<MarketWrite> _writes = [];
    private int _safe;

    public MemoryMarketStore Present { get; private set; } = new();

    /// <summary>How many rounds are stored.</summary>
    public int NextRound { get; private set; }

    /// <summary>The writes that it has lost by going back.</summary>
    public List<MarketWrite> Lost { get; } = [];

    public bool Create(MarketWrite write)
    {
        lock (_lock)
        {
            _writes.Clear();
            Lost.Clear();
            _writes.Add(write);
            KeepForGood();
            Rebuild();
            return true;
        }
    }

    public bool Write(MarketWrite write)
    {
        lock (_lock)
        {
            write = checksRevisions ? write : write with { Follows = _writes[^1].Head.Revision };
            if (!Present.Write(write).Result)
            {
                return false;
            }

            _writes.Add(write);
            NextRound = RoundAfter(write) ?? NextRound;
            return true;
        }
    }

    /// <summary>What is stored by now is never lost.</summary>
    public void KeepForGood()
    {
        lock (_lock)
        {
            _safe = _writes.Count;
        }
    }

    /// <summary>Loses the newest writes, as a failover to a replica that lags does. Returns whether there were any to lose.</summary>
    public bool GoBack(int writes)
    {
        lock (_lock)
        {
            var lost = Math.Min(writes, _writes.Count - _safe);
            Lost.AddRange(_writes[^lost..]);
            _writes.RemoveRange(_writes.Count - lost, lost);
            Rebuild();
            return lost > 0;
        }
    }

    private static int? RoundAfter(MarketWrite write) =>
        write.Puts.Where(put => put.Kind == RecordKind.Readings).Max(put => (int?)put.Entry.Number + 1);

    private void Rebuild()
    {
        var store = new MemoryMarketStore();
        store.Create(_writes[0]);
        _writes[1..].ForEach(write => store.Write(write));
        Present = store;
        NextRound = _writes.Select(RoundAfter).LastOrDefault(round => round is not null) ?? 0;
    }
}
