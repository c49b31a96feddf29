using System.Text.Json.Nodes;
using TransactiveOrleans.Browser.Tests.Driving;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class PlanTests(Stage stage)
{
    [Fact]
    public async Task Plots_run_on_into_the_plan_and_an_agent_shows_its_own()
    {
        await stage.Create("ahead", Scenarios.EveningPeak, rounds: 2);
        await using var tab = await stage.Open("/markets/ahead");

        var price = await tab.Plot("Price", traces => traces[0]["y"].AsArray().Count == 6);
        Assert.Equal([0.2, 0.2, 0.2, 0.5, 0.2, 0.2], Values(price));
        var veil = price["layout"]["shapes"].AsArray().Single(shape => (string)shape["name"] == "plan");
        Assert.StartsWith("2026-01-05T18:00", (string)veil["x0"]);

        await tab.Go("/markets/ahead/agents/view?id=store");
        await tab.Sees("Saving its charge for 19:00.");
        var charge = await tab.Plot("Charge", _ => true);
        Assert.Equal([4, 4, 4, 0, 0, 0], Values(charge));
        await Expect(tab.Row("From 19:00 to 20:00").Nth(1)).ToHaveTextAsync("4.000");
    }

    [Fact, Long]
    public async Task A_thermal_load_added_by_form_heats_ahead_of_the_peak()
    {
        const string Weather = """ "cold": [0, 0, 0, 0, 0, 0], "mild": [2, 2, 2, 2, 2, 2], "tariff": """;
        await stage.Create("heated", Scenarios.EveningPeak.Replace("\"tariff\":", Weather));
        await using var tab = await stage.Open("/markets/heated/agents/add");
        await tab.Choose("Thermal");
        await tab.Fill(("Id", "pump"), ("Heat loss", "0.2"), ("Inertia", "4"), ("Maximum", "3"), ("Coefficient of performance", "3"));
        await tab.Fill(("Lowest temperature", "20"), ("Highest temperature", "23"));
        await tab.Field("Profile that outside follows").SelectOptionAsync("cold");
        await tab.Field("Forecast for outside").SelectOptionAsync("mild");
        await Expect(tab.Field("Bus")).ToHaveCountAsync(0);
        await tab.Button("Add agent").ClickAsync();
        await tab.Sees("profile cold, forecast by mild");

        await stage.Call(HttpMethod.Post, "heated/step?rounds=3");

        await tab.Sees("Heating ahead of the peak.");
        var temperature = Values(await tab.Plot("Temperature", traces => traces.Count == 3 && traces[0]["y"].AsArray().Count == 6));
        Assert.All(temperature, degrees => Assert.InRange(degrees, 20, 23));
        Assert.True(temperature[2] > 20.5);

        await stage.Call(HttpMethod.Patch, "heated/agents/pump", """{"low": 18}""");
        await stage.Call(HttpMethod.Post, "heated/step");
        var lowered = await tab.Plot("Temperature", traces => traces[1]["y"].AsArray().Count == 6 && traces[1]["y"][0] is null);
        Assert.Equal([null, null, null, 18, 18, 18], lowered["traces"][1]["y"].AsArray().Select(low => (double?)low));
    }

    [Fact, Long]
    public async Task A_new_market_takes_a_horizon()
    {
        await using var tab = await stage.Open("/new");
        await tab.Choose("Generated");
        await tab.Fill(("Name", "horizon"), ("Agents", "5"), ("Horizon", "4"), ("Replan every", "5"));
        await tab.Button("Create market").ClickAsync();
        await Expect(tab.Field("Replan every")).ToHaveAttributeAsync("aria-invalid", "true");

        await tab.Fill(("Replan every", "2"));
        await tab.Button("Create market").ClickAsync();

        await tab.Sees("4 rounds long, followed for 2 rounds");
    }

    private static double[] Values(JsonNode plot) =>
        [.. plot["traces"][0]["y"].AsArray().Select(value => Math.Round((double)value, 4))];
}
