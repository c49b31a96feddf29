using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Runtime.GrainDirectory;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using TransactiveOrleans.Grains.Silos;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains;

public static class Engine
{
    /// <summary>
    /// One call to a root lasts a whole sweep, which may have to wake a million agents.
    /// Membership, not this, ends calls to a dead silo.
    /// </summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromMinutes(5);

    /// <summary>A scenario at the limits, or a round's result, is one message.</summary>
    public const int MostMessageBytes = 1 << 30;

    /// <summary>Makes a silo host markets. Clustering and endpoints are the caller's to set.</summary>
    public static ISiloBuilder AddMarkets(this ISiloBuilder silo, IMarketStore store, EngineOptions? options = null)
    {
        GcTuning.Widen();
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services
            .AddMetrics()
            .AddSingleton(store)
            .AddSingleton(options ?? new EngineOptions())
            .AddSingleton<Archive>()
            .AddSingleton<SiloMarkets>()
            .AddSingleton<AddressBook>()
            .AddSingleton<IGrainDirectoryCache>(services => services.GetRequiredService<AddressBook>())
            .Configure<GrainDirectoryOptions>(directory => directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.Custom)
            .AddSingleton<SiloServices>()
            .AddSingleton<SiloWatch>()
            .AddSingleton<SeenMarkets>()
            .AddSingleton<Stalls>()
            .AddSingleton<RoundMetrics>()
            .AddSingleton<EngineServices>()
            .AddHostedService(services => services.GetRequiredService<SiloWatch>())
            .AddHostedService<MarketKeeper>()
            .AddPlacementDirector<AgentPlacement, AgentPlacementDirector>();
        return silo.AddGrainService<SiloService>().Configure<SiloMessagingOptions>(messaging =>
        {
            messaging.ResponseTimeout = ResponseTimeout;
            messaging.MaxMessageBodySize = MostMessageBytes;
        });
    }
}
