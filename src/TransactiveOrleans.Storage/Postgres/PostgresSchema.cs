using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Everything lives in the schema <c>transactive</c>. Its steps are the numbered SQL files beside this one.</summary>
internal static class PostgresSchema
{
    /// <summary>"TRNS": the advisory lock under which one process at a time migrates.</summary>
    public const long MigrationLock = 0x54524E53;

    public static Migrations Migrations { get; } = new(Step("001-markets-and-silos.sql"), Step("002-plans-and-lines.sql"));

    /// <summary>Brings a database up to date, all steps or none. Returns how many it took.</summary>
    public static async Task<int> Migrate(PostgresDatabase database, Migrations migrations)
    {
        await using var connection = await database.Pools.Markets.OpenConnectionAsync();
        var found = await Version(connection, database.Name);
        if (migrations.After(found, database.Name).Length == 0)
        {
            return 0;
        }

        if (found > 0)
        {
            // A silo that appears meanwhile with the new schema is of this release.
            await RunningSilos.RefuseAny(
                database, "'an earlier release'", $"(SELECT version FROM transactive.schema_version) < {migrations.Latest}");
        }

        // Waiting for the lock is safe: the server ends a session that goes quiet inside a transaction.
        await using var transaction = await connection.BeginTransactionAsync(System.Data.IsolationLevel.ReadCommitted);
        await Run(connection, $"SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock({MigrationLock})");
        var version = await Version(connection, database.Name);
        foreach (var step in migrations.After(version, database.Name))
        {
            await Run(connection, step);
        }

        await Run(connection, $"UPDATE transactive.schema_version SET version = {migrations.Latest}");
        await transaction.CommitAsync();
        return migrations.Latest - version;
    }

    private static async Task<int> Version(NpgsqlConnection connection, string database)
    {
        const string Tables = "SELECT array(SELECT tablename::text FROM pg_tables WHERE schemaname = 'transactive')";
        return await Run(connection, Tables) switch
        {
            string[] and [] => 0,
            string[] tables when tables.Contains("schema_version")
                && await Run(connection, "SELECT version FROM transactive.schema_version") is int version =>
                version,
            _ => throw new StorageUnavailableException(
                $"{database} has a schema 'transactive' that this program did not make. It was left as it is; use another database."),
        };
    }

    private static async Task<object?> Run(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    private static string Step(string name)
    {
        using var reader = new StreamReader(typeof(PostgresSchema).Assembly.GetManifestResourceStream(typeof(PostgresSchema), name)!);
        return reader.ReadToEnd();
    }
}
