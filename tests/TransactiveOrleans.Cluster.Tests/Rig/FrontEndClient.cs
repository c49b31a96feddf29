using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests.Rig;

/// <summary>An Orleans client inside the test's process.</summary>
internal sealed class FrontEndClient(IHost host, ClusterNode? node) : IAsyncDisposable
{
    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <summary>The very client that a front end uses.</summary>
    public static async Task<FrontEndClient> Start(ClusterSettings settings)
    {
        var node = await ClusterNode.Open(settings);
        return await Start(builder => node.Configure(builder, new EngineOptions()), node);
    }

    /// <summary>A client of one gateway, which gives up at the first refusal.</summary>
    public static Task<FrontEndClient> Start(string gateway, Action<IClientBuilder>? configure = null) => Start(
        builder => builder.UseOrleansClient(client =>
        {
            client.UseStaticClustering(IPEndPoint.Parse(gateway)).UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            client.Configure<Orleans.Configuration.ClusterOptions>(cluster => cluster.ClusterId = ClusterNode.ClusterId);
            client.Configure<Orleans.Configuration.ClientMessagingOptions>(messaging => messaging.LocalAddress = IPAddress.Loopback);
            configure?.Invoke(client);
        }),
        node: null);

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        await (node?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private static async Task<FrontEndClient> Start(Action<IHostApplicationBuilder> configure, ClusterNode? node)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        configure(builder);
        var host = builder.Build();
        using var patience = new CancellationTokenSource(TransactiveProgram.Patience);
        try
        {
            await host.StartAsync(patience.Token);
            return new FrontEndClient(host, node);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }
}
