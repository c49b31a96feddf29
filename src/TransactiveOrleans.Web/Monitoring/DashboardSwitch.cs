using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;

namespace TransactiveOrleans.Web.Monitoring;

/// <summary>Takes the dashboard's profiler and counters out of the path of grain calls while nobody looks at the dashboard.</summary>
/// <remarks>
/// A round is little else than calls. The profiler turns itself off, but as long as any call filter is installed Orleans wraps
/// every call; the counters record every message, and visit every grain once a second. Neither has a public switch, so this
/// reaches for private members. Where another version lacks them, both simply stay in, and a test says so.
/// </remarks>
internal sealed class DashboardSwitch(IServiceProvider services) : BackgroundService
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);
    private static readonly Assembly Dashboard = typeof(DashboardOptions).Assembly;
    private static readonly FieldInfo? Filters =
        typeof(Silo).Assembly.GetType("Orleans.Runtime.InsideRuntimeClient")?.GetField("grainCallFilters", Private);
    private static readonly PropertyInfo? IsWatched =
        Dashboard.GetType("Orleans.Dashboard.Metrics.IGrainProfiler")?.GetProperty("IsEnabled");
    private static readonly MethodInfo? StartCounters = Dashboard.GetType("Orleans.Dashboard.DashboardHost")?.GetMethod(
        "StartOpenTelemetryConsumerAsync", Private, []);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (Filters?.FieldType != typeof(List<IIncomingGrainCallFilter>)
            || Owner(Filters) is not { } runtime
            || Owner(IsWatched) is not { } profiler
            || Owner(StartCounters) is not IDisposable counters)
        {
            return;
        }

        // Whole lists are swapped, never changed, so a call under way keeps the one that it began with.
        var all = services.GetServices<IIncomingGrainCallFilter>().ToList();
        var others = all.FindAll(filter => filter.GetType().Assembly != Dashboard);
        var isOn = true;
        using var timer = new PeriodicTimer(Period);
        do
        {
            var isWatched = IsWatched!.GetValue(profiler) is true;
            if (isWatched && !isOn)
            {
                StartCounters!.Invoke(counters, null);
            }
            else if (isOn && !isWatched)
            {
                counters.Dispose();
            }

            Filters.SetValue(runtime, isWatched ? all : others);
            isOn = isWatched;
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private object? Owner(MemberInfo? member) => member is null ? null : services.GetService(member.DeclaringType!);
}
