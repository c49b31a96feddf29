using Microsoft.AspNetCore.Hosting.StaticWebAssets;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Web;
using TransactiveOrleans.Web.Monitoring;

namespace TransactiveOrleans.Host.Serving;

/// <summary>Puts a node together and runs it until Ctrl-C or SIGTERM.</summary>
internal static class Server
{
    public static async Task Run(ServeSettings settings)
    {
        var builder = WebHost(settings);
        builder.UseOrleans(silo => silo.UseLocalhostClustering(Random.Shared.Next(20_000, 30_000), 0).AddMarkets(new MemoryMarketStore(), settings.Engine));
        builder.UseOrleans(OrleansDashboard.AddTo);
        builder.Services.AddTransactiveWeb(settings.Token);

        await using var app = builder.Build();
        app.MapTransactiveWeb();
        await app.StartAsync();
        Console.WriteLine($"Transactive Orleans is at {string.Join(" and ", app.Urls)}");
        await app.WaitForShutdownAsync();
    }

    private static WebApplicationBuilder WebHost(ServeSettings settings)
    {
        // An empty builder reads no settings file, so the program behaves the same from whichever folder it is started.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(Server).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
            EnvironmentName = Environments.Production,
        });
        var variables = new ConfigurationBuilder().AddEnvironmentVariables("DOTNET_").AddEnvironmentVariables("ASPNETCORE_").AddEnvironmentVariables().Build();
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Configure(variables.GetSection("Kestrel"));
        });
        builder.WebHost.UseUrls(ListenAddresses.Choose(settings.Urls, variables, hasToken: settings.Token is not null));

        // Under "dotnet run" the console's assets still lie in their projects and packages.
        StaticWebAssetsLoader.UseStaticWebAssets(builder.Environment, builder.Configuration);
        ServerLog.Configure(builder.Logging, settings.Verbose);
        return builder;
    }
}
