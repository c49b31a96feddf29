using Orleans.Serialization;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>The store, in the engine's own types. Records are in Orleans' format, which tolerates added and renamed fields.</summary>
internal sealed class Archive(IMarketStore store, Serializer serializer)
{
    public byte[] Encode<T>(T record) => serializer.SerializeToArray(record);

    public T Decode<T>(byte[] data) => serializer.Deserialize<T>(data)!;

    public MarketHead HeadOf(MarketRecord record) =>
        new(record.State.Name, record.State.Instance, record.State.Revision, record.State.Running, Encode(record));

    /// <summary>Makes a call to the store, and reports its absence in the words of the contracts.</summary>
    public async Task<T> Use<T>(Func<IMarketStore, Task<T>> call)
    {
        try
        {
            return await call(store);
        }
        catch (StorageUnavailableException error)
        {
            throw new MarketUnavailableException(error.Message);
        }
    }

    public async Task<MarketRecord?> Find(string name) =>
        await Use(store => store.Find(name)) is { } head ? Decode<MarketRecord>(head.Data) : null;

    public async Task<MarketRecord> Get(string name) =>
        await Find(name) ?? throw new NotFoundException($"There is no market '{name}'.");

    public Task Delete(long instance) => Use(async store =>
    {
        await store.Delete(instance);
        return true;
    });

    public Task<IReadOnlyList<Entry>> Entries(EntryRange range) => Use(store => store.Read(range));

    public async Task<T[]> Read<T>(EntryRange range) => [.. (await Entries(range)).Select(entry => Decode<T>(entry.Data))];

    /// <summary>Reads an entry that the market's head promises. If it is gone, the market has moved on since.</summary>
    public async Task<T> Read<T>(long instance, RecordKind kind, long number = 0) => Decode<T>(await Bytes(instance, kind, number));

    public async Task<Readings> Readings(long instance, int round) =>
        round < 0 ? Core.Results.Readings.None : new(await Bytes(instance, RecordKind.Readings, round));

    /// <summary>The numbers of some entries, without their data.</summary>
    public async Task<int[]> Numbers(EntryRange range) =>
        [.. (await Use(store => store.ReadSlices(range, [0], 1))).Select(entry => (int)entry.Number)];

    /// <inheritdoc cref="Read{T}(long, RecordKind, long)"/>
    public async Task<byte[]> Bytes(long instance, RecordKind kind, long number) =>
        await Entries(new EntryRange(instance, kind, number, number + 1)) is [var entry]
            ? entry.Data
            : throw new StaleException($"Entry {number} of {kind} is no longer stored.");
}
