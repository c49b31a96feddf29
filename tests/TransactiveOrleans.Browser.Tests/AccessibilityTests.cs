using Microsoft.Playwright;
using TransactiveOrleans.Browser.Tests.Driving;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests;

public sealed class AccessibilityTests(Stage stage)
{
    /// <summary>Each page, with a text that shows once it has loaded.</summary>
    private static readonly (string Path, string Text)[] Pages =
    [
        ("/", "Method exact"),
        ("/new", "smart-loads"),
        ("/cluster", "Links between silos"),
        ("/markets/missing", "There is no such market"),
        ("/markets/{0}/nowhere", "There is no such page"),
        ("/markets/{0}", "Power by generator"),
        ("/markets/{0}/network", "Largest branches"),
        ("/markets/{0}/agents", "No choice"),
        ("/markets/{0}/agents/add", "Ramp down"),
        ("/markets/{0}/agents/view?id=engine", "Set point"),
        ("/markets/{0}/profiles", "Next round"),
        ("/markets/{0}/settlement", "All agents"),
        ("/markets/{0}/savings", "there is no baseline"),
        ("/markets/{0}-plan/savings", "Saving by owner"),
        ("/markets/{0}-plan/savings/statement?owner=store", "Compared with no market"),
        ("/markets/{0}/convergence", "ms a round"),
        ("/markets/{0}/log", "Created"),
        ("/markets/{0}/rounds/1", "What was binding"),
        ("/markets/{0}/settings", "Price floor"),
        ("/markets/{0}/what-if", "Name of the copy"),
        ("/compare?markets={0},{0}-grid,{0}-plan", "To see whether a change pays"),
        ("/markets/{0}-grid/grid?line=North%20cable", "above zero toward town"),
        ("/markets/{0}-grid/grid?bus=town", "peaker"),
        ("/markets/{0}-grid/grid/add", "Reverse limit"),
        ("/markets/{0}-grid", "No line is full"),
        ("/markets/{0}-plan/agents/view?id=store", "What and why"),
    ];

    [Long]
    [Theory]
    [InlineData(ColorScheme.Light, 1440)]
    [InlineData(ColorScheme.Dark, 360)]
    public async Task Every_page_passes_axe_and_fits_the_screen(ColorScheme theme, int width)
    {
        var market = $"axe-{width}";
        await stage.Create(market, Scenarios.Spike, rounds: 3);
        await stage.Create($"{market}-grid", Scenarios.TwoCables, rounds: 2);
        await stage.Create($"{market}-plan", Scenarios.EveningPeak, rounds: 2);
        await using var tab = await stage.Open(
            "/", options: new() { ColorScheme = theme, ViewportSize = new() { Width = width, Height = 1000 } });
        await Expect(tab.Page.Locator("html")).ToHaveAttributeAsync("data-bs-theme", theme == ColorScheme.Dark ? "dark" : "light");

        foreach (var (path, text) in Pages)
        {
            await tab.Go(path.Replace("{0}", market));
            await Expect(tab.Page.Locator("main")).ToContainTextAsync(text);
            await tab.PassesAxe();
            Assert.True(
                await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth") <= width,
                $"{path} is wider than the screen.");
        }
    }

    [Fact, Long]
    public async Task A_chosen_theme_is_kept_and_recolours_the_plots()
    {
        await stage.Create("themed", Scenarios.EngineAndHome, rounds: 2);
        await using var tab = await stage.Open("/markets/themed");
        var light = (string)(await tab.Plot("Price", _ => true))["traces"][0]["line"]["color"];

        await tab.Button("Switch between light and dark").ClickAsync();

        await tab.Plot("Price", traces => (string)traces[0]["line"]["color"] != light);
        await tab.PassesAxe();
        await tab.Go("/cluster");
        await Expect(tab.Page.Locator("html")).ToHaveAttributeAsync("data-bs-theme", "dark");
    }

    [Fact, Long]
    public async Task A_market_is_stepped_and_deleted_with_the_keyboard_alone()
    {
        await stage.Create("keys", Scenarios.EngineAndHome);
        await using var tab = await stage.Open("/markets/keys");
        await tab.Sees("No round has cleared yet");

        await Press(tab, "Tab", "Enter", "Tab", "Tab", "Enter");
        await Expect(tab.Round).ToHaveTextAsync("0");
        await Expect(tab.Button("Step")).ToBeFocusedAsync();

        await Press(tab, "Tab", "Tab", "Tab", "Enter", "Tab", "Escape");
        await Expect(tab.Field("Downloads and more")).ToBeFocusedAsync();
        await Expect(tab.Link("Scenario that carries on from now")).ToBeHiddenAsync();

        await Press(tab, ["Enter", .. Enumerable.Repeat("Tab", 8), "Enter"]);
        await Expect(tab.Button("Cancel")).ToBeFocusedAsync();
        await tab.PassesAxe();
        await Press(tab, "Tab", "Enter");
        await Expect(tab.Link("New market")).ToBeVisibleAsync();
    }

    private static async Task Press(Tab tab, params string[] keys)
    {
        foreach (var key in keys)
        {
            await tab.Page.Keyboard.PressAsync(key);
        }
    }
}
