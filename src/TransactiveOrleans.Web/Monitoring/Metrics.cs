using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Monitoring;

internal static class Metrics
{
    /// <summary>Collects what /metrics shows. Orleans' own meter is left out: it would record every message between agents.</summary>
    public static void AddPrometheusMetrics(this IServiceCollection services) => services.AddOpenTelemetry()
        .ConfigureResource(resource => resource.AddService("transactive"))
        .WithMetrics(metrics => metrics
            .AddMeter(Telemetry.MeterName, "Microsoft.AspNetCore.Hosting", "System.Runtime")
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
}
