using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace TransactiveOrleans.Storage.Sqlite;

/// <summary>Keeps markets in the file <c>transactive.db</c> of a folder that one process has to itself.</summary>
public sealed class SqliteMarketStore : SqlMarketStore, IAsyncDisposable
{
    private const int MostReaders = 8;

    private readonly DataFolder _folder;
    private readonly ConcurrentStack<SqliteSession> _idleReaders = new();
    private readonly SemaphoreSlim _readerTurns = new(MostReaders);
    private volatile bool _closed;

    private SqliteMarketStore(DataFolder folder, SqliteWriter writer)
        : base(prefix: "")
    {
        _folder = folder;
        Writer = writer;
    }

    public string Path => _folder.DatabasePath;

    internal SqliteWriter Writer { get; }

    /// <summary>Opens the folder's database, creating or upgrading it as needed.</summary>
    /// <exception cref="StorageUnavailableException">It is in use, newer than this release, not ours, or can't be written.</exception>
    public static SqliteMarketStore Open(string folder) => Open(folder, SqliteSchema.Migrations);

    public override Task Delete(long instance) => Writer.Commit(session =>
    {
        session.Execute("DELETE FROM markets WHERE instance = $1", instance);
        foreach (var kind in Enum.GetValues<RecordKind>())
        {
            session.Execute($"DELETE FROM {TableOf(kind)} WHERE instance = $1", instance);
        }

        Writer.Shrink();
        return true;
    });

    public override async Task<IReadOnlyList<Entry>> ReadSlices(EntryRange range, int[] offsets, int length) =>
        await WithReader(session => session.Query(Select(range, "rowid"), Arguments(range), row =>
        {
            // The query is still open, so the data is of the same moment as the row.
            using var data = session.OpenData(TableOf(range.Kind), row.GetInt64(1));
            var slices = new byte[offsets.Length * length];
            for (var i = 0; i < offsets.Length; i++)
            {
                data.Position = offsets[i];
                data.ReadExactly(slices, i * length, length);
            }

            return new Entry(row.GetInt64(0), slices);
        }));

    public override Task<bool> ClaimFirstStart() => Writer.Commit(session => session.Execute("DELETE FROM first_start") > 0);

    /// <summary>Finishes the calls under way, and leaves the whole database in its one file.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _closed, true))
        {
            return;
        }

        for (var i = 0; i < MostReaders; i++)
        {
            await _readerTurns.WaitAsync();
        }

        while (_idleReaders.TryPop(out var reader))
        {
            reader.Dispose();
        }

        // Reads that still wait for a turn get one, and find the store closed.
        _readerTurns.Release(MostReaders);
        await Task.Run(Writer.Dispose);
        _folder.Dispose();
    }

    internal static SqliteMarketStore Open(string folder, Migrations migrations)
    {
        var claimed = DataFolder.Claim(folder);
        SqliteSession? session = null;
        try
        {
            session = new SqliteSession(claimed.DatabasePath);
            SqliteSchema.Migrate(session, migrations);
            return new SqliteMarketStore(claimed, new SqliteWriter(session));
        }
        catch (Exception error)
        {
            session?.Dispose();
            claimed.Dispose();
            if (error is SqliteException fault)
            {
                throw SqliteFaults.Explain(fault, claimed.DatabasePath);
            }

            throw;
        }
    }

    private protected override Task<bool> Store(MarketWrite write, bool creating) => Writer.Commit(session =>
    {
        var head = write.Head;
        const string Insert =
            "INSERT INTO markets (name, instance, revision, running, data) VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING";
        const string Update =
            "UPDATE markets SET revision = $3, running = $4, data = $5 WHERE name = $1 AND instance = $2 AND revision = $6";
        object[] columns = [head.Name, head.Instance, head.Revision, head.Running, head.Data];
        if ((creating ? session.Execute(Insert, columns) : session.Execute(Update, [.. columns, write.Follows])) == 0)
        {
            return false;
        }

        foreach (var (kind, from, until) in write.Removals)
        {
            session.Execute(
                $"DELETE FROM {TableOf(kind)} WHERE instance = $1 AND number >= $2 AND number < $3", head.Instance, from, until);
        }

        foreach (var puts in write.Puts.GroupBy(put => put.Kind, put => put.Entry))
        {
            var sql = $"INSERT INTO {TableOf(puts.Key)} (instance, number, data) VALUES ($1, $2, $3) ON CONFLICT DO UPDATE SET data = excluded.data";
            foreach (var entry in puts)
            {
                session.Execute(sql, head.Instance, entry.Number, entry.Data);
            }
        }

        return true;
    });

    private protected override Task<List<T>> Query<T>(string sql, object[] arguments, Func<DbDataReader, T> read) =>
        WithReader(session => session.Query(sql, arguments, read));

    /// <summary>Readers have connections of their own, and see the last commit without waiting for the next.</summary>
    private Task<T> WithReader<T>(Func<SqliteSession, T> read) => Task.Run(async () =>
    {
        await _readerTurns.WaitAsync();
        SqliteSession? session = null;
        try
        {
            if (_closed)
            {
                throw new StorageUnavailableException("The server is stopping.");
            }

            session = _idleReaders.TryPop(out var idle) ? idle : new SqliteSession(Path);
            return read(session);
        }
        catch (SqliteException error)
        {
            throw SqliteFaults.Explain(error, Path);
        }
        finally
        {
            if (session is not null)
            {
                _idleReaders.Push(session);
            }

            _readerTurns.Release();
        }
    });
}
