using System.Net.Sockets;
using System.Security.Authentication;
using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Puts PostgreSQL's errors in plain words.</summary>
internal static class PostgresFaults
{
    public static bool IsFault(Exception error) =>
        error is NpgsqlException or SocketException or IOException or TimeoutException or ObjectDisposedException;

    /// <param name="database">What people call the database, with no secret in it.</param>
    public static StorageUnavailableException Explain(Exception error, string database) => new($"{database} {Reason(error)}", error);

    private static string Reason(Exception error) => error switch
    {
        PostgresException refusal => Reason(refusal),
        { InnerException: AuthenticationException } =>
            "showed a certificate that is not trusted. Check SSL Mode and Root Certificate in the connection.",

        // Npgsql's own refusals, such as a password that is needed and missing, have no cause and name no secret.
        NpgsqlException { InnerException: null } => $"can't be used: {error.Message}",

        // One wording for refused, dropped and timed out: markets show it, and it should not flicker during one outage.
        _ => "does not answer. Check that it is running and can be reached.",
    };

    private static string Reason(PostgresException refusal) => refusal.SqlState switch
    {
        PostgresErrorCodes.InvalidPassword => "refused the user name or password.",
        PostgresErrorCodes.InvalidCatalogName =>
            "does not exist. Create it with createdb, or mend its name; the tables are made on first start.",
        PostgresErrorCodes.InsufficientPrivilege =>
            $"refused this user: {refusal.MessageText}. The user needs to own the database, or its schema 'transactive'.",
        PostgresErrorCodes.DiskFull => "has a full disk. What was stored before is safe; free some space to carry on.",
        PostgresErrorCodes.ReadOnlySqlTransaction => "is read-only. Connect to the primary server.",
        PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.UndefinedColumn or PostgresErrorCodes.UndefinedFunction =>
            $"does not have this release's schema: {refusal.MessageText}. If it was restored or upgraded, stop every node and start them again.",
        PostgresErrorCodes.LockNotAvailable => "is locked by another session.",
        PostgresErrorCodes.TooManyConnections =>
            "has no free connection. Raise its max_connections, or lower Maximum Pool Size in the connection.",
        PostgresErrorCodes.AdminShutdown or PostgresErrorCodes.CrashShutdown or PostgresErrorCodes.CannotConnectNow =>
            "is stopping or starting.",
        _ => $"refused the request: {refusal.MessageText}.",
    };
}
