using System.Data.Common;

namespace TransactiveOrleans.Storage;

/// <summary>
/// What SQLite and PostgreSQL do alike. Both keep the heads in a table <c>markets</c>, and each kind in a table of
/// its own with the columns <c>instance</c>, <c>number</c> and <c>data</c>.
/// </summary>
public abstract class SqlMarketStore : IMarketStore
{
    private readonly string _prefix;
    private readonly string _heads;

    /// <param name="prefix">What goes before a table's name.</param>
    private protected SqlMarketStore(string prefix)
    {
        _prefix = prefix;
        _heads = $"SELECT name, instance, revision, running, data FROM {prefix}markets";
    }

    public async Task<IReadOnlyList<MarketHead>> List()
    {
        var heads = await Query(_heads, [], ReadHead);

        // Sorted here, because a database's order of text depends on its locale.
        heads.Sort((x, y) => string.CompareOrdinal(x.Name, y.Name));
        return heads;
    }

    public async Task<MarketHead?> Find(string name) => (await Query($"{_heads} WHERE name = $1", [name], ReadHead)).SingleOrDefault();

    public Task<bool> Create(MarketWrite write) => Store(write, creating: true);

    public Task<bool> Write(MarketWrite write) => Store(write, creating: false);

    public abstract Task Delete(long instance);

    public Task<IReadOnlyList<Entry>> Read(EntryRange range) => ReadEntries(range, "data");

    public abstract Task<IReadOnlyList<Entry>> ReadSlices(EntryRange range, int[] offsets, int length);

    /// <summary>
    /// True once in a database's life, for one caller among all its processes.
    /// A start that fails before it asks leaves the claim to the next.
    /// </summary>
    public abstract Task<bool> ClaimFirstStart();

    /// <summary>The names are stored, so they do not follow a renaming of <see cref="RecordKind"/>.</summary>
    private protected static string TableOf(RecordKind kind) => kind switch
    {
        RecordKind.Agents => "agents",
        RecordKind.Network => "network",
        RecordKind.Profiles => "profiles",
        RecordKind.Script => "script",
        RecordKind.Rounds => "rounds",
        RecordKind.Readings => "readings",
        RecordKind.Rosters => "rosters",
        RecordKind.Ledger => "ledger",
        RecordKind.Log => "log",
        RecordKind.Grids => "grids",
        RecordKind.Flows => "flows",
        RecordKind.Plans => "plans",
        RecordKind.PlannedReadings => "planned_readings",
        RecordKind.PlannedFlows => "planned_flows",
        RecordKind.Journal => "journal",
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    private protected static object[] Arguments(EntryRange range) =>
        [range.Instance, range.From, range.Until, (long)range.Stride, (long)range.Limit];

    private protected abstract Task<bool> Store(MarketWrite write, bool creating);

    private protected abstract Task<List<T>> Query<T>(string sql, object[] arguments, Func<DbDataReader, T> read);

    /// <summary>Selects each entry's number and one more column. It takes <see cref="Arguments"/> as $1 to $5.</summary>
    private protected string Select(EntryRange range, string column) =>
        $"""
        SELECT number, {column} FROM {_prefix}{TableOf(range.Kind)}
        WHERE instance = $1 AND number >= $2 AND number < $3 AND {(range.Stride == 1 ? "$4 = 1" : "number % $4 = 0")}
        ORDER BY number {(range.Descending ? "DESC" : "ASC")} LIMIT $5
        """;

    /// <param name="data">An expression for the bytes to return.</param>
    /// <param name="more">Its arguments, from $6 on.</param>
    private protected async Task<IReadOnlyList<Entry>> ReadEntries(EntryRange range, string data, params object[] more) =>
        await Query(Select(range, data), [.. Arguments(range), .. more], row =>
            new Entry(row.GetInt64(0), row.GetFieldValue<byte[]>(1)));

    private static MarketHead ReadHead(DbDataReader row) =>
        new(row.GetString(0), row.GetInt64(1), row.GetInt64(2), row.GetBoolean(3), row.GetFieldValue<byte[]>(4));
}
