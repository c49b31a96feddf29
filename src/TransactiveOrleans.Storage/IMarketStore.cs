namespace TransactiveOrleans.Storage;

/// <summary>Keeps markets: for each a head, and numbered entries of a few kinds. It does not look inside them.</summary>
/// <remarks>
/// A write is atomic, and durable once it returns. Every call throws <see cref="StorageUnavailableException"/> when the
/// database is away or full; a write that ends so may or may not have been stored. No call blocks its caller's thread
/// on I/O. Byte arrays are never changed after they have been handed over, in either direction.
/// </remarks>
public interface IMarketStore
{
    /// <summary>Every market's head, by name in ordinal order.</summary>
    Task<IReadOnlyList<MarketHead>> List();

    Task<MarketHead?> Find(string name);

    /// <summary>Stores a new market. Returns false, having stored nothing, if its name is taken.</summary>
    Task<bool> Create(MarketWrite write);

    /// <summary>
    /// Stores a change if the market's stored revision is the one that the write <see cref="MarketWrite.Follows"/>.
    /// Returns false, having stored nothing, if it is not or if the market is gone.
    /// </summary>
    Task<bool> Write(MarketWrite write);

    /// <summary>Deletes a market and all its entries.</summary>
    Task Delete(long instance);

    Task<IReadOnlyList<Entry>> Read(EntryRange range);

    /// <summary>
    /// Like <see cref="Read"/>, but each entry holds only the slices of <paramref name="length"/> bytes at the given offsets,
    /// one after another. Every slice lies inside every entry of the range.
    /// </summary>
    Task<IReadOnlyList<Entry>> ReadSlices(EntryRange range, int[] offsets, int length);
}

/// <summary>The kinds of entry, and what numbers them.</summary>
public enum RecordKind
{
    /// <summary>An agent's definition, by slot.</summary>
    Agents,

    /// <summary>The members, links and tree, in entry 0.</summary>
    Network,

    /// <summary>The profiles, in entry 0.</summary>
    Profiles,

    /// <summary>Events still to come, by round.</summary>
    Script,

    /// <summary>A round's summary, by round.</summary>
    Rounds,

    /// <summary>A round's set points, by round. Up to some tens of megabytes each.</summary>
    Readings,

    /// <summary>Which agent has which slot, by the first round for which that holds.</summary>
    Rosters,

    /// <summary>The accounts up to some round, in entry 0.</summary>
    Ledger,

    /// <summary>What changed, by running number.</summary>
    Log,

    /// <summary>The buses and lines, by the first round for which they hold.</summary>
    Grids,

    /// <summary>A round's flows and bus prices, by round.</summary>
    Flows,

    /// <summary>The summaries of the plan in force, by the round that made it.</summary>
    Plans,

    /// <summary>The set points of the plan in force, by round.</summary>
    PlannedReadings,

    /// <summary>The flows and bus prices of the plan in force, by round.</summary>
    PlannedFlows,

    /// <summary>The market as it was created, in entry 0, and then its changes, by the revision that stored them.</summary>
    Journal,
}

/// <param name="Instance">The key of the market's entries. It is never used again after the market is deleted.</param>
/// <param name="Running">Apart from the data, so that running markets can be found without decoding any.</param>
public sealed record MarketHead(string Name, long Instance, long Revision, bool Running, byte[] Data);

public readonly record struct Entry(long Number, byte[] Data);

/// <summary>Entries <paramref name="From"/> to <paramref name="Until"/> − 1 of one kind, in order of number.</summary>
public sealed record EntryRange(long Instance, RecordKind Kind, long From = 0, long Until = long.MaxValue)
{
    /// <summary>Only entries whose number is a multiple of this.</summary>
    public int Stride { get; init; } = 1;

    public int Limit { get; init; } = int.MaxValue;

    /// <summary>Highest number first; the limit then keeps the highest.</summary>
    public bool Descending { get; init; }
}

/// <summary>One transaction: the new head, then the removals, then the entries to add or replace (each at most once).</summary>
public sealed record MarketWrite(MarketHead Head)
{
    /// <summary>The revision that it was made from.</summary>
    public long Follows { get; init; } = Head.Revision - 1;

    public List<(RecordKind Kind, long From, long Until)> Removals { get; } = [];

    public List<(RecordKind Kind, Entry Entry)> Puts { get; } = [];
}

/// <summary>The database can't be reached or written. The message says why in plain words, and holds no secret.</summary>
public sealed class StorageUnavailableException(string message, Exception? cause = null) : Exception(message, cause);
