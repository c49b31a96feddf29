using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Monitoring;

internal static class Metrics
{
    private const string RuntimeMeter = "System.Runtime";

    /// <summary>Room for every series is set aside at the start, and the runtime's many instruments have few each.</summary>
    private const int RuntimeSeries = 64;

    /// <summary>Collects what /metrics shows. Orleans' own meter is left out: it would record every message between agents.</summary>
    public static void AddPrometheusMetrics(this IServiceCollection services) => services.AddOpenTelemetry()
        .ConfigureResource(resource => resource.AddService("transactive"))
        .WithMetrics(metrics => metrics
            .AddMeter(Telemetry.MeterName, "Microsoft.AspNetCore.Hosting", RuntimeMeter)
            .AddView(instrument =>
                instrument.Meter.Name == RuntimeMeter ? new MetricStreamConfiguration { CardinalityLimit = RuntimeSeries } : null)
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
}
