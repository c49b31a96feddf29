using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Storage.Postgres;
using TransactiveOrleans.Testing;

[assembly: AssemblyFixture(typeof(MachineTurn))]
[assembly: AssemblyFixture(typeof(PostgresServer))]
[assembly: Xunit.v3.Parallelization(Mode = Xunit.Sdk.ParallelMode.None)]

namespace TransactiveOrleans.Cluster.Tests.Rig;

/// <summary>Real silo processes on one PostgreSQL database, and a client to drive them. Their logs go to the test's output.</summary>
internal sealed partial class LocalCluster(string connection) : IAsyncDisposable
{
    private readonly List<ServerProcess> _servers = [];
    private readonly List<ServerProcess> _frontEnds = [];
    private FrontEndClient? _client;
    private PostgresDatabase? _database;

    public string Connection => connection;

    /// <summary>The silos whose process still runs, oldest first.</summary>
    public ServerProcess[] Silos => [.. _servers.Except(_frontEnds).Where(server => !server.Process.HasExited)];

    public IGrainFactory Grains => _client!.Grains;

    public static async Task<LocalCluster> Start(string connection, int silos)
    {
        var cluster = new LocalCluster(connection);
        try
        {
            await cluster.AddSilos(silos);
            await cluster.Connect();
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>The address of a server's silo, as it printed it last.</summary>
    public static string AddressOf(ServerProcess server) => PortsLine().Matches(server.Log)[^1].Groups["silo"].Value;

    public static string GatewayOf(ServerProcess server) => PortsLine().Matches(server.Log)[^1].Groups["gateway"].Value;

    /// <summary>Once there are silos.</summary>
    public async Task Connect(SiloTls? tls = null)
    {
        _database = await PostgresDatabase.Open(connection);
        _client = await FrontEndClient.Start(new ClusterSettings { Postgres = connection, FrontEnd = true, Tls = tls });
    }

    public Task<ServerProcess[]> AddSilos(int count) => Task.WhenAll(Enumerable.Range(0, count).Select(_ => Add()));

    public async Task<ServerProcess> Add(ServerOptions? options = null)
    {
        options ??= new ServerOptions();
        var server = await ServerProcess.Start(options with { Arguments = ["--postgres", connection, .. options.Arguments] });
        lock (_servers)
        {
            _servers.Add(server);
            _frontEnds.AddRange(options.Arguments.Contains("--frontend") ? [server] : []);
        }

        return server;
    }

    public IMarketGrain Market(string name) => Grains.GetGrain<IMarketGrain>(name);

    /// <summary>The active silos and the rest of the view, once it meets a condition.</summary>
    public async Task<ClusterView> ViewWhen(Func<ClusterView, bool> condition, string what)
    {
        ClusterView? view = null;
        try
        {
            await Wait.Until(
                async () =>
                {
                    view = await Persistence.Retry(Grains.GetGrain<IClusterGrain>(0).GetCluster);
                    view = view with { Silos = [.. view.Silos.Where(silo => silo.Status == "active")] };
                    return condition(view);
                },
                what);
            return view!;
        }
        catch (TimeoutException error)
        {
            throw new TimeoutException($"{error.Message} The last view was {JsonSerializer.Serialize(view)}", error);
        }
    }

    /// <summary>The silo that hosts a market's network grain.</summary>
    public async Task<ServerProcess> HostOf(string market)
    {
        var view = await ViewWhen(view => view.Silos.Count(silo => silo.Markets.Contains(market)) == 1, $"one silo hosts {market}");
        return Silos.Single(server => AddressOf(server) == view.Silos.Single(silo => silo.Markets.Contains(market)).Address);
    }

    /// <summary>Every silo that the membership table does not call dead.</summary>
    public async Task<SiloAddress[]> Members() =>
        [.. (await Persistence.Retry(new PostgresMembership(_database!).Silences)).Keys.Order()];

    /// <summary>How long ago the most silent of them wrote its heartbeat.</summary>
    public async Task<TimeSpan> LongestSilence() => (await Persistence.Retry(new PostgresMembership(_database!).Silences)).Values.Max();

    /// <summary>The last stored round. It is read from the database, so that no visitor wakes the market.</summary>
    public async Task<long> LastRound(string market)
    {
        var store = new PostgresMarketStore(_database!);
        var head = await store.Find(market);
        var last = await store.Read(new EntryRange(head!.Instance, RecordKind.Rounds) { Descending = true, Limit = 1 });
        return last.Count == 0 ? -1 : last[0].Number;
    }

    /// <summary>Waits for a few more rounds, more than can already be under way, and returns how long they took.</summary>
    public async Task<TimeSpan> RoundsGoOn(string market)
    {
        var clock = Stopwatch.StartNew();
        var before = await Persistence.Retry(() => LastRound(market));
        await Wait.Until(async () => await LastRound(market) > before + 2, $"{market} goes on from round {before}");
        return clock.Elapsed;
    }

    public async ValueTask DisposeAsync()
    {
        if (_client is not null)
        {
            await _client.DisposeAsync();
        }

        foreach (var server in _servers)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"--- {server.Address}\n{server.Log}");
            await server.DisposeAsync();
        }

        await (_database?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [GeneratedRegex(@"Silo (?<silo>\S+), gateway (?<gateway>[\d.]+:\d+)")]
    private static partial Regex PortsLine();
}
