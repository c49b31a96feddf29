using TransactiveOrleans.Browser.Tests.Driving;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class WhatIfTests(Stage stage)
{
    [Fact, Long]
    public async Task The_demo_leads_to_a_changed_copy_and_a_comparison_that_survives_a_reload()
    {
        await stage.Call(HttpMethod.Put, "street?example=community");
        await stage.Call(HttpMethod.Post, "street/step?until=8");
        var battery = (string)(await stage.Get("street/agents?kind=battery"))["agents"][0]["id"];
        await using var tab = await stage.Open("/markets/street");

        await tab.Link("What if").ClickAsync();
        await tab.Fill(("Add more agents like", "nobody"), ("How many more", "10"), ("Horizon", "1"));
        await tab.Button("Run it again and compare").ClickAsync();
        await tab.Sees("No copy was made.");
        await tab.PassesAxe();
        await tab.Fill(("Add more agents like", battery));
        await tab.Button("Run it again and compare").ClickAsync();
        await tab.Sees("Adds 10 agents");
        await tab.Page.ReloadAsync();

        await Expect(tab.Panel("What differs")).ToContainTextAsync("Setting horizon from");
        await Expect(tab.Row("Iterations").Last).ToContainTextAsync("0 (−");
        var plot = await tab.Plot("Stored energy", traces => traces.Count == 2);
        Assert.Equal(["street", "street-2"], plot["traces"].AsArray().Select(trace => (string)trace["name"]));
        Assert.Equal(8, (int)(await stage.Get("street-2"))["nextRound"]);
        await tab.PassesAxe();
    }
}
