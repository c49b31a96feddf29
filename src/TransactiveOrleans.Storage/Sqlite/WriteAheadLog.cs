using Microsoft.Data.Sqlite;

namespace TransactiveOrleans.Storage.Sqlite;

/// <summary>
/// Copies the write-ahead log into the database on a thread of its own, so that no commit waits for that, and keeps the log short.
/// </summary>
/// <remarks>
/// SQLite starts the log afresh only when a write finds all of it copied. Under steady writes a copier in the background
/// never quite catches up, so once the log is too long the writer copies the little that is left, between two commits.
/// </remarks>
internal sealed class WriteAheadLog : IDisposable
{
    public const long MostBytes = 64 * 1024 * 1024;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly SqliteSession _writer;
    private readonly SqliteSession _copier;
    private readonly FileInfo _file;
    private readonly Thread _thread;
    private readonly Lock _copying = new();
    private readonly AutoResetEvent _written = new(false);
    private readonly ManualResetEventSlim _closing = new();
    private long _nextRestart;

    public WriteAheadLog(SqliteSession writer)
    {
        writer.Script($"PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = {MostBytes}; PRAGMA busy_timeout = 100;");
        _writer = writer;
        _copier = new SqliteSession(writer.Path);
        _copier.Script("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;");
        _file = new FileInfo(writer.Path + "-wal");
        _thread = new Thread(Run) { IsBackground = true, Name = "SQLite checkpoints" };
        _thread.Start();
    }

    /// <summary>For the writer's thread, once the commit has been acknowledged.</summary>
    public void AfterCommit()
    {
        _file.Refresh();
        if (_file.Exists && _file.Length > MostBytes && Environment.TickCount64 >= _nextRestart && !Checkpoint(_writer, "RESTART"))
        {
            // A long read, such as a backup, still needs the log. Waiting for it after every commit would slow the markets.
            _nextRestart = Environment.TickCount64 + 1_000;
        }

        _written.Set();
    }

    public void Dispose()
    {
        _closing.Set();
        _written.Set();
        _thread.Join();
        _copier.Dispose();
        _written.Dispose();
        _closing.Dispose();
    }

    private void Run()
    {
        while (!_closing.Wait(Pause) && _written.WaitOne())
        {
            Checkpoint(_copier, "PASSIVE");
        }
    }

    private bool Checkpoint(SqliteSession session, string mode)
    {
        lock (_copying)
        {
            try
            {
                return session.Number($"PRAGMA wal_checkpoint({mode})") == 0;
            }
            catch (SqliteException)
            {
                // The log still holds everything. If the disk is full, the next commit says so.
                return false;
            }
        }
    }
}
