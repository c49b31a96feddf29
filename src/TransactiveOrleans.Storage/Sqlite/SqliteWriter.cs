using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace TransactiveOrleans.Storage.Sqlite;

/// <summary>
/// The one thread that writes. All that arrives while it commits goes into its next transaction,
/// so many markets share one flush to disk.
/// </summary>
internal sealed class SqliteWriter : IDisposable
{
    private readonly BlockingCollection<Job> _jobs = [];
    private readonly SqliteSession _session;
    private readonly WriteAheadLog _log;
    private readonly Thread _thread;
    private volatile bool _shrinking;

    public SqliteWriter(SqliteSession session)
    {
        // A cache that holds a whole round (16 MB: some 400,000 agents) writes each of its pages once.
        session.Script("PRAGMA cache_size = -16384; PRAGMA secure_delete = OFF;");
        _session = session;
        _log = new WriteAheadLog(session);
        _thread = new Thread(Run) { IsBackground = true, Name = "SQLite writer" };
        _thread.Start();
    }

    /// <summary>Does some work in a transaction, and gives its answer once that is on disk. The work may be run twice.</summary>
    public Task<bool> Commit(Func<SqliteSession, bool> work)
    {
        var job = new Job(work);
        try
        {
            _jobs.Add(job);
        }
        catch (InvalidOperationException)
        {
            job.Done.SetException(new StorageUnavailableException("The server is stopping."));
        }

        return job.Done.Task;
    }

    /// <summary>Gives free pages back to the file system, in small steps between commits.</summary>
    public void Shrink() => _shrinking = true;

    public void Dispose()
    {
        _jobs.CompleteAdding();
        _thread.Join();
        _log.Dispose();
        _session.Dispose();
    }

    private void Run()
    {
        while (!_jobs.IsCompleted)
        {
            var group = new List<Job>();
            while (_jobs.TryTake(out var job, group.Count > 0 || _shrinking ? 0 : Timeout.Infinite))
            {
                group.Add(job);
            }

            if (group.Count > 0)
            {
                CommitGroup(group);
            }
            else if (_shrinking)
            {
                _shrinking = ShrinkStep();
            }

            _log.AfterCommit();
        }
    }

    private void CommitGroup(List<Job> group)
    {
        try
        {
            _session.InTransaction(() => group.ForEach(job => job.Answer = job.Work(_session)));
            group.ForEach(job => job.Done.SetResult(job.Answer));
        }
        catch (Exception error) when (group.Count > 1 && !SqliteFaults.IsLocked(error))
        {
            // One write that is too large for the disk must not fail the others.
            group.ForEach(job => CommitGroup([job]));
        }
        catch (Exception error)
        {
            group.ForEach(job =>
                job.Done.SetException(error is SqliteException fault ? SqliteFaults.Explain(fault, _session.Path) : error));
        }
    }

    /// <summary>Returns whether there is more to give back.</summary>
    private bool ShrinkStep()
    {
        try
        {
            _session.Script("PRAGMA incremental_vacuum(256)");
            return _session.Number("PRAGMA freelist_count") > 0;
        }
        catch (SqliteException)
        {
            // Later writes use the free pages anyway.
            return false;
        }
    }

    private sealed class Job(Func<SqliteSession, bool> work)
    {
        public Func<SqliteSession, bool> Work => work;

        public bool Answer { get; set; }

        public TaskCompletionSource<bool> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
