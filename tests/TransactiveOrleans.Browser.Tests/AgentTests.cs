using TransactiveOrleans.Browser.Tests.Driving;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class AgentTests(Stage stage)
{
    [Fact, Long]
    public async Task Adding_editing_and_removing_an_agent_moves_the_price_of_a_running_market()
    {
        await stage.Create("moving", Scenarios.EngineAndHome);
        await stage.Call(HttpMethod.Post, "moving/start?intervalMs=300");
        await using var watcher = await stage.Open("/markets/moving");
        await using var tab = await stage.Open("/markets/moving/agents");
        await Expect(watcher.Readout("Price")).ToHaveTextAsync("0.2000");

        await tab.Link("Add an agent").ClickAsync();
        await tab.Choose("Consumer");
        await tab.Fill(("Id", "kiln"), ("Base load", "20"));
        await tab.Button("Add agent").ClickAsync();
        await Expect(watcher.Readout("Price")).ToHaveTextAsync("0.4000");
        await Expect(tab.Readout("Draws")).ToHaveTextAsync("20.00");

        await tab.Link("Edit").ClickAsync();
        await tab.Fill(("Base load", "2,5"));
        await tab.Button("Save changes").ClickAsync();
        await Expect(watcher.Readout("Price")).ToHaveTextAsync("0.2250");

        await tab.Button("Remove…").ClickAsync();
        await tab.Button("Remove agent").ClickAsync();
        await Expect(watcher.Readout("Price")).ToHaveTextAsync("0.2000");
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["engine", "home"]);
        await tab.Turn("Log");
        await tab.Sees("'kiln' left");

        await tab.Button("Pause").ClickAsync();
        await Expect(watcher.Button("Start")).ToBeVisibleAsync();
        var last = $"{(int)(await stage.Get("moving"))["nextRound"] - 1:N0}";
        await Expect(tab.Round).ToHaveTextAsync(last);
        await Expect(watcher.Round).ToHaveTextAsync(last);

        await stage.Call(HttpMethod.Delete, "moving");
        await watcher.Sees("There is no such market");
    }

    [Fact, Long]
    public async Task A_form_checks_each_field_in_place_and_previews_the_curve()
    {
        await stage.Create("checked", Scenarios.EngineAndHome);
        await using var tab = await stage.Open("/markets/checked/agents/add");

        await tab.Fill(("Id", "engine"), ("Minimum", "40"), ("Maximum", "10"));
        await Expect(tab.Field("Minimum")).ToHaveAccessibleDescriptionAsync(
            new System.Text.RegularExpressions.Regex("Min 40 is above max 10"));
        await tab.Fill(("Maximum", "1,000"));
        await tab.Sees("'1,000' could mean 1000 or 1.000");
        await tab.Fill(("Minimum", ""), ("Maximum", "30"), ("Cost, quadratic", "-1"));
        await tab.Sees("Cost is not convex");
        await tab.PassesAxe();

        await tab.Field("How the cost is given").SelectOptionAsync("As points");
        await tab.Page.Locator("textarea").FillAsync("0\t0\n10\t1,5\n30, 7.5\n");
        await tab.Plot("Cost", traces => (double)traces[0]["y"].AsArray()[^1] == 7.5);
        await tab.Plot("Power at each price", traces =>
            traces[0]["y"].AsArray().Select(power => (int)power).SequenceEqual([0, 0, 10, 10, 30, 30]));

        await tab.Button("Add agent").ClickAsync();
        await tab.Sees("already has an agent 'engine'");
        Assert.Equal(50, (double)(await stage.Get("checked/agents/engine"))["max"]);
    }

    [Fact, Long]
    public async Task An_empty_market_takes_profiles_and_all_five_kinds()
    {
        await using var tab = await stage.Open("/new");
        await tab.Choose("Empty");
        await tab.Fill(("Name", "five"), ("Minutes per round", "60"));
        await tab.Button("Create market").ClickAsync();
        await tab.Sees("This market has no agents");
        await tab.Turn("Profiles");
        await tab.Upload(("day.csv", "Sun;Load\n0,5;1\n0,25;2\n"));
        await tab.Button("Store profiles").ClickAsync();
        await tab.Sees("Stored 2 profiles");

        await Add(tab, "Generator", "roof", async () =>
        {
            await tab.Field("Profile that max follows").SelectOptionAsync("Sun");
            await tab.Sees("× profile");
            await tab.Fill(("Maximum", "8"));
        });
        await Add(tab, "Consumer", "home", () => tab.Fill(("Base load", "5")));
        await Add(tab, "Grid", "grid", () => tab.Fill(("Maximum import", "20"), ("Import price", "0.3")));
        await Add(tab, "Battery", "store", () =>
            tab.Fill(("Capacity", "10"), ("Stored", "10"), ("Maximum discharging power", "2"), ("Value when empty", "0.1")));
        await Add(tab, "Deferrable", "car", () => tab.Fill(("Energy", "6"), ("Maximum", "3"), ("Until", "2")));
        await tab.Button("Step").ClickAsync();

        await tab.Sees("it has to draw this much now to finish in time");
        var agents = (await stage.Get("five/rounds/0"))["agents"].AsObject();
        var powers = agents.ToDictionary(agent => agent.Key, agent => Math.Round((double)agent.Value["power"], 9));
        Assert.Equal(new() { ["roof"] = 4, ["home"] = -5, ["grid"] = 2, ["store"] = 2, ["car"] = -3 }, powers);
    }

    [Fact, Long]
    public async Task An_edit_leaves_the_charge_as_the_market_has_it_by_then()
    {
        await stage.Create("charge", Scenarios.EngineAndHome);
        await stage.Call(
            HttpMethod.Put,
            "charge/agents/store",
            """{ "kind": "battery", "capacity": 10, "stored": 10, "maxDischarge": 2, "efficiency": 1 }""");
        await using var tab = await stage.Open("/markets/charge/agents/edit?id=store");
        await Expect(tab.Field("Stored")).ToHaveValueAsync("10");

        await stage.Call(HttpMethod.Post, "charge/step?rounds=2");
        await tab.Fill(("Maximum discharging power", "1"));
        await tab.Button("Save changes").ClickAsync();
        await Expect(tab.Readout("Stored")).ToHaveTextAsync("6.000");
        await tab.Button("Step").ClickAsync();

        await Expect(tab.Readout("Stored")).ToHaveTextAsync("5.000");
        await tab.Sees("Discharging at its limit");
    }

    [Theory, Long]
    [InlineData("margin", "exact", "", "Its marginal cost equals the price of 0.2000 per kWh")]
    [InlineData("pulled", "projected", "", "a pull toward its last set point")]
    [InlineData("ramped", "exact", "\"initial\": 2, \"rampUp\": 1, ", "it can rise no faster")]
    public async Task An_agents_page_says_why_it_sits_where_it_does(string market, string method, string fields, string reason)
    {
        var scenario = Scenarios.EngineAndHome
            .Replace("{ \"agents\"", $"{{ \"method\": \"{method}\", \"agents\"")
            .Replace("\"max\"", $"{fields}\"max\"");
        await stage.Create(market, scenario, rounds: 2);
        await using var tab = await stage.Open($"/markets/{market}/agents/view?id=engine");

        await tab.Sees(reason);
        await tab.Plot("Set point", traces => traces[0]["y"].AsArray().Count == 2);
    }

    [Fact]
    public async Task Ids_that_look_like_markup_stay_text()
    {
        const string Id = "<a href='/x'>a</a><img src=x>&amp;%2F/?#";
        await stage.Create("markup", Scenarios.EngineAndHome.Replace("\"engine\"", $"\"{Id}\""), rounds: 3);
        await using var tab = await stage.Open("/markets/markup/agents");
        await tab.Link($"Edit {Id}").ClickAsync();
        await tab.Fill(("Maximum", "40"));
        await tab.Button("Save changes").ClickAsync();
        await Expect(tab.Page.Locator("h2").Filter(new() { HasText = "img" }).First).ToHaveTextAsync(Id);
        await tab.Button("Step").ClickAsync();

        await tab.Link("Overview").ClickAsync();
        var panel = tab.Panel("Power by generator");
        await tab.Plot("Power by generator", traces => traces[0]["y"].AsArray().Count == 4);
        await Expect(panel.Locator(".key")).ToHaveTextAsync(Id);
        await panel.Locator(".nsewdrag").HoverAsync(new() { Force = true });
        await Expect(panel.Locator(".hoverlayer")).ToContainTextAsync(Id[..20]);
        await panel.Locator(".annotation-text-g rect").HoverAsync(new() { Force = true });
        await Expect(panel.Locator(".hoverlayer")).ToContainTextAsync(Id);

        foreach (var page in new[] { "Network", "Settlement", "Log", "Overview" })
        {
            await tab.Turn(page);
            await Expect(tab.Page).ToHaveTitleAsync($"{page} · markup · Transactive Orleans");
            await tab.Sees(Id);
            await Expect(tab.Page.Locator("main img, main a[href='/x']")).ToHaveCountAsync(0);
        }
    }

    private static async Task Add(Tab tab, string kind, string id, Func<Task> fill)
    {
        await tab.Link("Agents").ClickAsync();
        await tab.Link("Add an agent").ClickAsync();
        await tab.Choose(kind);
        await tab.Sees(Core.Agents.AgentKind.Find(kind).Description);
        await tab.Fill(("Id", id));
        await fill();
        await tab.Button("Add agent").ClickAsync();
        await tab.Sees("It joins the next round");
    }
}
