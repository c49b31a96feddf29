using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace TransactiveOrleans.Storage.Sqlite;

/// <summary>Puts SQLite's errors in plain words.</summary>
internal static class SqliteFaults
{
    public static StorageUnavailableException Foreign(string path, Exception? cause = null) =>
        new($"{path} is not a Transactive Orleans database. It was left as it is; move it away, or choose another folder with --data.", cause);

    public static bool IsLocked(Exception error) => error is SqliteException { SqliteErrorCode: SQLITE_BUSY or SQLITE_LOCKED };

    public static StorageUnavailableException Explain(SqliteException error, string path) => error.SqliteErrorCode switch
    {
        SQLITE_NOTADB => Foreign(path, error),
        SQLITE_FULL => new($"The disk that holds {path} is full. What was stored before is safe; free some space to carry on.", error),
        SQLITE_IOERR => new($"The disk that holds {path} is full or failing. Free some space, or check the disk.", error),
        SQLITE_BUSY or SQLITE_LOCKED => new($"Another program has locked {path}. Close it to carry on.", error),
        SQLITE_CORRUPT => new($"{path} is damaged. Keep a copy of its folder, and restore a backup.", error),
        SQLITE_READONLY or SQLITE_CANTOPEN or SQLITE_PERM =>
            new($"{path} can't be opened for writing. Check its permissions and its folder's.", error),
        _ => new($"{path} can't be used: {error.Message}", error),
    };
}
