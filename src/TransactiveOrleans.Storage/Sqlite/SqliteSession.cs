using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace TransactiveOrleans.Storage.Sqlite;

/// <summary>One connection and its prepared statements, for one thread at a time. Arguments fill $1, $2 and so on.</summary>
internal sealed class SqliteSession : IDisposable
{
    private const int SecondsToWaitForLock = 3;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    public SqliteSession(string path)
    {
        Path = path;
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = SecondsToWaitForLock };
        _connection = new SqliteConnection(settings.ConnectionString);
        _connection.Open();
    }

    public string Path { get; }

    /// <summary>Runs statements that are used once.</summary>
    public void Script(string sql)
    {
        using var command = new SqliteCommand(sql, _connection);
        using var rows = command.ExecuteReader();
        while (rows.Read() || rows.NextResult())
        {
            // Some pragmas do a part of their work for each row that is read.
        }
    }

    /// <summary>Returns how many rows it changed.</summary>
    public int Execute(string sql, params ReadOnlySpan<object> arguments)
    {
        var command = Command(sql, arguments);
        try
        {
            return command.ExecuteNonQuery();
        }
        finally
        {
            // The statement is kept, and would keep the last record that it wrote, which may be many megabytes.
            for (var i = 0; i < arguments.Length; i++)
            {
                command.Parameters[i].Value = null;
            }
        }
    }

    public long Number(string sql) => Query(sql, [], row => row.GetInt64(0))[0];

    public List<T> Query<T>(string sql, object[] arguments, Func<DbDataReader, T> read)
    {
        using var rows = Command(sql, arguments).ExecuteReader();
        var found = new List<T>();
        while (rows.Read())
        {
            found.Add(read(rows));
        }

        return found;
    }

    /// <summary>Opens an entry's data for reading in parts.</summary>
    public Stream OpenData(string table, long rowId) => new SqliteBlob(_connection, table, "data", rowId, readOnly: true);

    public void InTransaction(Action work)
    {
        Execute("BEGIN IMMEDIATE");
        try
        {
            work();
            Execute("COMMIT");
        }
        finally
        {
            // After some errors, a full disk among them, SQLite has already rolled back.
            if (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    public void Dispose()
    {
        foreach (var command in _prepared.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private SqliteCommand Command(string sql, ReadOnlySpan<object> arguments)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            command = _prepared[sql] = new SqliteCommand(sql, _connection);
            for (var i = 1; i <= arguments.Length; i++)
            {
                command.Parameters.AddWithValue($"${i}", null);
            }
        }

        for (var i = 0; i < arguments.Length; i++)
        {
            command.Parameters[i].Value = arguments[i];
        }

        return command;
    }
}
