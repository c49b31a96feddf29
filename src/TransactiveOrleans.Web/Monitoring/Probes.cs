using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Monitoring;

/// <summary>Tells a supervisor whether to restart this node, and a load balancer whether to send it visitors.</summary>
internal sealed class Probes(MarketDirectory markets, IHostApplicationLifetime lifetime)
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(6);

    private readonly Lock _gate = new();
    private Task<string?>? _check;

    public static void Map(IEndpointRouteBuilder routes)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/healthz", methods, () => "alive\n");
        routes.MapMethods("/readyz", methods, async (Probes probes) =>
            await probes.FindTrouble() is { } trouble ? throw new MarketUnavailableException(trouble) : "ready\n");
    }

    private Task<string?> FindTrouble()
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return Task.FromResult<string?>("This node is stopping.");
        }

        // The probe needs no token, so callers share one check and can't multiply the load on the database.
        lock (_gate)
        {
            return _check = _check is { IsCompleted: false } ? _check : markets.FindTrouble(Deadline);
        }
    }
}
