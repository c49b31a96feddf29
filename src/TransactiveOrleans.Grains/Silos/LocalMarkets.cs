using System.Collections.Concurrent;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>The markets that have agents or a network grain on this silo.</summary>
internal sealed class LocalMarkets(IServiceProvider services, Archive archive)
{
    private readonly ConcurrentDictionary<long, LocalMarket> _markets = [];

    /// <summary>By name, the last state of each market whose network grain is here.</summary>
    public ConcurrentDictionary<string, MarketState> Hosted { get; } = [];

    public IEnumerable<LocalMarket> All => _markets.Values;

    public LocalMarket? Find(long instance) => _markets.GetValueOrDefault(instance);

    // The grain factory is fetched late, because placement needs this class and the factory needs placement.
    public LocalMarket Of(long instance) =>
        Find(instance) ?? _markets.GetOrAdd(instance, new LocalMarket(instance, (IGrainFactory)services.GetService(typeof(IGrainFactory))!, archive));

    public LocalMarket? Remove(long instance) => _markets.TryRemove(instance, out var market) ? market : null;
}
