using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains;

public static class Engine
{
    /// <summary>Makes a silo host markets. Clustering and endpoints are the caller's to set.</summary>
    public static ISiloBuilder AddMarkets(this ISiloBuilder silo, IMarketStore store, EngineOptions? options = null)
    {
        silo.Services.AddSingleton(store).AddSingleton(options ?? new EngineOptions());
        return silo;
    }
}
