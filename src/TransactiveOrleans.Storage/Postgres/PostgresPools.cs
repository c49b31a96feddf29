using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>
/// A process's connections.
/// Every session waits for the disk at commit, and is ended by the server if it goes quiet inside a transaction.
/// </summary>
internal sealed class PostgresPools(NpgsqlConnectionStringBuilder given) : IAsyncDisposable
{
    private const string SessionSetup = """
        SELECT set_config('lock_timeout', '5s', false), set_config('idle_in_transaction_session_timeout', '4s', false),
            CASE WHEN current_setting('synchronous_commit') = 'off' THEN set_config('synchronous_commit', 'on', false) END
        """;

    public NpgsqlConnectionStringBuilder Server => given;

    public NpgsqlDataSource Markets { get; } = Pool(given, given.ShouldSerialize("Maximum Pool Size") ? given.MaxPoolSize : 10);

    /// <summary>For membership and pings, which must never queue behind markets.</summary>
    public NpgsqlDataSource Control { get; } = Pool(given, 3);

    public async ValueTask DisposeAsync()
    {
        await Markets.DisposeAsync();
        await Control.DisposeAsync();
    }

    public static NpgsqlDataSource Pool(NpgsqlConnectionStringBuilder given, int size)
    {
        var builder = new NpgsqlSlimDataSourceBuilder(given.ConnectionString);
        var settings = builder.ConnectionStringBuilder;
        settings.ApplicationName ??= "transactive";
        settings.Pooling = true;
        settings.MinPoolSize = 0;
        settings.MaxPoolSize = size;
        settings.Timeout = Math.Max(settings.Timeout, 30);
        settings.CommandTimeout = 600;
        settings.NoResetOnClose = true;
        settings.MaxAutoPrepare = 64;
        var keepsAlive = given.TcpKeepAlive || !given.ShouldSerialize("TCP Keepalive");
        settings.TcpKeepAliveTime = !keepsAlive ? 0 : given.TcpKeepAliveTime > 0 ? given.TcpKeepAliveTime : 5;
        settings.TcpKeepAliveInterval = !keepsAlive ? 0 : Math.Max(given.TcpKeepAliveInterval, 1);
        if (!given.ShouldSerialize("GSS Encryption Mode"))
        {
            // Trying it prints a complaint on every machine that has no Kerberos library.
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        builder.EnableArrays()
            .EnableTransportSecurity()
            .EnableIntegratedSecurity()
            .ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        builder.UsePhysicalConnectionInitializer(_ => throw new NotSupportedException("Connections are opened asynchronously."), async connection =>
        {
            await using var command = new NpgsqlCommand(SessionSetup, connection);
            await command.ExecuteNonQueryAsync();
        });
        return builder.Build();
    }
}
