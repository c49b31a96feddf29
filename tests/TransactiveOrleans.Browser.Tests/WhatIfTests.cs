using System.Text.RegularExpressions;
using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

[Long]
public sealed class WhatIfTests(Stage stage)
{
    [Fact]
    public async Task The_demo_leads_to_a_saving_a_changed_copy_and_a_comparison_that_survives_a_reload()
    {
        Chromium.Require();
        await using var server = await ServerProcess.Start(new ServerOptions { Demo = true });
        await stage.Call(HttpMethod.Post, "demo/pause", server: server);
        await stage.Call(HttpMethod.Post, "demo/step?until=8", server: server);
        await using var tab = await stage.Open("/", server);

        await tab.Link("demo").ClickAsync();
        await tab.Turn("Savings");
        await tab.Sees("would together overload the line 'Elm Street cable'");
        await tab.Sees($"Rounds 0 to {await tab.Round.InnerTextAsync()} ");
        var saving = Regex.Match(await tab.Readout("Saving").InnerTextAsync(), @"^\d+\.\d\d").Value;
        Assert.NotEmpty(saving);

        await tab.Link("What if").ClickAsync();
        await tab.Fill(("Add more agents like", "nobody"), ("How many more", "10"), ("Horizon", "1"));
        await tab.Button("Run it again and compare").ClickAsync();
        await tab.Sees("No copy was made.");
        await tab.PassesAxe();
        await tab.Fill(("Add more agents like", "ash-06-battery"));
        await tab.Button("Run it again and compare").ClickAsync();
        await tab.Sees("Adds 10 agents");
        await stage.Call(HttpMethod.Post, "demo/step?rounds=2", server: server);
        await tab.Page.ReloadAsync();

        await tab.Sees("are compared");
        await Expect(tab.Panel("What differs")).ToContainTextAsync("Setting horizon from 96 to 1");
        await Expect(tab.Row("Saving EUR")).ToHaveTextAsync([new Regex($@"^\s*{Regex.Escape(saving)}$"), new Regex(@"\(.+\) .*\d")]);
        await Expect(tab.Row("Iterations").Last).ToContainTextAsync("(−");
        var plot = await tab.Plot("Stored energy", traces => traces.Count == 2);
        Assert.Equal(["demo", "demo-2"], plot["traces"].AsArray().Select(trace => (string)trace["name"]));
        Assert.True((double)plot["traces"][1]["y"][0] > (double)plot["traces"][0]["y"][0]);
        await tab.PassesAxe();
    }

    [Fact]
    public async Task A_copy_is_changed_by_its_own_forms_and_then_run_as_far()
    {
        await stage.Create("cables", Scenarios.TwoCables, rounds: 3);
        await using var tab = await stage.Open("/markets/cables/what-if");
        await tab.Fill(("Name of the copy", "thinner"));
        await tab.Button("Copy, and change more first").ClickAsync();
        await tab.Link("lines").ClickAsync();
        await tab.Link("North cable").ClickAsync();
        await tab.Link("Edit").ClickAsync();
        await tab.Fill(("Limit", "5"));
        await tab.Button("Save changes").ClickAsync();
        await Expect(tab.Panel("North cable")).ToBeVisibleAsync();

        await tab.Link("run it to the same round and compare").ClickAsync();

        await Expect(tab.Panel("What differs")).ToContainTextAsync(new Regex(@"Changes line 'North cable': limit from \d+ to 5\."));
        await Expect(tab.Panel("Outcomes")).ToContainTextAsync("of 3 rounds");
        await Expect(tab.Row("Cost").Last).ToContainTextAsync("(+");
        await tab.Link("Leave out thinner").ClickAsync();
        await tab.Sees("Choose two to six markets");
    }
}
