namespace TransactiveOrleans.Storage;

/// <summary>Keeps markets for the life of the process.</summary>
public sealed class MemoryMarketStore : IMarketStore
{
    private readonly Lock _lock = new();
    private readonly SortedDictionary<string, MarketHead> _heads = new(StringComparer.Ordinal);
    private readonly Dictionary<(long Instance, RecordKind Kind), List<Entry>> _entries = [];

    public Task<IReadOnlyList<MarketHead>> List()
    {
        lock (_lock)
        {
            return Task.FromResult<IReadOnlyList<MarketHead>>([.. _heads.Values]);
        }
    }

    public Task<MarketHead?> Find(string name)
    {
        lock (_lock)
        {
            return Task.FromResult(_heads.GetValueOrDefault(name));
        }
    }

    public Task<bool> Create(MarketWrite write) => ApplyIf(write, stored => stored is null);

    public Task<bool> Write(MarketWrite write) =>
        ApplyIf(write, stored => stored?.Instance == write.Head.Instance && stored.Revision == write.Follows);

    public Task Delete(long instance)
    {
        lock (_lock)
        {
            if (_heads.Values.FirstOrDefault(head => head.Instance == instance) is { } head)
            {
                _heads.Remove(head.Name);
            }

            foreach (var kind in Enum.GetValues<RecordKind>())
            {
                _entries.Remove((instance, kind));
            }
        }

        return Task.CompletedTask;
    }

    public Task<IReadOnlyList<Entry>> Read(EntryRange range)
    {
        var found = new List<Entry>();
        lock (_lock)
        {
            var entries = _entries.GetValueOrDefault((range.Instance, range.Kind)) ?? [];
            var first = Place(entries, range.From);
            var count = Place(entries, range.Until) - first;
            for (var i = 0; i < count && found.Count < range.Limit; i++)
            {
                var entry = entries[first + (range.Descending ? count - 1 - i : i)];
                if (entry.Number % range.Stride == 0)
                {
                    found.Add(entry);
                }
            }
        }

        return Task.FromResult<IReadOnlyList<Entry>>(found);
    }

    public async Task<IReadOnlyList<Entry>> ReadSlices(EntryRange range, int[] offsets, int length)
    {
        var entries = await Read(range);
        return
        [
            .. entries.Select(entry =>
                entry with { Data = [.. offsets.SelectMany(offset => entry.Data[offset..(offset + length)])] }),
        ];
    }

    /// <summary>Where the entry with a number is, or would go.</summary>
    private static int Place(List<Entry> entries, long number)
    {
        var index = entries.BinarySearch(new Entry(number, []), ByNumber.Instance);
        return index < 0 ? ~index : index;
    }

    private Task<bool> ApplyIf(MarketWrite write, Func<MarketHead?, bool> follows)
    {
        lock (_lock)
        {
            if (!follows(_heads.GetValueOrDefault(write.Head.Name)))
            {
                return Task.FromResult(false);
            }

            _heads[write.Head.Name] = write.Head;
            foreach (var (kind, from, until) in write.Removals)
            {
                var entries = Entries(write.Head.Instance, kind);
                var first = Place(entries, from);
                entries.RemoveRange(first, Math.Max(0, Place(entries, until) - first));
            }

            foreach (var (kind, entry) in write.Puts)
            {
                Put(Entries(write.Head.Instance, kind), entry);
            }

            return Task.FromResult(true);
        }
    }

    private static void Put(List<Entry> entries, Entry entry)
    {
        var index = Place(entries, entry.Number);
        if (index < entries.Count && entries[index].Number == entry.Number)
        {
            entries[index] = entry;
        }
        else
        {
            entries.Insert(index, entry);
        }
    }

    private List<Entry> Entries(long instance, RecordKind kind) =>
        _entries.TryGetValue((instance, kind), out var entries) ? entries : _entries[(instance, kind)] = [];

    private sealed class ByNumber : IComparer<Entry>
    {
        public static readonly ByNumber Instance = new();

        public int Compare(Entry x, Entry y) => x.Number.CompareTo(y.Number);
    }
}
