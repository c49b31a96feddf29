using System.Net;
using Orleans.Configuration;
using Orleans.Messaging;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Storage.Postgres;
using TransactiveOrleans.Storage.Sqlite;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>This process's part in a cluster: a lone silo on SQLite, one silo of many on PostgreSQL, or a front end.</summary>
/// <remarks>Open it, let it configure the host's builder, and dispose of it after the host has stopped.</remarks>
internal sealed class ClusterNode : IAsyncDisposable
{
    /// <summary>Orleans' cluster id and service id. Clients must give the same.</summary>
    public const string ClusterId = "transactive";

    private readonly ClusterSettings _settings;
    private readonly SiloEndpoints? _endpoints;
    private readonly IAsyncDisposable _database;
    private readonly SqlMarketStore _store;
    private readonly PostgresMembership? _membership;

    private ClusterNode(ClusterSettings settings, SiloEndpoints? endpoints, SqliteMarketStore store)
    {
        _settings = settings;
        _endpoints = endpoints;
        _database = store;
        _store = store;
        Description = Describe(store.Path);
    }

    private ClusterNode(ClusterSettings settings, SiloEndpoints? endpoints, PostgresDatabase database)
    {
        _settings = settings;
        _endpoints = endpoints;
        _database = database;
        _store = new PostgresMarketStore(database);
        _membership = new PostgresMembership(database);
        Description = Describe($"the{database.Name["The".Length..]}");
    }

    /// <summary>A line for the operator: where the markets are kept, and the silo's ports. It holds no secret.</summary>
    public string Description { get; }

    /// <exception cref="InvalidInputException">A setting can't work.</exception>
    /// <exception cref="StorageUnavailableException">The database can't be used.</exception>
    public static async Task<ClusterNode> Open(ClusterSettings settings, CancellationToken cancellation = default)
    {
        var endpoints = settings.FrontEnd ? null : SiloEndpoints.Choose(settings);
        PostgresDatabase? database = null;
        try
        {
            if (settings.Postgres is null)
            {
                return new ClusterNode(settings, endpoints, SqliteMarketStore.Open(settings.DataFolder));
            }

            database = await OpenPostgres(settings.Postgres).WaitAsync(cancellation);
            if (!settings.FrontEnd)
            {
                var membership = new PostgresMembership(database);
                await VanishedSilos.ClearBeforeJoining(membership, cancellation);
                await membership.RefuseOtherReleases().WaitAsync(cancellation);
            }

            return new ClusterNode(settings, endpoints, database);
        }
        catch
        {
            endpoints?.Dispose();
            await (database?.DisposeAsync() ?? ValueTask.CompletedTask);
            throw;
        }
    }

    /// <summary>Adds the silo or the client. Either way the host then has an <see cref="IGrainFactory"/>.</summary>
    public void Configure(IHostApplicationBuilder builder, EngineOptions engine)
    {
        if (_endpoints is null)
        {
            builder.UseOrleansClient(ConfigureFrontEnd);
        }
        else
        {
            builder.UseOrleans(silo => ConfigureSilo(silo.AddMarkets(_store, engine), _endpoints));
        }

        builder.Services.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ClusterId);
    }

    /// <inheritdoc cref="SqlMarketStore.ClaimFirstStart"/>
    public Task<bool> ClaimFirstStart() => _store.ClaimFirstStart();

    public ValueTask DisposeAsync()
    {
        _endpoints?.Dispose();
        return _database.DisposeAsync();
    }

    private static async Task<PostgresDatabase> OpenPostgres(string connection)
    {
        try
        {
            return await PostgresDatabase.Open(connection);
        }
        catch (FormatException error)
        {
            throw new InvalidInputException(new Problem("--postgres", error.Message));
        }
    }

    /// <summary>
    /// For a silo that is frozen or cut off; <see cref="VanishedSilos"/> is quicker about one that was killed.
    /// Three missed probes are longer than any pause for garbage collection, and short enough for rounds to go on within 15 s.
    /// </summary>
    private static void TuneProbes(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = TimeSpan.FromSeconds(2.5);
        options.MinProbeTimeout = TimeSpan.FromSeconds(2.5);
        options.MaxProbeTimeout = TimeSpan.FromSeconds(3);
        options.NumMissedProbesLimit = 3;
        options.IAmAliveTablePublishTimeout = VanishedSilos.Heartbeat;
        options.NumMissedTableIAmAliveLimit = 8;
        options.TableRefreshTimeout = TimeSpan.FromSeconds(2);
        options.DeathVoteExpirationTimeout = TimeSpan.FromSeconds(20);
    }

    private string Describe(string storage)
    {
        var tls = _settings.Tls is null ? "" : ", with mutual TLS";
        return _endpoints switch
        {
            null => $"A front end for the cluster in {storage}{tls}.",
            { Gateway: null } => $"Markets are kept in {storage}.",
            _ => $"Markets are kept in {storage}. Silo {_endpoints.Silo}, gateway {_endpoints.Gateway}{tls}.",
        };
    }

    private void ConfigureSilo(ISiloBuilder silo, SiloEndpoints endpoints)
    {
        if (_membership is null)
        {
            silo.UseDevelopmentClustering(endpoints.Silo);
        }
        else
        {
            silo.Services
                .AddSingleton(_membership)
                .AddSingleton(services => new SteadyMembership(
                    _membership, TimeProvider.System, () =>
                        MembershipLog.LogRestored(services.GetRequiredService<ILogger<MembershipLog>>())))
                .AddSingleton<IMembershipTable>(services => services.GetRequiredService<SteadyMembership>())
                .AddHostedService<MembershipGossip>()
                .AddHostedService<VanishedSilos>()
                .AddHostedService<MembershipLog>();
            silo.Configure<ClusterMembershipOptions>(TuneProbes);
        }

        silo.Configure<EndpointOptions>(options =>
        {
            options.AdvertisedIPAddress = endpoints.Silo.Address;
            options.SiloPort = endpoints.Silo.Port;
            options.GatewayPort = endpoints.Gateway?.Port ?? 0;
        });
        silo.Services.AddSingleton<IFatalErrorHandler, Eviction>();
        if (_settings.Tls is { } tls)
        {
            silo.UseTls(tls.Configure);
        }
    }

    private void ConfigureFrontEnd(IClientBuilder client)
    {
        var gateways = new PostgresGateways(_membership!);
        client.Services.AddSingleton<IGatewayListProvider>(gateways);
        client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = gateways.MaxStaleness);
        client.Configure<ClientMessagingOptions>(options =>
        {
            // It only names the client. Left unset, Orleans would look for this machine's outside address.
            options.LocalAddress = IPAddress.Loopback;
            options.ResponseTimeout = Engine.ResponseTimeout;
            options.MaxMessageBodySize = Engine.MostMessageBytes;
        });
        client.UseConnectionRetryFilter(async (_, cancellation) =>
        {
            await Task.Delay(gateways.MaxStaleness, cancellation);
            return true;
        });
        if (_settings.Tls is { } tls)
        {
            client.UseTls(tls.Configure);
        }
    }
}
