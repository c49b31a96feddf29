using TransactiveOrleans.Browser.Tests.Driving;

namespace TransactiveOrleans.Browser.Tests;

public sealed class ClockTests(Stage stage)
{
    [Long]
    [Theory]
    [InlineData("2026-03-29", "00:00 01:00 03:00 04:00 05:00", "01:00:00+01:00 03:00:00+02:00")]
    [InlineData("2026-10-25", "00:00 01:00 02:00 02:30 03:00", "02:00:00+02:00 02:00:00+01:00")]
    public async Task Plots_and_exports_follow_the_clocks_through_a_change(string day, string plotted, string instants)
    {
        var scenario = $$"""
            { "start": "{{day}}T00:00", "timeZone": "Europe/Berlin", "rounds": 5, "agents": [
                { "id": "grid", "kind": "grid", "maxImport": 9, "importPrice": 0.3 },
                { "id": "home", "kind": "consumer", "baseLoad": 2 }] }
            """;
        await stage.Create(day, scenario, rounds: 5);
        await using var tab = await stage.Open($"/markets/{day}");

        var plot = await tab.Plot("Price", traces => traces[0]["x"].AsArray().Count == 5);
        var export = await (await stage.Server()).Http.GetStringAsync($"api/markets/{day}/rounds.csv");

        Assert.Equal(plotted.Split(' '), plot["traces"][0]["x"].AsArray().Select(time => ((string)time)[11..16]));
        Assert.All(instants.Split(' '), instant => Assert.Contains($"{day} {instant[..8]},{day}T{instant}", export));
    }
}
