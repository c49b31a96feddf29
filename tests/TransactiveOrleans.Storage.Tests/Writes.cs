using TransactiveOrleans.Testing;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace TransactiveOrleans.Storage.Tests;

/// <summary>Short ways to spell a write.</summary>
internal static class Writes
{
    /// <summary>A revision of the market whose instance is given and whose name is "m" and that number.</summary>
    public static MarketWrite Revision(long revision, long instance = 1) =>
        new(new MarketHead($"m{instance}", instance, revision, Running: false, Bytes(revision)));

    public static MarketWrite Put(this MarketWrite write, RecordKind kind, long number, byte[]? data = null)
    {
        write.Puts.Add((kind, new Entry(number, data ?? Bytes(number))));
        return write;
    }

    public static MarketWrite PutMany(this MarketWrite write, RecordKind kind, int count, int length = 8)
    {
        write.Puts.AddRange(Enumerable.Range(0, count).Select(number => (kind, new Entry(number, Bytes(number, length)))));
        return write;
    }

    public static MarketWrite Remove(this MarketWrite write, RecordKind kind, long from, long until)
    {
        write.Removals.Add((kind, from, until));
        return write;
    }

    public static byte[] Bytes(long seed, int length = 8)
    {
        var bytes = new byte[length];
        new Random(seed.GetHashCode()).NextBytes(bytes);
        return bytes;
    }

    public static async Task<List<long>> Numbers(this IMarketStore store, RecordKind kind, long instance = 1) =>
        [.. (await store.Read(new EntryRange(instance, kind))).Select(entry => entry.Number)];
}
