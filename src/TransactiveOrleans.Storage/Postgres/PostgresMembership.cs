using System.Data.Common;
using System.Globalization;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Orleans' membership table. A database holds one cluster.</summary>
/// <remarks>
/// A change is one statement: it raises the table's version if that is still the one that the caller read, and touches
/// the silo's row only if it did. Of two changes made from one version, the second waits for the first and then finds nothing to raise.
/// </remarks>
public sealed class PostgresMembership(PostgresDatabase database) : IMembershipTable
{
    private const string Select = """
        SELECT m.version, s.version, address, status, name, host, gateway_port, started_at, alive_at, suspected_by, suspected_at
        FROM transactive.membership AS m LEFT JOIN transactive.silos AS s ON written_in = s.tableoid AND $1 IN ('', address)
        """;

    // The caller's copy of the heartbeat may be older than the stored one.
    private const string Update = """
        WITH raised AS (
            UPDATE transactive.membership SET version = $2
            WHERE version::text = $1 AND EXISTS (SELECT FROM transactive.silos WHERE address = $3 AND version::text = $12)
            RETURNING version)
        UPDATE transactive.silos
        SET version = raised.version, status = $4, name = $5, host = $6, gateway_port = $7, started_at = $8,
            alive_at = greatest(alive_at, $9), heard_at = CASE WHEN $9 > alive_at THEN now() ELSE heard_at END,
            suspected_by = $10, suspected_at = $11
        FROM raised WHERE address = $3
        RETURNING true
        """;

    private static readonly string Insert = $"""
        WITH raised AS (
            UPDATE transactive.membership SET version = $2
            WHERE version::text = $1 AND NOT EXISTS (SELECT FROM transactive.silos WHERE address = $3)
            RETURNING version)
        INSERT INTO transactive.silos (version, address, status, name, host, gateway_port, started_at, alive_at, suspected_by, suspected_at, written_in, release)
        SELECT version, $3, $4, $5, $6, $7, $8, $9, $10, $11, 'transactive.silos'::regclass, '{RunningSilos.ThisRelease}' FROM raised
        RETURNING true
        """;

    /// <summary>Opening the database has made the tables.</summary>
    public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

    public Task<MembershipTableData> ReadAll() => Read("");

    public Task<MembershipTableData> ReadRow(SiloAddress key) => Read(key.ToParsableString());

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => Change(Insert, Arguments(entry, tableVersion));

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        Change(Update, [.. Arguments(entry, tableVersion), etag]);

    public Task UpdateIAmAlive(MembershipEntry entry) => Change(
        "UPDATE transactive.silos SET alive_at = $2, heard_at = now() WHERE address = $1",
        [entry.SiloAddress.ToParsableString(), Utc(entry.IAmAliveTime)]);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => Change(
        "DELETE FROM transactive.silos WHERE status = 'Dead' AND greatest(started_at, alive_at) < $1 AND $1 > ALL (suspected_at)",
        [beforeDate.UtcDateTime]);

    public Task DeleteMembershipTableEntries(string clusterId) => Change("DELETE FROM transactive.silos", []);

    /// <summary>
    /// The silos that are not dead, each with how long ago it last wrote its heartbeat. One clock, the database's, measures all.
    /// </summary>
    public async Task<Dictionary<SiloAddress, TimeSpan>> Silences()
    {
        var silences = await database.Query(
            database.Pools.Control,
            "SELECT address, now() - heard_at FROM transactive.silos WHERE status <> 'Dead' AND written_in = tableoid",
            [],
            row => KeyValuePair.Create(SiloAddress.FromParsableString(row.GetString(0)), row.GetFieldValue<TimeSpan>(1)));
        return new Dictionary<SiloAddress, TimeSpan>(silences);
    }

    /// <exception cref="StorageUnavailableException">A silo of another release is running.</exception>
    public Task RefuseOtherReleases() =>
        RunningSilos.RefuseAny(database, "'release ' || release", $"release <> '{RunningSilos.ThisRelease}'");

    internal Task<bool> RaiseVersion(TableVersion next) =>
        Change(
            "UPDATE transactive.membership SET version = $2 WHERE version::text = $1 RETURNING true",
            [next.VersionEtag, next.Version]);

    /// <summary>Rows from a dump are never read, but one that is left would stand in the way of its silo's own.</summary>
    internal Task DropRestoredRows() => Change("DELETE FROM transactive.silos WHERE written_in IS DISTINCT FROM tableoid", []);

    private static DateTime Utc(DateTime time) => DateTime.SpecifyKind(time, DateTimeKind.Utc);

    private static string Tag(int version) => version.ToString(CultureInfo.InvariantCulture);

    private static object[] Arguments(MembershipEntry entry, TableVersion version) =>
    [
        version.VersionEtag,
        version.Version,
        entry.SiloAddress.ToParsableString(),
        entry.Status.ToString(),
        entry.SiloName ?? "",
        entry.HostName ?? "",
        entry.ProxyPort,
        Utc(entry.StartTime),
        Utc(entry.IAmAliveTime),
        (entry.SuspectTimes ?? []).Select(vote => vote.Item1.ToParsableString()).ToArray(),
        (entry.SuspectTimes ?? []).Select(vote => Utc(vote.Item2)).ToArray(),
    ];

    private static Tuple<MembershipEntry, string> ReadMember(DbDataReader row)
    {
        var voters = row.GetFieldValue<string[]>(9).Select(SiloAddress.FromParsableString);
        var entry = new MembershipEntry
        {
            SiloAddress = SiloAddress.FromParsableString(row.GetString(2)),
            Status = Enum.Parse<SiloStatus>(row.GetString(3)),
            SiloName = row.GetString(4),
            HostName = row.GetString(5),
            ProxyPort = row.GetInt32(6),
            StartTime = row.GetDateTime(7),
            IAmAliveTime = row.GetDateTime(8),
            SuspectTimes = [.. voters.Zip(row.GetFieldValue<DateTime[]>(10), Tuple.Create)],
        };
        return Tuple.Create(entry, Tag(row.GetInt32(1)));
    }

    /// <param name="address">One silo's, or empty for all.</param>
    private async Task<MembershipTableData> Read(string address)
    {
        var rows = await database.Query(database.Pools.Control, Select, [address], row =>
            (Version: row.GetInt32(0), Member: row.IsDBNull(1) ? null : ReadMember(row)));
        var members = rows.Select(row => row.Member).OfType<Tuple<MembershipEntry, string>>();
        return new MembershipTableData([.. members], new TableVersion(rows[0].Version, Tag(rows[0].Version)));
    }

    private async Task<bool> Change(string sql, object[] arguments) =>
        (await database.Query(database.Pools.Control, sql, arguments, _ => true)).Count > 0;
}
