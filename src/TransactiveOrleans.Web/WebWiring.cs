using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.XmlEncryption;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using TransactiveOrleans.Web.Access;
using TransactiveOrleans.Web.Api;
using TransactiveOrleans.Web.Layout;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Monitoring;

namespace TransactiveOrleans.Web;

/// <summary>Puts the console, the API and the monitoring routes on a host that is an Orleans silo or client.</summary>
internal static class WebWiring
{
    /// <param name="token">The secret that callers must show; null for none.</param>
    public static void AddTransactiveWeb(this IServiceCollection services, string? token)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton<GrainCalls>();
        services.AddSingleton<IClusterConnectionStatusObserver>(provider => provider.GetRequiredService<GrainCalls>());
        services.AddSingleton<MarketDirectory>();
        services.AddSingleton<MarketFeed>();

        services.AddSingleton(provider => new AccessToken(token, provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton<TokenAttempts>();
        services.AddSingleton<OpenSessions>();
        services.Configure<KeyManagementOptions>(keys =>
        {
            keys.XmlRepository = new MemoryKeyRing();
            keys.XmlEncryptor = new NullXmlEncryptor();
        });

        services.AddOperatorConsole();
        services.AddSingleton<Probes>();
        services.AddPrometheusMetrics();
    }

    public static void MapTransactiveWeb(this WebApplication app)
    {
        app.UseMiddleware<SiteGuard>();
        app.UseMiddleware<ErrorAnswers>();
        app.UseMissingPages();
        app.UseRouting();
        app.UseMiddleware<TokenGuard>();
        app.UseAntiforgery();

        app.MapSignIn();
        app.MapHttpApi();
        app.MapOperatorConsole();
        app.MapPrometheusScrapingEndpoint();
        Probes.Map(app);
        OrleansDashboard.Map(app);
    }
}
