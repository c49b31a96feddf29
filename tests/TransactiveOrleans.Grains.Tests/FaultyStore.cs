using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>A store in memory whose writes a test can hold up or fail, before or after they are stored.</summary>
internal sealed class FaultyStore : IMarketStore
{
    private volatile MemoryMarketStore _store = new();

    public Func<MarketWrite, Task> BeforeWrite { get; set; } = _ => Task.CompletedTask;

    public Func<MarketWrite, Task> AfterWrite { get; set; } = _ => Task.CompletedTask;

    public static Task Away(MarketWrite write) => throw new StorageUnavailableException("The database is away.");

    /// <summary>Copies the store, which must be at rest. Returns what puts the copy in its place.</summary>
    public async Task<Action> Backup()
    {
        var copy = new MemoryMarketStore();
        foreach (var head in await List())
        {
            var whole = new MarketWrite(head);
            foreach (var kind in Enum.GetValues<RecordKind>())
            {
                whole.Puts.AddRange((await Read(new EntryRange(head.Instance, kind))).Select(entry => (kind, entry)));
            }

            await copy.Create(whole);
        }

        return () => _store = copy;
    }

    public Task<IReadOnlyList<MarketHead>> List() => _store.List();

    public Task<MarketHead> Find(string name) => _store.Find(name);

    public Task<bool> Create(MarketWrite write) => _store.Create(write);

    public async Task<bool> Write(MarketWrite write)
    {
        await BeforeWrite(write);
        var stored = await _store.Write(write);
        await AfterWrite(write);
        return stored;
    }

    public Task Delete(long instance) => _store.Delete(instance);

    public Task<IReadOnlyList<Entry>> Read(EntryRange range) => _store.Read(range);

    public Task<IReadOnlyList<Entry>> ReadSlices(EntryRange range, int[] offsets, int length) =>
        _store.ReadSlices(range, offsets, length);
}
