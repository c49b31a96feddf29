using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;

namespace TransactiveOrleans.Web.Monitoring;

/// <summary>Takes the dashboard's profiler out of the path of grain calls while nobody looks at the dashboard.</summary>
/// <remarks>
/// The profiler turns itself off, but as long as any call filter is installed Orleans wraps every call, and a round is
/// little else than calls. Orleans has no public way to change its filters, so this reaches for its list of them. Where
/// another version keeps that elsewhere the profiler simply stays in, and a test says so.
/// </remarks>
internal sealed class ProfilerSwitch(IServiceProvider services) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);
    private static readonly Assembly Dashboard = typeof(DashboardOptions).Assembly;

    private static readonly FieldInfo? Filters = typeof(Silo).Assembly.GetType("Orleans.Runtime.InsideRuntimeClient")
        ?.GetField("grainCallFilters", BindingFlags.Instance | BindingFlags.NonPublic);

    private static readonly PropertyInfo? IsEnabled = Dashboard.GetType("Orleans.Dashboard.Metrics.IGrainProfiler")?.GetProperty("IsEnabled");

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (Filters?.FieldType != typeof(List<IIncomingGrainCallFilter>)
            || IsEnabled is null
            || services.GetService(Filters.DeclaringType!) is not { } runtime
            || services.GetService(IsEnabled.DeclaringType!) is not { } profiler)
        {
            return;
        }

        // Whole lists are swapped, never changed, so a call under way keeps the one that it began with.
        var all = services.GetServices<IIncomingGrainCallFilter>().ToList();
        var others = all.FindAll(filter => filter.GetType().Assembly != Dashboard);
        using var timer = new PeriodicTimer(Period);
        do
        {
            Filters.SetValue(runtime, IsEnabled.GetValue(profiler) is true ? all : others);
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
