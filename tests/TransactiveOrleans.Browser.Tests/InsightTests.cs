using System.Text.RegularExpressions;
using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

/// <summary>The pages that say why a round went as it did.</summary>
[Long]
public sealed class InsightTests(Stage stage)
{
    private const string Street = """
        { "start": "2026-01-05T16:00:00Z", "agents": [
          { "id": "=plant", "kind": "generator", "max": 50, "cost": { "linear": 0.1, "quadratic": 0.002 } },
          { "id": "d1", "kind": "consumer", "baseLoad": 4 }, { "id": "d10", "kind": "consumer", "baseLoad": 6 } ] }
        """;

    [Fact]
    public async Task A_click_late_in_a_step_opens_that_round_with_its_causes()
    {
        await stage.Create("late-click", Street, rounds: 4);
        await using var tab = await stage.Open("/markets/late-click");
        var price = await tab.Plot("Price", _ => true);
        Assert.Equal("hv", (string)price["traces"][0]["line"]["shape"]);

        // The axis runs from −0.2 to 4.2 rounds. A redrawn plot forgets the pointer, which then has to move again.
        await Wait.Until(
            async () =>
            {
                var area = await tab.Panel("Price").Locator(".nsewdrag").BoundingBoxAsync();
                await tab.Page.Mouse.MoveAsync(area.X + (2f / 4.4f * area.Width), area.Y + 60);
                await tab.Page.Mouse.MoveAsync(area.X + (2f / 4.4f * area.Width), area.Y + 50);
                return (await tab.Panel("Price").Locator(".hoverlayer").TextContentAsync()).Contains("17:00");
            },
            "the pointer's label names 17:00");
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.UpAsync();

        await Expect(tab.Page).ToHaveURLAsync(new Regex("/rounds/1$"));
        await Expect(tab.Panel("Who set the price")).ToContainTextAsync("=plant");
        var cleared = (await tab.Plot("Supply and demand curves", traces => traces.Count == 3))["traces"][2];
        Assert.Equal(10, (double)cleared["x"][0], 1e-6);
        Assert.Equal(0.14, (double)cleared["y"][0], 1e-6);
        await tab.PassesAxe();
    }

    [Fact]
    public async Task A_plot_downloads_in_three_formats()
    {
        await stage.Create("saved", Street, rounds: 2);
        await using var tab = await stage.Open("/markets/saved");
        await tab.Plot("Power by generator", _ => true);
        Task<string> Download(string format) => tab.Download(tab.Panel("Power by generator").GetByLabel($"Download as {format}"));

        Assert.Contains("\"'=plant\",1,2026-01-05T17:00:00,10\r\n", await Download("CSV"));
        Assert.Matches("^<svg.*=plant", await Download("SVG"));
        Assert.Contains("PNG", (await Download("PNG"))[..4]);
    }

    [Fact]
    public async Task A_replay_steps_from_the_tree_to_the_price_and_its_graph_zooms()
    {
        await stage.Create("replayed", Street);
        await using var tab = await stage.Open("/markets/replayed/network");
        await tab.Button("Clear a round and replay it").ClickAsync();

        await tab.Field("Moment of the replay").PressAsync("End");
        await tab.Sees("Cleared at 0.1400 per kWh.");
        await tab.Field("Moment of the replay").PressAsync("Home");
        await tab.Sees("The tree grows from its centre.");
        await tab.Button("Forward").ClickAsync();
        await tab.Sees("Sweep 1.");
        await Expect(tab.Page.Locator(".traffic .call")).ToHaveCountAsync(2);
        await tab.PassesAxe();

        await tab.Button("Zoom in").ClickAsync();
        await Expect(tab.Page.Locator("graph-view.zoomed")).ToBeVisibleAsync();
        await tab.Button("Show the whole network").ClickAsync();
        await tab.Page.Locator("[data-id=d1] .dot").ClickAsync();
        await tab.Link("Account").ClickAsync();
        await tab.Sees("Total of 1 account found");
    }

    [Fact]
    public async Task The_dashboard_counts_the_rounds_of_a_running_market()
    {
        await stage.Create("watched", Street);
        await stage.Call(HttpMethod.Post, "watched/start?intervalMs=100");
        var server = await stage.Server();

        await Wait.Until(
            async () => (await server.Http.GetStringAsync("dashboard/TopGrainMethods")).Contains("\"Round\"", StringComparison.Ordinal),
            "the dashboard lists the rounds");

        await stage.Call(HttpMethod.Post, "watched/pause");
    }

    [Fact]
    public async Task Forms_flag_a_clash_and_a_blank_battery_and_take_clock_times()
    {
        await stage.Create("typed", Street);
        await using var tab = await stage.Open("/markets/typed/agents/add");
        await tab.Fill(("Maximum", "-3"));
        await tab.Sees("is above max -3");

        await tab.Choose("Battery");
        await tab.Fill(("Capacity", "10"));
        await tab.Sees("A blank field counts as 0.");

        await tab.Choose("Deferrable");
        await tab.Fill(("Id", "car"), ("Energy", "6"), ("Maximum", "3"), ("From", "2026-01-05T18:00"), ("Until", "2026-01-06T07:00"));
        await tab.Button("Add agent").ClickAsync();
        await tab.Link("Account").WaitForAsync();
        Assert.Matches("\"from\":2,\"until\":15", (await stage.Get("typed/agents/car")).ToJsonString());
    }
}
