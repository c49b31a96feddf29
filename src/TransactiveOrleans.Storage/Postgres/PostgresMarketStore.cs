using System.Data.Common;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Keeps markets in PostgreSQL, for any number of silos. Each call is one statement and one round trip.</summary>
public sealed class PostgresMarketStore(PostgresDatabase database) : SqlMarketStore(prefix: "transactive.")
{
    // Fetching one slice of a long value costs about as much as fetching 8 KB of it in a row. Where the slices are closer
    // than that, || fetches the value once; OFFSET 0 keeps the planner from doing so for every slice.
    private const string Slices = """
        (SELECT coalesce(string_agg(substring(source.bytes FROM slice.start + 1 FOR $7), ''::bytea ORDER BY slice.place), ''::bytea)
         FROM (SELECT CASE WHEN octet_length(data) < 8192::bigint * cardinality($6) THEN data || ''::bytea ELSE data END AS bytes OFFSET 0) AS source,
              unnest($6) WITH ORDINALITY AS slice (start, place))
        """;

    public override Task Delete(long instance) =>
        Query("CALL transactive.delete_market($1, $2)", [instance, Enum.GetValues<RecordKind>().Select(TableOf).ToArray()], _ => true);

    public override Task<IReadOnlyList<Entry>> ReadSlices(EntryRange range, int[] offsets, int length) =>
        ReadEntries(range, Slices, offsets, length);

    public override async Task<bool> ClaimFirstStart() =>
        (await Query("DELETE FROM transactive.first_start RETURNING true", [], _ => true)).Count > 0;

    private protected override async Task<bool> Store(MarketWrite write, bool creating)
    {
        var head = write.Head;
        var kinds = write.Puts.ToLookup(put => put.Kind, put => put.Entry);
        var entries = kinds.SelectMany(kind => kind);
        object[] arguments =
        [
            creating,
            write.Follows,
            head.Name,
            head.Instance,
            head.Revision,
            head.Running,
            head.Data,
            write.Removals.Select(removal => TableOf(removal.Kind)).ToArray(),
            write.Removals.Select(removal => removal.From).ToArray(),
            write.Removals.Select(removal => removal.Until).ToArray(),
            kinds.Select(kind => TableOf(kind.Key)).ToArray(),
            kinds.Select(kind => kind.Count()).ToArray(),
            entries.Select(entry => entry.Number).ToArray(),
            entries.Select(entry => entry.Data).ToArray(),
        ];
        const string Call = "CALL transactive.write_market($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)";
        return (await Query(Call, arguments, row => row.GetBoolean(0))).Single();
    }

    private protected override Task<List<T>> Query<T>(string sql, object[] arguments, Func<DbDataReader, T> read) =>
        database.Query(database.Pools.Markets, sql, arguments, read);
}
