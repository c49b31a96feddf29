using Microsoft.Playwright;
using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class GridTests(Stage stage)
{
    [Fact]
    public async Task Tripping_a_line_parts_the_prices()
    {
        await stage.Create("tripped", Scenarios.TwoCables, rounds: 1);
        await using var tab = await stage.Open("/markets/tripped/grid");
        await Expect(tab.Readout("Highest price")).ToHaveTextAsync("0.1000");

        await tab.Link("North cable").ClickAsync();
        await tab.Button("Trip").ClickAsync();
        await tab.Sees("Out of service from the next round");
        await tab.Button("Step").ClickAsync();

        await Expect(tab.Readout("Highest price")).ToHaveTextAsync("0.3000");
        await Expect(tab.Readout("Lowest price")).ToHaveTextAsync("0.1000");
        await Expect(tab.Row("South cable")).ToHaveTextAsync(["hill → town", "50.00", "100.0 %", "0.2000", "Full"]);
        await Expect(tab.Row("North cable").Last).ToHaveTextAsync("Tripped");
        await tab.Plot("North cable", traces => traces[0]["y"].AsArray().Select(flow => (int)flow).SequenceEqual([40, 0]));

        await tab.Field("Round on the map").PressAsync("ArrowLeft");
        await Expect(tab.Readout("Highest price")).ToHaveTextAsync("0.1000");

        await tab.Link("Overview").ClickAsync();
        await tab.Sees("The South cable is full, so power is worth 0.10 at hill against 0.30 at town.");
        await tab.Link("Settlement").ClickAsync();
        await Expect(tab.Row("Congestion: earned by the lines").Nth(1)).ToHaveTextAsync("10.00");
        await Expect(tab.Row("Total").Nth(1)).ToHaveTextAsync("0.00");
        await tab.Page.Locator("summary", new() { HasText = "Download" }).ClickAsync();
        Assert.Contains("South cable", await tab.Download(tab.Link("Lines as CSV")));
    }

    [Fact, Long]
    public async Task A_click_on_the_map_opens_a_bus_or_a_line_and_the_keys_zoom()
    {
        await stage.Create("clicked", Scenarios.TwoCables, rounds: 1);
        await using var tab = await stage.Open("/markets/clicked/grid");
        var canvas = tab.Page.Locator("grid-map canvas");

        await canvas.ClickAsync(new() { Position = await PlaceOf(tab, "town") });
        await Expect(tab.Panel("Its agents").GetByRole(AriaRole.Link)).ToHaveTextAsync(["homes", "peaker"]);
        await tab.Plot("Bus town", traces => (float)traces[0]["y"][0] == 0.1f);

        var (hill, town) = (await PlaceOf(tab, "hill"), await PlaceOf(tab, "town"));
        await canvas.ClickAsync(new() { Position = new() { X = (hill.X + town.X) / 2, Y = hill.Y + 4 } });
        await Expect(tab.Panel("South cable")).ToContainTextAsync("40.00 kW toward town");

        await canvas.PressAsync("+");
        await Wait.Until(async () => (await PlaceOf(tab, "hill")).X < hill.X - 50, "the map has zoomed in");
        await tab.Button("Show the whole grid").ClickAsync();
        await Wait.Until(async () => (await PlaceOf(tab, "hill")).X == hill.X, "the map is whole again");
    }

    [Fact, Long]
    public async Task Lines_are_added_changed_and_removed_and_an_agent_moves_to_another_bus()
    {
        await stage.Create("rewired", Scenarios.TwoCables, rounds: 1);
        await using var tab = await stage.Open("/markets/rewired/grid/add");
        await tab.Fill(("Id", "North cable"), ("From bus", "town"), ("To bus", "farm"), ("Limit", "30"));
        await tab.Sees("The grid has no bus ‘farm’ yet");
        await tab.Button("Add line").ClickAsync();
        await tab.Sees("already has a line 'North cable'");
        await tab.Fill(("Id", "spur"), ("Limit", "-1"));
        await tab.Button("Add line").ClickAsync();
        await Expect(tab.Field("Limit")).ToHaveAttributeAsync("aria-invalid", "true");
        await tab.Fill(("Limit", "30"));
        await tab.Button("Add line").ClickAsync();
        await Expect(tab.Panel("Line spur")).ToBeVisibleAsync();

        await tab.Go("/markets/rewired/agents/edit?id=homes");
        await tab.Fill(("Bus", "farm"));
        await tab.Button("Save changes").ClickAsync();
        await Expect(tab.Link("farm")).ToBeVisibleAsync();
        await tab.Button("Step").ClickAsync();
        await Expect(tab.Round).ToHaveTextAsync("1");
        await tab.Link("farm").ClickAsync();
        await Expect(tab.Panel("Bus farm")).ToContainTextAsync("Shortage 50.00 kW");

        await tab.Panel("Bus farm").GetByRole(AriaRole.Link, new() { Name = "spur" }).ClickAsync();
        await tab.Link("Edit").ClickAsync();
        await tab.Fill(("Limit", ""));
        await tab.Button("Save changes").ClickAsync();
        await Expect(tab.Panel("Line spur")).ToBeVisibleAsync();
        await tab.Button("Step").ClickAsync();
        await Expect(tab.Panel("Line spur")).ToContainTextAsync("80.00 kW toward farm");

        await tab.Button("Remove…").ClickAsync();
        await tab.Button("Remove line").ClickAsync();
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["North cable", "South cable"]);

        await tab.Field("Round on the map").FillAsync("1");
        await tab.Link("spur").ClickAsync();
        await Expect(tab.Panel("Line spur")).ToContainTextAsync("since been removed");
        await Expect(tab.Panel("Line spur")).ToContainTextAsync("30.00 kW toward farm");
        await tab.Field("Round on the map").FillAsync("0");
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["North cable", "South cable"]);
    }

    [Fact, Long]
    public async Task The_slider_goes_forward_through_the_plan()
    {
        var scenario = Scenarios.TwoCables
            .Replace("{ \"agents\"", """{ "rounds": 4, "horizon": 4, "profiles": { "load": [80, 80, 130, 130] }, "agents" """)
            .Replace("\"baseLoad\": 80", """ "baseLoad": { "profile": "load" }""");
        await stage.Create("foreseen", scenario, rounds: 1);
        await using var tab = await stage.Open("/markets/foreseen");
        await tab.Sees("cable will be full in rounds 2 to 3");

        await tab.Link("Grid").ClickAsync();
        await tab.Field("Round on the map").PressAsync("End");
        await tab.Sees("as planned for round 3");
        await Expect(tab.Readout("Highest price")).ToHaveTextAsync("0.3000");
        await tab.Button("Now").ClickAsync();
        await Expect(tab.Readout("Highest price")).ToHaveTextAsync("0.1000");
    }

    [Fact, Long]
    public async Task A_failed_round_is_named_and_the_market_goes_on_after_a_change()
    {
        // The shift drives more around the two cables than they carry. With a third, unlimited line, only solving shows that.
        var scenario = Scenarios.TwoCables
            .Replace("50 } ] }", """50, "shift": 20 } ] }""")
            .Replace("\"lines\": [", """ "lines": [{ "id": "wide", "from": "hill", "to": "town", "reactance": 0.1 },""");
        await stage.Create("failing", scenario);
        await using var tab = await stage.Open("/markets/failing/log");

        await tab.Button("Step").ClickAsync();
        await tab.Sees("Round 0 failed with LoopInfeasible.");
        await Expect(tab.Page.Locator(".pill")).ToHaveTextAsync(["Stopped", "Failed"]);
        await tab.PassesAxe();

        await tab.Go("/markets/failing/grid?line=South%20cable");
        await tab.Button("Trip").ClickAsync();
        await Expect(tab.Button("Return to service")).ToBeVisibleAsync();
        await tab.Button("Step").ClickAsync();
        await Expect(tab.Readout("Highest price")).ToHaveTextAsync("0.1000");
        await Expect(tab.Page.GetByText("LoopInfeasible")).ToHaveCountAsync(0);
    }

    private static async Task<Position> PlaceOf(Tab tab, string bus)
    {
        var place = await tab.Page.Locator("grid-map").EvaluateAsync<float[]>(
            """
            async (map, bus) => {
              await new Promise(requestAnimationFrame);
              await new Promise(requestAnimationFrame);
              return [map.placeOf(bus).x, map.placeOf(bus).y];
            }
            """,
            bus);
        return new Position { X = place[0], Y = place[1] };
    }
}
