using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Dashboard;

namespace TransactiveOrleans.Web.Monitoring;

/// <summary>Orleans' own dashboard, which shows the silos and the calls to each kind of grain.</summary>
internal static class OrleansDashboard
{
    public const string Path = "/dashboard";

    public static void AddTo(ISiloBuilder silo)
    {
        // An open dashboard asks every second. The profiler looks once a minute whether anyone still does.
        silo.AddDashboard().Configure<GrainProfilerOptions>(profiler => profiler.DeactivationTime = TimeSpan.FromSeconds(10));
        silo.Services.AddHostedService<DashboardSwitch>().AddHostedService<DashboardRounds>();
    }

    public static void AddTo(IClientBuilder client) => client.AddDashboard();

    public static void Map(IEndpointRouteBuilder routes) => routes.MapOrleansDashboard(Path);
}
