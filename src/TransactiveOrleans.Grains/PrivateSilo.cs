using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains;

/// <summary>A silo for one process's own use. It joins no cluster, takes no clients and writes no log.</summary>
public sealed class PrivateSilo : IAsyncDisposable
{
    private readonly IHost _host;

    private PrivateSilo(IHost host) => _host = host;

    public IGrainFactory Grains => _host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<PrivateSilo> Start(
        IMarketStore store, EngineOptions? options = null, Action<ISiloBuilder>? configure = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo =>
        {
            // Orleans must listen, but nobody ever calls: the system picks a free port, and the advertised one is only a name.
            silo.UseLocalhostClustering(siloPort: 1, gatewayPort: 0)
                .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0))
                .AddMarkets(store, options);
            configure?.Invoke(silo);
        });
        var host = builder.Build();
        await host.StartAsync();
        return new PrivateSilo(host);
    }

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }
}
