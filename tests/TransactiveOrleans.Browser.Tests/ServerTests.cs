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
        string[] arguments = ["--postgres", await postgres.NewDatabase(), "--silo-port", $"{PostgresServer.FreePort()}", "--gateway-port", $"{PostgresServer.FreePort()}"];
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
        var stalledAt = await market.Round.InnerTextAsync();

        await postgres.Start();
        await Expect(market.Page.GetByText("The market is waiting")).ToHaveCountAsync(0);
        await Expect(market.Round).Not.ToHaveTextAsync(stalledAt);
        await Expect(cluster.Readout("Storage")).ToHaveTextAsync("Reachable");
    }

    [Fact]
    public async Task The_dashboard_opens_and_shows_the_agent_and_network_grains()
    {
        await using var tab = await stage.Open("/");

        var dashboard = await tab.Page.RunAndWaitForPopupAsync(() => tab.Link("Orleans dashboard").ClickAsync());
        await dashboard.GetByRole(AriaRole.Link, new() { Name = "Grains" }).First.ClickAsync();

        await Expect(dashboard.Locator("body")).ToContainTextAsync("AgentGrain");
        await Expect(dashboard.Locator("body")).ToContainTextAsync("NetworkGrain");
    }
}
