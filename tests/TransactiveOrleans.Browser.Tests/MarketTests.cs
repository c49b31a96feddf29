using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class MarketTests(Stage stage)
{
    [Fact]
    public async Task The_demo_is_moving_on_first_start()
    {
        // On the shared server the demo would go on planning beside every other test.
        Chromium.Require();
        await using var server = await ServerProcess.Start(new ServerOptions { Demo = true });
        await using var tab = await stage.Open("/", server);
        await tab.Link("demo").ClickAsync();

        await Expect(tab.Button("Pause")).ToBeVisibleAsync();
        await Expect(tab.Round).Not.ToHaveTextAsync(await tab.Round.InnerTextAsync());
        var stack = await tab.Plot("Supply and demand", traces => traces.Any(trace => (string)trace["name"] == "Battery"));
        Assert.Equal("date", (string)stack["layout"]["xaxis"]["type"]);
        await Expect(tab.Page.Locator("h2", new() { HasText = "Batteries' charge" })).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_example_is_created_run_downloaded_and_deleted()
    {
        await stage.Create("bystander", Scenarios.EngineAndHome);
        await using var tab = await stage.Open("/");
        await tab.Link("New market").ClickAsync();
        await tab.Choose("smart-loads");
        await tab.Fill(("Name", "study"));
        await tab.Field("Method").SelectOptionAsync("exact");
        await tab.Button("Create market").ClickAsync();
        await tab.Sees("No round has cleared yet");

        await tab.Button("Step").ClickAsync();
        await Expect(tab.Round).ToHaveTextAsync("0");
        await tab.Field("Speed").SelectOptionAsync("Every 0.1 s");
        await tab.Button("Start").ClickAsync();
        await tab.Plot("Power by generator", traces => traces.Count == 5 && traces[0]["y"].AsArray().Count > 3);
        await tab.Button("Pause").ClickAsync();
        await Expect(tab.Button("Start")).ToBeVisibleAsync();

        var state = await stage.Get("study");
        Assert.Equal((false, 100, "exact"), ((bool)state["running"], (int)state["intervalMs"], (string)state["method"]));
        await Expect(tab.Round).ToHaveTextAsync($"{(int)state["nextRound"] - 1:N0}");

        await tab.Field("Downloads and more").ClickAsync();
        Assert.Contains("\"g5\"", await tab.Download(tab.Link("Scenario that carries on from now")));

        await AskToDelete(tab);
        await tab.Button("Cancel").ClickAsync();
        await stage.Get("study");
        await AskToDelete(tab);
        await tab.Button("Delete market").ClickAsync();
        await Expect(tab.Link("bystander")).ToBeVisibleAsync();
        await Expect(tab.Link("study")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_run_to_the_end_is_stopped_part_of_the_way()
    {
        // So large that all its rounds would take minutes.
        var homes = Enumerable.Range(0, 5_000).Select(home => $$"""{ "id": "home{{home}}", "kind": "consumer" }""");
        await stage.Create("stopped", $$"""{ "rounds": 10000, "agents": [{{string.Join(',', homes)}}] }""");
        await using var tab = await stage.Open("/markets/stopped/log");

        await tab.Button("Run to the end").ClickAsync();
        await Expect(tab.Round).ToBeVisibleAsync();
        await tab.Button("Stop").ClickAsync();
        await Expect(tab.Button("Run to the end")).ToBeVisibleAsync();

        var cleared = (int)(await stage.Get("stopped"))["nextRound"];
        Assert.InRange(cleared, 1, 9_000);
        await Expect(tab.Round).ToHaveTextAsync($"{cleared - 1:N0}");
        await Expect(tab.Page.GetByText("That did not work")).ToHaveCountAsync(0);
        await stage.Call(HttpMethod.Delete, "stopped");
    }

    [Fact, Long]
    public async Task A_generated_market_is_searched_sorted_and_paged()
    {
        await using var tab = await stage.Open("/new");
        await tab.Choose("Generated");
        await tab.Fill(("Name", "many"), ("Agents", "3,000"));
        await tab.Button("Create market").ClickAsync();
        await tab.Button("Step").ClickAsync();
        await tab.Plot("Power by load", traces => traces.Count == 6);
        await tab.Link("Network").ClickAsync();
        await tab.Sees("60 of 3,000 agents");

        await tab.Link("Agents").ClickAsync();
        await tab.Button("Last page").ClickAsync();
        await tab.Sees("2,976 to 3,000 of 3,000 agents");

        var agents = (await stage.Get("many/rounds/0"))["agents"].AsObject();
        var largest = agents.MaxBy(agent => (double)agent.Value["power"]).Key;
        await tab.Button("Power, kW").ClickAsync();
        await Expect(tab.Page.Locator("tbody th").First).ToHaveTextAsync(largest);

        await tab.Field("Search by id").FillAsync("123");
        await Expect(tab.Page.Locator("tbody tr")).ToHaveCountAsync(
            agents.Count(agent => agent.Key.Contains("123", StringComparison.Ordinal)));
        await tab.Field("Search by id").FillAsync("nobody");
        await tab.Sees("No agent matches");
    }

    [Fact]
    public async Task A_shortage_is_named_and_its_price_does_not_flatten_the_plot()
    {
        await stage.Create("spike", Scenarios.Spike, rounds: 3);
        await using var tab = await stage.Open("/markets/spike");

        await tab.Sees("Shortage of 10.00 kW");
        await Expect(tab.Readout("Price")).ToHaveTextAsync("10.00");
        var price = await tab.Plot("Price", traces => traces[0]["y"].AsArray().Count == 3);
        Assert.InRange((double)price["layout"]["yaxis"]["range"][1], 0.3, 0.35);
        await tab.Sees("Off the scale, at the cap of 10.00 per kWh");
    }

    [Fact, Long]
    public async Task A_thinned_plot_marks_the_shortage_and_surplus_of_single_rounds()
    {
        var load = Enumerable.Range(0, 1_000).Select(round => round switch { 101 => 60, 102 => 75, 555 => -4, 903 => 51, _ => 10 });
        await stage.Create("brief", Scenarios.Spike.Replace("10, 20, 60, 10", string.Join(',', load)), rounds: 900);
        await using var tab = await stage.Open("/markets/brief");

        await tab.Button("All").ClickAsync();
        await tab.Sees("▲ Shortage in 2 rounds, of up to 25.00 kW. ▼ Surplus in 1 round, of up to 4.000 kW.");
        await stage.Call(HttpMethod.Post, "brief/step?rounds=100");
        await tab.Sees("▲ Shortage in 3 rounds");

        var plot = await tab.Plot("Supply and demand", traces => (int)traces[0]["x"].AsArray()[^1] == 999);
        Assert.Equal(
            ["▲ 101", "▲ 903", "▼ 555"], plot["layout"]["annotations"].AsArray().Select(mark => $"{mark["text"]} {mark["x"]}"));
    }

    [Fact, Long]
    public async Task Plots_go_back_through_history_and_zoom_to_a_drag()
    {
        await stage.Create("long", Scenarios.Spike, rounds: 1_000);
        await using var tab = await stage.Open("/markets/long");
        var window = tab.Page.GetByTestId("window");
        await Expect(window).ToHaveTextAsync("Rounds 800 to 999");

        await tab.Button("Earlier rounds").ClickAsync();
        await tab.Plot("Price", traces => (int)traces[0]["x"][0] == 700);

        await tab.Button("All").ClickAsync();
        await Expect(window).ToHaveTextAsync("Rounds 0 to 999, the least and greatest of each 4");
        await tab.Plot("Price", traces => traces[0]["x"].AsArray() is { Count: < 600 } rounds && (int)rounds[0] == 0);

        var area = await tab.Panel("Price").Locator(".nsewdrag").BoundingBoxAsync();
        await tab.Page.Mouse.MoveAsync(area.X + (0.42f * area.Width), area.Y + 50);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(area.X + (0.58f * area.Width), area.Y + 50, new() { Steps = 4 });
        await tab.Page.Mouse.UpAsync();
        await Expect(window).ToHaveTextAsync(new System.Text.RegularExpressions.Regex(@"^\s*Rounds 4\d\d to 5\d\d\s*$"));
        await tab.Plot("Power by load", traces =>
            traces[0]["x"].AsArray() is [var first, var second, ..] && (int)first > 400 && (int)second == (int)first + 1);

        await tab.Button("Back to live").ClickAsync();
        await Expect(window).ToHaveTextAsync("Rounds 800 to 999");
    }

    [Fact]
    public async Task Two_methods_are_compared_on_the_convergence_page()
    {
        await stage.Create(
            "printed", Scenarios.EngineAndHome.Replace("{ \"agents\"", "{ \"method\": \"paper\", \"agents\""), rounds: 20);
        await stage.Create(
            "repaired", Scenarios.EngineAndHome.Replace("{ \"agents\"", "{ \"method\": \"projected\", \"agents\""), rounds: 20);
        await using var tab = await stage.Open("/markets/repaired/convergence");
        await Expect(tab.Readout("Worst breach")).ToHaveTextAsync("None");

        await tab.Field("Compare with").SelectOptionAsync("printed");

        var plot = await tab.Plot("Distance from the optimum", traces => traces.Count == 2);
        Assert.Equal(["repaired (projected)", "printed (paper)"], plot["traces"].AsArray().Select(trace => (string)trace["name"]));
    }

    [Fact, Long]
    public async Task Unlinking_makes_islands_and_linking_joins_them()
    {
        await stage.Create("split", Scenarios.EngineAndHome, rounds: 1);
        await using var tab = await stage.Open("/markets/split/network");

        await tab.Fill(("Agent", "engine"), ("Neighbour", "home"));
        await tab.Button("Unlink").ClickAsync();
        await Expect(tab.Readout("Islands")).ToHaveTextAsync("2");
        await tab.Button("Step").ClickAsync();
        await Expect(tab.Panel("Islands")).ToContainTextAsync("Shortage 10.00 kW");
        await tab.Link("Overview").ClickAsync();
        await tab.Sees("The market is split into 2 islands");

        await tab.Link("Network").ClickAsync();
        await tab.Page.Locator("svg a[data-kind=consumer] .dot").ClickAsync();
        await tab.Sees("it is an island by itself");
        await tab.Fill(("Id of a new neighbour", "engine"));
        await tab.Button("Link").ClickAsync();
        await Expect(tab.Button("Unlink engine")).ToBeVisibleAsync();
        await tab.Button("Step").ClickAsync();
        await Expect(tab.Readout("Price")).ToHaveTextAsync("0.2000");
    }

    private static async Task AskToDelete(Tab tab)
    {
        await tab.Field("Downloads and more").ClickAsync();
        await tab.Button("Delete market…").ClickAsync();
    }
}
