using System.Data.Common;
using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>One process's connections to the PostgreSQL database that a cluster shares.</summary>
/// <remarks>
/// Storing a million agents rightly takes long, so a time limit can't tell slow from hung. While a call is slow, the
/// server is asked a trivial question on another connection, and the call is given up only if that goes unanswered too.
/// </remarks>
public sealed class PostgresDatabase : IAsyncDisposable
{
    private const string SessionSetup = """
        SELECT set_config('lock_timeout', '5s', false), set_config('idle_in_transaction_session_timeout', '4s', false),
            CASE WHEN current_setting('synchronous_commit') = 'off' THEN set_config('synchronous_commit', 'on', false) END
        """;

    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Silent = TimeSpan.FromSeconds(4);

    private readonly Lock _lock = new();
    private Task _ping = Task.CompletedTask;

    private PostgresDatabase(NpgsqlConnectionStringBuilder settings)
    {
        Name = $"The PostgreSQL database '{settings.Database ?? settings.Username}' at {settings.Host}:{settings.Port}";
        var connections = settings.ShouldSerialize("Maximum Pool Size") ? settings.MaxPoolSize : 10;
        Markets = Pool(settings, connections);
        Control = Pool(settings, 3);
    }

    /// <summary>What to call it in a message. It holds no secret.</summary>
    public string Name { get; }

    internal NpgsqlDataSource Markets { get; }

    /// <summary>For membership and pings, which must never queue behind markets.</summary>
    internal NpgsqlDataSource Control { get; }

    /// <summary>Connects, and creates or upgrades the schema as needed.</summary>
    /// <param name="connection">An Npgsql connection string or a postgres:// URL.</param>
    /// <exception cref="FormatException">The connection can't be read.</exception>
    /// <exception cref="StorageUnavailableException">The database is away, refuses the login, or is newer than this release.</exception>
    public static Task<PostgresDatabase> Open(string connection) => Open(connection, PostgresSchema.Migrations);

    public async ValueTask DisposeAsync()
    {
        await Markets.DisposeAsync();
        await Control.DisposeAsync();
    }

    internal static async Task<PostgresDatabase> Open(string connection, Migrations migrations)
    {
        var database = new PostgresDatabase(PostgresConnectionString.Parse(connection));
        try
        {
            await database.Watch(() => PostgresSchema.Migrate(database, migrations));
            return database;
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs one statement, which is a transaction of its own. Arguments fill $1, $2 and so on.</summary>
    internal Task<List<T>> Query<T>(NpgsqlDataSource pool, string sql, object[] arguments, Func<DbDataReader, T> read) => Watch(async () =>
    {
        await using var command = pool.CreateCommand(sql);
        foreach (var argument in arguments)
        {
            command.Parameters.Add(new NpgsqlParameter { Value = argument });
        }

        await using var rows = await command.ExecuteReaderAsync();
        var found = new List<T>();
        while (await rows.ReadAsync())
        {
            found.Add(read(rows));
        }

        // A commit that fails is reported after the rows.
        await rows.NextResultAsync();
        return found;
    });

    private static NpgsqlDataSource Pool(NpgsqlConnectionStringBuilder given, int size)
    {
        var builder = new NpgsqlSlimDataSourceBuilder(given.ConnectionString);
        var settings = builder.ConnectionStringBuilder;
        settings.ApplicationName ??= "transactive";
        settings.Pooling = true;
        settings.MinPoolSize = 0;
        settings.MaxPoolSize = size;
        settings.CommandTimeout = 600;
        settings.NoResetOnClose = true;
        settings.MaxAutoPrepare = 64;
        settings.TcpKeepAliveTime = 5;
        settings.TcpKeepAliveInterval = 1;
        if (!given.ShouldSerialize("GSS Encryption Mode"))
        {
            // Trying it prints a complaint on every machine that has no Kerberos library.
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        builder.EnableArrays().EnableTransportSecurity().EnableIntegratedSecurity().ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        builder.UsePhysicalConnectionInitializer(_ => throw new NotSupportedException("Connections are opened asynchronously."), async connection =>
        {
            await using var command = new NpgsqlCommand(SessionSetup, connection);
            await command.ExecuteNonQueryAsync();
        });
        return builder.Build();
    }

    private async Task<T> Watch<T>(Func<Task<T>> call)
    {
        var work = Task.Run(call);
        try
        {
            while (!await EndsWithin(work, Slow))
            {
                var ping = Ping();
                await Task.WhenAny(work, ping).ConfigureAwait(false);
                if (!work.IsCompleted)
                {
                    await ping.ConfigureAwait(false);
                }
            }

            return await work.ConfigureAwait(false);
        }
        catch (Exception error) when (PostgresFaults.IsFault(error))
        {
            // A call that is given up is left to end by itself: to cancel it, Npgsql would wait for the server that hangs.
            work.Ignore();
            throw PostgresFaults.Explain(error, Name);
        }
    }

    private static async Task<bool> EndsWithin(Task work, TimeSpan limit)
    {
        await work.WaitAsync(limit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return work.IsCompleted;
    }

    /// <summary>All slow calls share one question.</summary>
    private Task Ping()
    {
        lock (_lock)
        {
            if (_ping.IsCompleted)
            {
                _ping = Task.Run(Ask).WaitAsync(Silent);
                _ping.Ignore();
            }

            return _ping;
        }

        async Task Ask()
        {
            await using var command = Control.CreateCommand("SELECT 1");
            await command.ExecuteNonQueryAsync();
        }
    }
}
