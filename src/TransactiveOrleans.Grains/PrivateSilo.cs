using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains;

/// <summary>A silo for one process's own use. It joins no cluster, takes no clients and writes no log.</summary>
public sealed class PrivateSilo : IAsyncDisposable
{
    private readonly IHost _host;

    private PrivateSilo(IHost host) => _host = host;

    public IGrainFactory Grains => _host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<PrivateSilo> Start(IMarketStore store, EngineOptions? options = null, Action<ISiloBuilder>? configure = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo =>
        {
            silo.UseLocalhostClustering(FreePort(), gatewayPort: 0).AddMarkets(store, options);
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

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
