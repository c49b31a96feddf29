using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class ServerTests(Stage stage)
{
    [Long]
    [Fact]
    public async Task With_a_token_people_sign_in_and_out()
    {
        const string Token = "a-token-for-this-test-alone";
        Chromium.Require();
        await using var server = await ServerProcess.Start(new ServerOptions { Token = Token });
        await stage.Create("private", Scenarios.EngineAndHome, rounds: 1, server);
        await using var tab = await stage.Open("/markets/private", server);

        await tab.Fill(("Access token", "a guess"));
        await tab.Button("Sign in").ClickAsync();
        await tab.Sees("That is not the token");
        await tab.PassesAxe();

        await tab.Fill(("Access token", Token));
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Readout("Price")).ToHaveTextAsync("0.2000");
        await tab.Plot("Price", traces => traces.Count == 1);

        // Signing out cuts the circuit of the page that is being left.
        tab.ExpectsOutage = true;
        await tab.Button("Sign out").ClickAsync();
        await Expect(tab.Field("Access token")).ToBeVisibleAsync();
        await tab.Go("/markets/private");
        await Expect(tab.Field("Access token")).ToBeVisibleAsync();
    }

    [Long]
    [Fact]
    public async Task A_page_carries_on_by_itself_after_the_server_is_killed_and_restarted()
    {
        Chromium.Require();
        await using var server = await ServerProcess.Start();
        await stage.Create("lasting", Scenarios.EngineAndHome, rounds: 1, server);
        await using var tab = await stage.Open("/markets/lasting", server);
        await tab.Button("Start").ClickAsync();
        await Expect(tab.Button("Pause")).ToBeVisibleAsync();
        var lost = tab.Page.GetByText("The server is out of reach");

        tab.ExpectsOutage = true;
        await server.Kill();
        await Expect(lost).ToBeVisibleAsync();
        var before = await tab.Round.InnerTextAsync();
        await server.Restart();

        await Expect(lost).ToBeHiddenAsync();
        await Expect(tab.Round).Not.ToHaveTextAsync(before);
        await tab.Button("Pause").ClickAsync();
        await Expect(tab.Button("Start")).ToBeVisibleAsync();
    }

    [Long]
    [Fact]
    public async Task While_the_database_is_away_the_console_says_that_markets_wait()
    {
        Chromium.Require();
        await using var postgres = new PostgresServer();
        string[] arguments =
        [
            "--postgres",
            await postgres.NewDatabase(),
            "--silo-port",
            $"{PostgresServer.FreePort()}",
            "--gateway-port",
            $"{PostgresServer.FreePort()}",
        ];
        await using var server = await ServerProcess.Start(new ServerOptions { Arguments = arguments });
        await stage.Create("patient", Scenarios.EngineAndHome, rounds: 1, server);
        await stage.Call(HttpMethod.Post, "patient/start?intervalMs=200", server: server);
        await using var market = await stage.Open("/markets/patient", server);
        await using var cluster = await stage.Open("/cluster", server);
        await Expect(cluster.Readout("Silos")).ToHaveTextAsync("1");
        await Expect(cluster.Readout("Agents")).ToHaveTextAsync("2");
        await Expect(cluster.Page.Locator("tbody tr")).ToContainTextAsync([$"127.0.0.1:{arguments[3]}"]);
        await Expect(cluster.Link("patient")).ToBeVisibleAsync();

        await postgres.Crash();
        await market.Sees("The market is waiting");
        await Expect(cluster.Readout("Storage")).ToHaveTextAsync("Away");
        await market.Sees("is making no progress");
        await market.Sees("Stalled");
        var stalledAt = await market.Round.InnerTextAsync();

        await postgres.Start();
        await Expect(market.Page.GetByText("The market is waiting")).ToHaveCountAsync(0);
        await Expect(market.Round).Not.ToHaveTextAsync(stalledAt);
        await Expect(cluster.Readout("Storage")).ToHaveTextAsync("Reachable");
    }

    [Long]
    [Fact]
    public async Task After_a_failover_an_open_tab_says_what_was_lost_and_shows_what_is_stored()
    {
        Chromium.Require();
        await using var postgres = new PostgresServer();
        await using var server =
            await ServerProcess.Start(new ServerOptions { Arguments = ["--postgres", await postgres.NewDatabase()] });
        await stage.Create("unlucky", Scenarios.EngineAndHome, rounds: 2, server);
        await postgres.TakeBaseBackup();
        await stage.Call(HttpMethod.Put, "unlucky/agents/kiln", """{"kind": "consumer", "baseLoad": 1}""", server);
        await stage.Call(HttpMethod.Post, "unlucky/step?rounds=3", server: server);
        await using var tab = await stage.Open("/markets/unlucky", server);
        var lostPrice = await tab.Readout("Price").InnerTextAsync();

        await postgres.FailOver();

        await tab.Sees("It lost rounds 2 to 4 and 1 change.");
        await Expect(tab.Readout("Price")).Not.ToHaveTextAsync(lostPrice);

        // The same rounds again, without the kiln, all have the price of the first.
        await stage.Call(HttpMethod.Post, "unlucky/step?rounds=4", server: server);
        await tab.Plot("Price", traces =>
            traces[0]["y"] is JsonArray { Count: >= 6 } prices && prices.All(price => Math.Abs((double)price - 0.2) < 1e-6));
        await tab.Link("See what was lost").ClickAsync();
        await Expect(tab.Page.Locator("tbody tr").Nth(1)).ToContainTextAsync(new Regex("A change made before round 2 was lost.*kiln"));
        await tab.PassesAxe();
    }

    [Fact]
    public async Task The_dashboard_opens_and_shows_the_agent_and_network_grains()
    {
        await stage.Create("awake", Scenarios.EngineAndHome, rounds: 1);
        await using var tab = await stage.Open("/");

        var dashboard = await tab.Page.RunAndWaitForPopupAsync(() => tab.Link("Orleans dashboard").ClickAsync());
        await dashboard.GetByRole(AriaRole.Link, new() { Name = "Grains" }).First.ClickAsync();

        await Expect(dashboard.Locator("body")).ToContainTextAsync("AgentGrain");
        await Expect(dashboard.Locator("body")).ToContainTextAsync("NetworkGrain");
    }
}
