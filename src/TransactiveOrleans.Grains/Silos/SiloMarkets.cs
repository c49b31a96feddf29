using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>The markets that have agents or a network grain on this silo.</summary>
internal sealed class SiloMarkets(IServiceProvider services, Archive archive, TimeProvider time)
{
    private readonly ConcurrentDictionary<long, SiloMarket> _markets = [];

    /// <summary>By name, the last state of each market whose network grain is here.</summary>
    public ConcurrentDictionary<string, MarketState> Hosted { get; } = [];

    public IEnumerable<SiloMarket> All => _markets.Values;

    public SiloMarket? Find(long instance) => _markets.GetValueOrDefault(instance);

    // The grain factory is fetched late, because placement needs this class and the factory needs placement.
    public SiloMarket Of(long instance) =>
        Find(instance)
            ?? _markets.GetOrAdd(instance, new SiloMarket(instance, services.GetRequiredService<IGrainFactory>(), archive, time));

    public SiloMarket? Remove(long instance) => _markets.TryRemove(instance, out var market) ? market : null;
}
