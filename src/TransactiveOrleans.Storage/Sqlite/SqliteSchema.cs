namespace TransactiveOrleans.Storage.Sqlite;

internal static class SqliteSchema
{
    /// <summary>"TRNS", in the file's header, tells our database from any other.</summary>
    private const long ApplicationId = 0x54524E53;

    public static Migrations Migrations { get; } = new(
        """
        CREATE TABLE markets (
            instance INTEGER PRIMARY KEY,
            name TEXT NOT NULL UNIQUE,
            revision INTEGER NOT NULL,
            running INTEGER NOT NULL,
            data BLOB NOT NULL);
        CREATE TABLE first_start (unclaimed INTEGER NOT NULL);
        INSERT INTO first_start VALUES (1);
        """
        + Tables("agents", "network", "profiles", "script", "rounds", "readings", "rosters", "ledger", "log"),
        Tables("grids", "flows", "plans", "planned_readings", "planned_flows", "journal"));

    /// <summary>Brings a database up to date, all steps or none. One that is refused is not written to.</summary>
    public static void Migrate(SqliteSession session, Migrations migrations)
    {
        var empty = session.Number("SELECT count(*) FROM sqlite_schema") == 0;
        if (!empty && session.Number("PRAGMA application_id") != ApplicationId)
        {
            throw SqliteFaults.Foreign(session.Path);
        }

        var steps = migrations.After(empty ? 0 : session.Number("PRAGMA user_version"), session.Path);
        if (empty)
        {
            // Set points are long runs of bytes, which large pages write with fewer calls; a small market's round touches
            // about eight pages whatever their size. The page map that auto_vacuum keeps lets a read skip into a long entry.
            session.Script("PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL;");
        }

        session.Script("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;");
        if (steps.Length > 0)
        {
            var stamp = $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {migrations.Latest};";
            session.InTransaction(() => session.Script(string.Concat(steps) + stamp));
        }
    }

    private static string Tables(params string[] names) => string.Concat(names.Select(table =>
        $"CREATE TABLE {table} (instance INTEGER NOT NULL, number INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (instance, number));"));
}
