using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Web.Api;
using TransactiveOrleans.Web.Monitoring;

namespace TransactiveOrleans.Web.Tests.Monitoring;

public sealed class ProbeTests
{
    [Fact]
    public async Task While_storage_is_away_the_node_is_alive_but_not_ready_and_acknowledges_nothing()
    {
        var store = DispatchProxy.Create<IMarketStore, FailingStore>();
        await using var silo = await PrivateSilo.Start(store);
        await using var app = await Serve(silo.Grains);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        await http.Create("/api/markets/town");

        ((FailingStore)store).IsAway = true;
        var refused = http.DeleteAsync("/api/markets/town/agents/shop");

        Assert.Contains(FailingStore.Reason, await http.GetAsync("/readyz").Refused(ServiceUnavailable));
        Assert.NotNull((await refused).Headers.RetryAfter);
        Assert.Contains(FailingStore.Reason, await refused.Refused(ServiceUnavailable));
        await http.GetAsync("/healthz").Text(OK);

        ((FailingStore)store).IsAway = false;
        await http.GetAsync("/readyz").Text(OK);
        Assert.Equal(3, (int)(await http.Post("/api/markets/town/step"))["agentCount"]);
    }

    private static async Task<WebApplication> Serve(IGrainFactory grains)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddSingleton(grains).AddTransactiveWeb(token: null);
        var app = builder.Build();
        app.UseMiddleware<ErrorAnswers>();
        app.MapHttpApi();
        Probes.Map(app);
        await app.StartAsync();
        return app;
    }

    public class FailingStore : DispatchProxy
    {
        public const string Reason = "The disk is unplugged.";

        private readonly MemoryMarketStore _store = new();

        public bool IsAway { get; set; }

        protected override object Invoke(MethodInfo targetMethod, object[] args) =>
            IsAway ? throw new StorageUnavailableException(Reason) : targetMethod.Invoke(_store, args);
    }
}
