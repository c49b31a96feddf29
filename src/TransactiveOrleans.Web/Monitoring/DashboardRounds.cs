using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;
using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Monitoring;

/// <summary>Shows each round in the dashboard, as a method Round of the network grain.</summary>
/// <remarks>
/// The dashboard counts calls, and a running market's rounds are none: the grain clears them on its own clock, so that it can
/// be handed to another silo in the middle of a plan. The profiler is not public. Where a version lacks it, a test says so.
/// </remarks>
internal sealed class DashboardRounds(IServiceProvider services, IMeterFactory meters) : IHostedService, IDisposable
{
    private static readonly Type? Profiler = typeof(DashboardOptions).Assembly.GetType("Orleans.Dashboard.Metrics.IGrainProfiler");
    private static readonly Type? NetworkGrain =
        Type.GetType("TransactiveOrleans.Grains.Networks.NetworkGrain, TransactiveOrleans.Grains");

    private readonly MeterListener _listener = new();

    public Task StartAsync(CancellationToken cancellationToken)
    {
        if (NetworkGrain is not null && Profiler?.GetMethod("Track") is { } method && services.GetService(Profiler) is { } profiler)
        {
            var track = method.CreateDelegate<Action<double, Type, string, bool>>(profiler);
            _listener.InstrumentPublished = (instrument, listener) =>
            {
                if (instrument.Name == Telemetry.RoundDuration && instrument.Meter.Scope == meters)
                {
                    listener.EnableMeasurementEvents(instrument);
                }
            };
            _listener.SetMeasurementEventCallback<double>((_, seconds, _, _) => track(1000 * seconds, NetworkGrain, "Round", false));
            _listener.Start();
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _listener.Dispose();
}
