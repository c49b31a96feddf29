using System.Data.Common;
using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>One process's connections to the PostgreSQL database that a cluster shares.</summary>
/// <remarks>
/// Storing a million agents rightly takes long, so a time limit can't tell slow from hung. While a call is slow, the
/// server is asked a trivial question on another connection, and the call is given up only if that goes unanswered too.
/// Of several servers it uses the one that takes writes, and looks for that one again after any fault.
/// </remarks>
public sealed class PostgresDatabase : IAsyncDisposable
{
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Silent = TimeSpan.FromSeconds(4);

    /// <summary>A process's first connection is slow, and giving up on it ends the process.</summary>
    private static readonly TimeSpan SilentAtStart = TimeSpan.FromSeconds(15);

    private readonly Lock _lock = new();
    private readonly NpgsqlConnectionStringBuilder[] _servers;
    private volatile PostgresPools _pools;
    private TimeSpan _patience = SilentAtStart;
    private Task _ping = Task.CompletedTask;
    private Task _search = Task.CompletedTask;

    private PostgresDatabase(NpgsqlConnectionStringBuilder[] servers)
    {
        var addresses = string.Join(", ", servers.Select(server => $"{server.Host}:{server.Port}"));
        Name = $"The PostgreSQL database '{servers[0].Database ?? servers[0].Username}' at {addresses}";
        _servers = servers;
        _pools = new PostgresPools(servers[0]);
    }

    /// <summary>What to call it in a message. It holds no secret.</summary>
    public string Name { get; }

    internal PostgresPools Pools => _pools;

    /// <summary>Connects, and creates or upgrades the schema as needed.</summary>
    /// <param name="connection">In Npgsql's form or either of libpq's.</param>
    /// <exception cref="FormatException">The connection can't be read.</exception>
    /// <exception cref="StorageUnavailableException">
    /// The database is away, refuses the login, or belongs to another release.
    /// </exception>
    public static Task<PostgresDatabase> Open(string connection) => Open(connection, PostgresSchema.Migrations);

    public ValueTask DisposeAsync() => _pools.DisposeAsync();

    internal static async Task<PostgresDatabase> Open(string connection, Migrations migrations)
    {
        var database = new PostgresDatabase(PostgresConnectionString.Parse(connection));
        try
        {
            await database.FindPrimary();
            await database.Watch(() => PostgresSchema.Migrate(database, migrations));
            database._patience = Silent;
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

    private async Task<T> Watch<T>(Func<Task<T>> call)
    {
        var pools = _pools;
        var work = Task.Run(call);
        try
        {
            while (!await EndsWithin(work, Slow))
            {
                // The server that answers now is not the one that this call waits for.
                if (pools != _pools)
                {
                    throw new TimeoutException();
                }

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
            lock (_lock)
            {
                _search = _search.IsCompleted ? Task.Run(FindPrimary) : _search;
                _search.Ignore();
            }

            throw PostgresFaults.Explain(error, Name);
        }
    }

    private async Task FindPrimary()
    {
        try
        {
            var primary = _servers.Length == 1 ? _servers[0] : await PostgresPrimary.Find(_servers, _patience);
            if (primary != _pools.Server)
            {
                await Replace(_pools, primary);
            }
        }
        catch (Exception error) when (PostgresFaults.IsFault(error))
        {
            throw PostgresFaults.Explain(error, Name);
        }
    }

    /// <summary>Does nothing if those pools have been replaced already.</summary>
    private ValueTask Replace(PostgresPools old, NpgsqlConnectionStringBuilder server)
    {
        lock (_lock)
        {
            if (_pools != old)
            {
                return default;
            }

            _pools = new PostgresPools(server);
        }

        return old.DisposeAsync();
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
                _ping = Task.Run(Ask);
                _ping.Ignore();
            }

            return _ping;
        }
    }

    private async Task Ask()
    {
        var pools = _pools;
        var answer = pools.Control.CreateCommand("SELECT 1").ExecuteNonQueryAsync();
        try
        {
            await answer.WaitAsync(_patience);
        }
        catch (TimeoutException)
        {
            // Connections to a server that was lost without a word stay stuck for many minutes, and its successor needs new ones.
            answer.Ignore();
            await Replace(pools, pools.Server);
            throw;
        }
    }
}
