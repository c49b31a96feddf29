using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text.RegularExpressions;

namespace TransactiveOrleans.Testing;

/// <summary>How to start a <see cref="ServerProcess"/>.</summary>
public sealed record ServerOptions
{
    /// <summary>Further arguments to <c>serve</c>.</summary>
    public string[] Arguments { get; init; } = [];

    public Dictionary<string, string> Environment { get; init; } = [];

    public string? Token { get; init; }

    /// <summary>Whether a first start creates the demo market.</summary>
    public bool Demo { get; init; }

    /// <summary>Another build of the program, such as a published one.</summary>
    public string Program { get; init; } = TransactiveProgram.Path;
}

/// <summary>
/// A real <c>transactive serve</c> on a free loopback port, in a folder of its own. Disposing kills it and deletes the folder.
/// </summary>
public sealed partial class ServerProcess : IAsyncDisposable
{
    private readonly ServerOptions _options;
    private readonly ConcurrentQueue<string> _lines = new();
    private Process? _process;

    private ServerProcess(ServerOptions options) => _options = options;

    /// <summary>The working directory, which is the home folder too.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("transactive-").FullName;

    /// <summary>Where it keeps its markets, unless it was given --postgres.</summary>
    public string DataFolder => Path.Combine(Folder, "data");

    /// <summary>It stays the same across a <see cref="Restart"/>.</summary>
    public Uri Address { get; private set; } = new("http://127.0.0.1:0");

    /// <summary>A client with <see cref="Address"/> as its base, which sends the token and follows no redirect.</summary>
    public HttpClient Http { get; private set; } = null!;

    public Process Process => _process ?? throw new InvalidOperationException("The server has not been started.");

    /// <summary>All that it has written, to either stream, in all its lives.</summary>
    public string Log => string.Join('\n', _lines);

    /// <summary>Returns once the server has printed its address.</summary>
    public static async Task<ServerProcess> Start(ServerOptions? options = null)
    {
        var server = new ServerProcess(options ?? new ServerOptions());
        try
        {
            await server.Launch();
            server.Http = server.NewClient(server._options.Token);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>A client that keeps no cookies and follows no redirect. The caller disposes of it.</summary>
    public HttpClient NewClient(string? token = null)
    {
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false };
        var client = new HttpClient(handler) { BaseAddress = Address, Timeout = TransactiveProgram.Patience };
        client.DefaultRequestHeaders.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        return client;
    }

    /// <summary>Ends it at once, as <c>kill -9</c> does.</summary>
    public async Task Kill()
    {
        Process.Kill();
        await Process.WaitForExitAsync();
    }

    /// <summary>Asks it to stop, and returns its exit code. On Windows it skips the test.</summary>
    public async Task<int> Stop(string signal = "TERM")
    {
        await Process.Signal(signal);
        await Process.WaitForExitAsync().WaitAsync(TransactiveProgram.Patience);
        return Process.ExitCode;
    }

    /// <summary>Kills it if it still runs, and starts it again on the same address and data.</summary>
    public async Task Restart()
    {
        await Kill();
        Process.Dispose();
        await Launch();
    }

    public async ValueTask DisposeAsync()
    {
        Http?.Dispose();
        if (_process is not null)
        {
            await Kill();
            _process.Dispose();
        }

        Directory.Delete(Folder, recursive: true);
    }

    [GeneratedRegex(@"^Transactive Orleans is at (\S+)")]
    private static partial Regex AddressLine();

    private async Task Launch()
    {
        var listening = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        _process = new Process { StartInfo = Command() };
        _process.OutputDataReceived += Record;
        _process.ErrorDataReceived += Record;
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        await Task.WhenAny(listening.Task, _process.WaitForExitAsync(), Task.Delay(TransactiveProgram.Patience));
        Address = listening.Task.IsCompleted
            ? await listening.Task
            : throw new InvalidOperationException($"The server did not start. It wrote:\n{Log}");

        void Record(object sender, DataReceivedEventArgs line)
        {
            if (line.Data is null)
            {
                return;
            }

            _lines.Enqueue(line.Data);
            if (AddressLine().Match(line.Data) is { Success: true } match)
            {
                listening.TrySetResult(new Uri(match.Groups[1].Value));
            }
        }
    }

    private ProcessStartInfo Command()
    {
        string[] data = _options.Arguments.Contains("--postgres") || _options.Environment.ContainsKey("TRANSACTIVE_POSTGRES")
            ? []
            : ["--data", DataFolder];
        string[] token = _options.Token is null ? [] : ["--token", _options.Token];
        string[] demo = _options.Demo ? [] : ["--no-demo"];
        var command = TransactiveProgram.Command(
            _options.Program, ["serve", "--urls", Address.OriginalString, .. data, .. token, .. demo, .. _options.Arguments]);
        command.WorkingDirectory = Folder;
        command.Environment["HOME"] = Folder;
        foreach (var (name, value) in _options.Environment)
        {
            command.Environment[name] = value;
        }

        return command;
    }
}
