using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Npgsql;
using Xunit;

namespace TransactiveOrleans.Testing;

/// <summary>
/// A real PostgreSQL on a free loopback port, in a temporary folder. It starts when a test first asks for a database.
/// </summary>
/// <remarks>Where PostgreSQL is not installed that test is skipped, or fails under CI=true.</remarks>
public sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "tests-own-secret";

    private const string User = "transactive";
    private const string Missing = "PostgreSQL's server is not installed. Install it (apt-get install postgresql, or brew install postgresql) and have initdb on PATH.";

    private static readonly string? Programs = FindPrograms();

    private readonly Lazy<Task> _created;
    private string? _folder;
    private int _databases;

    public PostgresServer() => _created = new Lazy<Task>(Create);

    public int Port { get; private set; } = FreePort();

    private static bool IsRoot => Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows();

    private string Data => Path.Combine(_folder!, "data");

    private string Backup => Path.Combine(_folder!, "backup");

    /// <summary>Skips the test where PostgreSQL is not installed, or fails it under CI=true.</summary>
    public static void Require()
    {
        Assert.False(
            Programs is null && string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase),
            Missing);
        Assert.SkipWhen(Programs is null, Missing);
    }

    /// <summary>
    /// A port below the range from which the system gives out its own, so that nothing takes it by chance while a server restarts.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, Random.Shared.Next(12_000, 30_000)));
                return ((IPEndPoint)socket.LocalEndPoint!).Port;
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Try another.
            }
        }
    }

    /// <summary>Runs SQL on a connection of its own, and returns its first value.</summary>
    public static async Task<object?> Run(string connection, string sql)
    {
        await using var session = new NpgsqlConnection($"{connection};Pooling=false;GSS Encryption Mode=Disable");
        await session.OpenAsync();
        await using var command = new NpgsqlCommand(sql, session);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>Creates an empty database and returns its connection string.</summary>
    public async Task<string> NewDatabase()
    {
        Require();
        await _created.Value;
        var name = $"test{Interlocked.Increment(ref _databases)}";
        await Run(ConnectionTo("postgres"), $"CREATE DATABASE {name}");
        return ConnectionTo(name);
    }

    /// <summary>Restores a dump in pg_dump's custom format into a new database, and returns its connection string.</summary>
    public async Task<string> Restore(string dump)
    {
        var connection = await NewDatabase();
        var name = new NpgsqlConnectionStringBuilder(connection).Database!;

        // PostgreSQL's programs may run as another user, who can read only their own folder.
        await File.WriteAllBytesAsync(Path.Combine(_folder!, $"{name}.dump"), await File.ReadAllBytesAsync(dump));
        await Tool("pg_restore", "--no-owner", "--single-transaction", "--dbname", name, $"{name}.dump");
        return connection;
    }

    /// <summary>Ends it as a crash would, with no checkpoint.</summary>
    public Task Crash() => Tool("pg_ctl", "stop", "--pgdata", Data, "--mode", "immediate");

    /// <summary>Starts it again after a <see cref="Crash"/>.</summary>
    public Task Start() => Tool("pg_ctl", "start", "--pgdata", Data, "--log", Path.Combine(_folder!, "log"), "--timeout", "180");

    /// <summary>Copies the running server's files, as a replica that then falls behind would have them.</summary>
    public Task TakeBaseBackup() => Tool("pg_basebackup", "--pgdata", Backup, "--checkpoint", "fast", "--no-sync", "--no-manifest");

    /// <summary>Crashes the server and starts the base backup instead, on the same port or another.</summary>
    public async Task FailOver(int? port = null)
    {
        await Crash();
        Directory.Delete(Data, recursive: true);
        Directory.Move(Backup, Data);
        Port = port ?? Port;
        await File.AppendAllLinesAsync(Path.Combine(Data, "postgresql.conf"), [$"port = {Port}"]);
        await Start();
    }

    /// <summary>Runs one of PostgreSQL's programs against this server, in its folder.</summary>
    public async Task Tool(string name, params string[] arguments)
    {
        var command = TransactiveProgram.Command(Path.Combine(Programs!, TransactiveProgram.FileNameOf(name)), arguments);
        command.WorkingDirectory = _folder;
        command.Environment["PGHOST"] = "127.0.0.1";
        command.Environment["PGPORT"] = Port.ToString(CultureInfo.InvariantCulture);
        command.Environment["PGUSER"] = User;
        command.Environment["PGPASSWORD"] = Password;
        command.Environment["LC_ALL"] = "C";
        if (IsRoot)
        {
            // PostgreSQL refuses to run as root.
            command.UserName = "nobody";
        }

        await Succeed(command);
    }

    public async ValueTask DisposeAsync()
    {
        if (_folder is null)
        {
            return;
        }

        if (File.Exists(Path.Combine(Data, "postmaster.pid")))
        {
            await Crash();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private static async Task Succeed(ProcessStartInfo command)
    {
        var result = await TransactiveProgram.Run(command);
        Assert.True(result.ExitCode == 0, $"{command.FileName} failed:\n{result.Output}\n{result.Error}");
    }

    private static string? FindPrograms()
    {
        // Debian and Ubuntu keep the server's programs off PATH, in a folder for each version.
        const string Versions = "/usr/lib/postgresql";
        var versions = Directory.Exists(Versions) ? Directory.GetDirectories(Versions) : [];
        var newestFirst = versions.OrderByDescending(folder => folder.Length)
            .ThenByDescending(folder => folder, StringComparer.Ordinal);
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var folders = newestFirst.Select(folder => Path.Combine(folder, "bin")).Concat(onPath);
        return folders.FirstOrDefault(folder => File.Exists(Path.Combine(folder, TransactiveProgram.FileNameOf("initdb"))));
    }

    private string ConnectionTo(string database) =>
        $"Host=127.0.0.1;Port={Port};Database={database};Username={User};Password={Password}";

    private async Task Create()
    {
        _folder = Directory.CreateTempSubdirectory("transactive-postgres-").FullName;
        await File.WriteAllTextAsync(Path.Combine(_folder, "password"), Password);
        if (IsRoot)
        {
            await Succeed(TransactiveProgram.Command("chown", "-R", "nobody", _folder));
        }

        await Tool("initdb", "--pgdata", Data, "--username", User, "--pwfile", "password", "--auth", "scram-sha-256", "--encoding", "UTF8", "--no-sync");
        string[] settings =
            [$"port = {Port}", "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "max_connections = 200"];
        await File.AppendAllLinesAsync(Path.Combine(Data, "postgresql.conf"), settings);
        await Start();
    }
}
