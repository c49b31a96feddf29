using Microsoft.AspNetCore.Routing;
using Orleans.Dashboard;

namespace TransactiveOrleans.Web.Monitoring;

/// <summary>Orleans' own dashboard, which shows the silos and the calls to each kind of grain.</summary>
internal static class OrleansDashboard
{
    public const string Path = "/dashboard";

    public static void AddTo(ISiloBuilder silo) => silo.AddDashboard();

    public static void AddTo(IClientBuilder client) => client.AddDashboard();

    public static void Map(IEndpointRouteBuilder routes) => routes.MapOrleansDashboard(Path);
}
