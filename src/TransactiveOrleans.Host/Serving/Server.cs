using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.StaticWebAssets;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Web;
using TransactiveOrleans.Web.Monitoring;

namespace TransactiveOrleans.Host.Serving;

/// <summary>Puts a node together and runs it until it is asked to stop.</summary>
internal static class Server
{
    private const int StrongTokenLength = 16;

    private static readonly TimeSpan RequestGrace = TimeSpan.FromSeconds(2);

    public static async Task Run(ServeSettings settings)
    {
        using var stop = new StopSignals();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        try
        {
            var builder = WebHost(settings, Variables(), ending.Token);
            await using var node = await ClusterNode.Open(settings.Cluster, stop.Token);
            Console.WriteLine(node.Description);
            AddNode(builder, node, settings);
            builder.Services.AddSingleton<IHostLifetime>(stop);
            builder.Services.AddTransactiveWeb(settings.Token);

            var app = builder.Build();
            app.MapTransactiveWeb();

            // A start that fails also stops the silo, whose markets are running by then.
            using var stopping = app.Lifetime.ApplicationStopping.Register(ending.Cancel);
            await Serve(app, settings, stop.Token);

            // Only after a whole life: a host that failed to start may throw again here, and hide the reason.
            await app.DisposeAsync();
        }
        catch (OperationCanceledException) when (stop.Token.IsCancellationRequested)
        {
            // Stopped before it had started.
        }
    }

    /// <summary>The environment as ASP.NET Core reads it.</summary>
    private static IConfigurationRoot Variables()
    {
        var variables = new ConfigurationBuilder()
            .AddEnvironmentVariables("DOTNET_")
            .AddEnvironmentVariables("ASPNETCORE_")
            .AddEnvironmentVariables()
            .Build();

        // Kestrel would look for a certificate's files beside the program, and not in the user's folder.
        foreach (var (key, value) in variables.GetSection("Kestrel").AsEnumerable().ToArray())
        {
            if (key.EndsWith("Path", StringComparison.OrdinalIgnoreCase) && !string.IsNullOrEmpty(value))
            {
                variables[key] = Path.GetFullPath(value);
            }
        }

        return variables;
    }

    private static WebApplicationBuilder WebHost(ServeSettings settings, IConfiguration variables, CancellationToken ending)
    {
        // An empty builder reads no settings file, so the program behaves the same from whichever folder it is started.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(Server).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
            EnvironmentName = Environments.Production,
        });
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Configure(variables.GetSection("Kestrel"));
        });
        builder.WebHost.UseUrls(ListenAddresses.Choose(settings.Urls, variables, hasToken: settings.Token is not null));

        // Under "dotnet run" the console's assets still lie in their projects and packages.
        StaticWebAssetsLoader.UseStaticWebAssets(builder.Environment, builder.Configuration);
        ServerLog.Configure(builder.Logging, settings.Verbose, ending);
        return builder;
    }

    private static void AddNode(WebApplicationBuilder builder, ClusterNode node, ServeSettings settings)
    {
        node.Configure(builder, settings.Engine);
        if (settings.Cluster.FrontEnd)
        {
            builder.UseOrleansClient(OrleansDashboard.AddTo);
            return;
        }

        builder.UseOrleans(OrleansDashboard.AddTo);
        builder.Services.AddHostedService(services => ActivatorUtilities.CreateInstance<DemoMarket>(services, node, settings.Demo));
    }

    private static async Task Serve(WebApplication app, ServeSettings settings, CancellationToken stop)
    {
        // Through the lifetime, so that services which are still starting know that they are being stopped and have not failed.
        var stopping = app.Lifetime.ApplicationStopping;
        using var signals = stop.Register(app.Lifetime.StopApplication);
        try
        {
            await app.StartAsync(stopping);
        }
        catch (Exception error)
        {
            // A silo that has joined its cluster should leave it politely. One that has not started refuses to be stopped.
            await app.StopAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.ThrowIfCancellationRequested();
            throw new ServerFailedException(Explain(error), error);
        }

        Announce([.. app.Urls], settings);
        await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The web server stops first, on a deadline of its own: a long step or download must not use up the silo's time to hand over.
        using var grace = new CancellationTokenSource(RequestGrace);
        await app.Services.GetRequiredService<IServer>().StopAsync(grace.Token);
        await app.StopAsync(CancellationToken.None);
        if (!stop.IsCancellationRequested)
        {
            throw new ServerFailedException(
                "The server stopped because a part of it failed; the log above says which. Its markets are safe in storage.");
        }
    }

    private static void Announce(string[] urls, ServeSettings settings)
    {
        Console.WriteLine($"Transactive Orleans is at {string.Join(" and ", urls)}");
        if (settings.Token is { Length: < StrongTokenLength } && !urls.All(ListenAddresses.IsLoopback))
        {
            Console.Error.WriteLine($"The token is short enough to guess. Use {StrongTokenLength} or more random characters.");
        }
    }

    private static string Explain(Exception error) => error switch
    {
        IOException { InnerException: AddressInUseException } =>
            $"{error.Message} Stop what is using it, or choose another with --urls.",
        SocketException or IOException { InnerException: SocketException or AggregateException } =>
            $"The server can't listen on the address given: {error.GetBaseException().Message}. Choose another with --urls.",
        InvalidOperationException when error.Message.Contains("HTTPS", StringComparison.Ordinal) =>
            "An https address needs a certificate. Set Kestrel__Certificates__Default__Path and Kestrel__Certificates__Default__KeyPath to its PEM files.",
        _ => $"The server could not start: {error.GetBaseException().Message}",
    };
}
