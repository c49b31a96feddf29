using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;

[assembly: AssemblyFixture(typeof(MachineTurn))]
[assembly: AssemblyFixture(typeof(Stage))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace TransactiveOrleans.Browser.Tests.Driving;

/// <summary>One browser and one real server for all tests, started when first needed. Each test makes markets of its own.</summary>
public sealed class Stage : IAsyncDisposable
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private ServerProcess? _server;

    public async Task<ServerProcess> Server()
    {
        Chromium.Require();
        return _server ??= await ServerProcess.Start(new ServerOptions());
    }

    /// <summary>Opens a page in a browser window that shares nothing with the others.</summary>
    /// <param name="server">The shared one where null.</param>
    public async Task<Tab> Open(string path, ServerProcess? server = null, BrowserNewContextOptions? options = null)
    {
        server ??= await Server();
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await Chromium.Launch(_playwright);
        var tab = await Tab.In(_browser, server.Address, options ?? new() { ViewportSize = new() { Width = 1440, Height = 1200 } });
        await tab.Go(path);
        return tab;
    }

    /// <summary>Creates a market through the API, and clears some rounds.</summary>
    public async Task Create(string market, string scenario, int rounds = 0, ServerProcess? server = null)
    {
        await Call(HttpMethod.Put, market, scenario, server);
        if (rounds > 0)
        {
            await Call(HttpMethod.Post, $"{market}/step?rounds={rounds}", server: server);
        }
    }

    /// <param name="path">Below /api/markets/.</param>
    public async Task Call(HttpMethod method, string path, string? body = null, ServerProcess? server = null)
    {
        using var request = new HttpRequestMessage(method, $"api/markets/{path}");
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        using var answer = await (server ?? await Server()).Http.SendAsync(request);
        Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync());
    }

    /// <param name="path">Below /api/markets/.</param>
    public async Task<JsonNode> Get(string path) => await (await Server()).Http.GetFromJsonAsync<JsonNode>($"api/markets/{path}");

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (_server?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
