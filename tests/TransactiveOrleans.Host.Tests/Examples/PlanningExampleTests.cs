using System.Globalization;
using System.Text.Json;
using TransactiveOrleans.Host.Tests.Commands;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Examples;

/// <summary>The examples with plans and lines do what the manual and their descriptions say.</summary>
public sealed class PlanningExampleTests : CommandTest
{
    [Fact]
    [Long]
    public async Task A_days_horizon_gives_the_neighbourhood_the_week_that_the_tutorial_shows()
    {
        var tutorial = await File.ReadAllLinesAsync(Path.Combine(TransactiveProgram.Repository, "docs", "tutorial.md"));
        var weeks = new List<Dictionary<string, double>>();
        foreach (var command in tutorial.Where(line => line.StartsWith("transactive run neighbourhood", StringComparison.Ordinal)))
        {
            weeks.Add(Figures(Json(await Run([.. command.Split(' ').Skip(1), "--json", "--summary"]))));
        }

        Assert.Equal(2, weeks.Count);
        Assert.True(weeks[1]["Welfare"] > weeks[0]["Welfare"]);
        foreach (var label in weeks[0].Keys)
        {
            var row = Assert.Single(tutorial, line => line.StartsWith($"| {label} |", StringComparison.Ordinal));
            var shown = row.Split('|')[2..4].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
            Assert.All(shown.Zip(weeks), pair => Assert.Equal(pair.First, pair.Second[label], tolerance: 1));
        }
    }

    [Fact]
    public async Task The_three_towns_prices_part_and_meet_again()
    {
        var rounds = Json(await Run("run", "three-towns", "--json")).GetProperty("rounds").EnumerateArray();

        double[][] expected = [[20, 20, 20], [20, 50, 80], [20, 50, 50], [20, 20, 20]];
        Assert.Equal(expected, rounds.Select(round => new[] { Price(round, "Hills"), Price(round, "Harbour"), Price(round, "City") }));
    }

    [Fact, Long]
    public async Task The_communitys_Elm_Street_cable_is_full_at_noon()
    {
        const int Noon = 10;
        var result = Json(await Run("run", "community", "--rounds", "16", "--json"));

        var rounds = result.GetProperty("rounds").EnumerateArray().ToArray();
        Assert.All(rounds, round => Assert.Equal("balanced", round.GetProperty("status").GetString()));
        Assert.Equal((0, 0.08), (Price(rounds[Noon], "Elm Street"), Price(rounds[Noon], "Substation")));
    }

    private static double Price(JsonElement round, string bus) =>
        Math.Round(round.GetProperty("buses").GetProperty(bus).GetProperty("price").GetDouble(), 4);

    private static Dictionary<string, double> Figures(JsonElement result)
    {
        var rounds = result.GetProperty("rounds").EnumerateArray().ToArray();
        var totals = result.GetProperty("totals");
        return new()
        {
            ["Welfare"] = rounds.Sum(round => round.GetProperty("welfare").GetDouble()) / 4,
            ["Sun and wind curtailed, kWh"] = totals.GetProperty("curtailed").GetDouble(),
            ["Imported, kWh"] = totals.GetProperty("import").GetDouble(),
            ["Peak import, kW"] = totals.GetProperty("peakImport").GetDouble(),
            ["Left in the batteries, kWh"] = rounds[^1].GetProperty("stored").GetDouble(),
        };
    }
}
