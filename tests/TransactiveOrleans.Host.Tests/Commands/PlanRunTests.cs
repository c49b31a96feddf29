using System.Text.Json;

namespace TransactiveOrleans.Host.Tests.Commands;

public class PlanRunTests : CommandTest
{
    /// <summary>The cable is full only at 19:00, when the battery gives its 2 kWh and the diesel the last 2 kW, at 0.5.</summary>
    private const string Island = """
        {"rounds": 3, "horizon": 3, "replanEvery": 2, "start": "2026-01-10T17:00:00+01:00", "profiles": {"load": [4, 4, 10]},
         "agents": [{"id": "grid", "kind": "grid", "bus": "shore", "maxImport": 50, "importPrice": 0.1},
                    {"id": "diesel", "kind": "generator", "bus": "island", "max": 50, "cost": {"linear": 0.5}},
                    {"id": "store", "kind": "battery", "bus": "island", "capacity": 2, "stored": 2, "maxDischarge": 5, "efficiency": 1},
                    {"id": "homes", "kind": "consumer", "bus": "island", "baseLoad": {"profile": "load"}}],
         "lines": [{"id": "cable", "from": "shore", "to": "island", "limit": 6}]}
        """;

    [Fact]
    public async Task Each_plan_stands_in_the_round_that_made_it_and_the_tables_hold_the_grid()
    {
        var result = Json(await Run("run", Save("island.json", Island), "--json", "--plans", "--csv", "out"));
        var rounds = result.GetProperty("rounds").EnumerateArray().ToArray();

        Assert.Equal([true, false, true], rounds.Select(round => round.TryGetProperty("plan", out _)));
        Assert.Equal([true, false, true], rounds.Select(round => round.GetProperty("iterations").GetInt32() > 0));
        Assert.Equal([0, 0, 2], Planned(rounds[0], "agents", "store", "power"));
        Assert.Equal([4, 4, 6], Planned(rounds[0], "lines", "cable", "flow"));
        Assert.Equal([0.5], Planned(rounds[2], "buses", "island", "price"));
        Assert.Equal(0.4, rounds[2].GetProperty("lines").GetProperty("cable").GetProperty("shadowPrice").GetDouble(), 1e-5);
        Assert.Equal(2.4, result.GetProperty("totals").GetProperty("congestion").GetDouble(), 1e-5);
        Assert.Equal(1 + 6, File.ReadLines(Path.Combine(Folder, "out/buses.csv")).Count());
        Assert.Equal(1 + 3, File.ReadLines(Path.Combine(Folder, "out/lines.csv")).Count());
    }

    [Fact]
    public async Task Without_a_horizon_or_lines_every_round_is_its_own_plan()
    {
        var rounds = Json(await Run("run", Save("village.json", Village), "--json", "--plans", "--summary")).GetProperty("rounds");

        Assert.Equal([10, 20], rounds.EnumerateArray().SelectMany(round => Planned(round, "agents", "diesel", "power")));
        Assert.False(rounds[0].TryGetProperty("agents", out _));
    }

    [Fact]
    public async Task The_report_says_what_the_plan_waits_for_and_which_line_is_full()
    {
        var run = await Run("run", Save("island.json", Island), "--replan-every", "3");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Matches(@"store +battery +17:00 +0 +saving its charge for 19:00", run.Output);
        Assert.Matches(@"cable +shore +island +1 round +19:00 +6\.0+ +0\.10+ +0\.50+", run.Output);
        Assert.Contains("0.5 per kWh on average, from 0.1 to 0.5 at the buses", run.Output);
        Assert.Matches(@"Plans +1 with a horizon of 3 rounds, planned again within 3; \d+ iterations", run.Output);
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 110));
    }

    [Fact]
    public async Task Check_counts_buses_and_lines_and_a_short_horizon_lowers_the_replanning()
    {
        var check = await Run("check", Save("island.json", Island), "--horizon", "1");

        Assert.Equal((0, ""), (check.ExitCode, check.Error));
        Assert.Contains("2 buses, 1 line\n", check.Output.ReplaceLineEndings("\n"));
        Assert.DoesNotContain("horizon", check.Output);
    }

    private static IEnumerable<double> Planned(JsonElement round, string sort, string id, string figure) =>
        round.GetProperty("plan").GetProperty(sort).GetProperty(id).GetProperty(figure).EnumerateArray()
            .Select(value => Math.Round(value.GetDouble(), 4) + 0);
}
