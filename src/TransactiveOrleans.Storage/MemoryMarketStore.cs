namespace TransactiveOrleans.Storage;

/// <summary>Keeps markets for the life of the process.</summary>
public sealed class MemoryMarketStore : IMarketStore
{
    private readonly Lock _lock = new();
    private readonly SortedDictionary<string, MarketHead> _heads = new(StringComparer.Ordinal);
    private readonly Dictionary<(long Instance, Shelf Shelf), List<Entry>> _shelves = [];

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
        ApplyIf(write, stored => stored?.Instance == write.Head.Instance && stored.Revision == write.Head.Revision - 1);

    public Task Delete(long instance)
    {
        lock (_lock)
        {
            if (_heads.Values.FirstOrDefault(head => head.Instance == instance) is { } head)
            {
                _heads.Remove(head.Name);
            }

            foreach (var shelf in Enum.GetValues<Shelf>())
            {
                _shelves.Remove((instance, shelf));
            }
        }

        return Task.CompletedTask;
    }

    public Task<IReadOnlyList<Entry>> Read(EntryRange range)
    {
        var found = new List<Entry>();
        lock (_lock)
        {
            var entries = _shelves.GetValueOrDefault((range.Instance, range.Shelf)) ?? [];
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
        return [.. entries.Select(entry => entry with { Data = [.. offsets.SelectMany(offset => entry.Data[offset..(offset + length)])] })];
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
            foreach (var (shelf, from, until) in write.Removals)
            {
                var entries = Entries(write.Head.Instance, shelf);
                var first = Place(entries, from);
                entries.RemoveRange(first, Math.Max(0, Place(entries, until) - first));
            }

            foreach (var (shelf, entry) in write.Puts)
            {
                Put(Entries(write.Head.Instance, shelf), entry);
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

    private List<Entry> Entries(long instance, Shelf shelf) =>
        _shelves.TryGetValue((instance, shelf), out var entries) ? entries : _shelves[(instance, shelf)] = [];

    private sealed class ByNumber : IComparer<Entry>
    {
        public static readonly ByNumber Instance = new();

        public int Compare(Entry x, Entry y) => x.Number.CompareTo(y.Number);
    }
}
