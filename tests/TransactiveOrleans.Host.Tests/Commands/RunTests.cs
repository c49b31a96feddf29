using System.Text.Json;

namespace TransactiveOrleans.Host.Tests.Commands;

public class RunTests : CommandTest
{
    [Fact]
    public async Task The_result_document_holds_every_round_the_tree_and_the_accounts()
    {
        var run = await Run("run", Save("village.json", Village), "--json");
        var result = Json(run);
        var rounds = result.GetProperty("rounds");
        Assert.Equal(2, rounds.GetArrayLength());
        Assert.Equal(0.3, Number(rounds[0], "price"), 1e-6);
        Assert.Equal(-20, Number(rounds[1], "agents", "homes", "power"), 1e-9);
        Assert.Equal("2026-06-21T06:30:00+02:00", rounds[1].GetProperty("time").GetString());
        Assert.Equal(
            ["diesel", "homes"],
            result.GetProperty("tree").EnumerateArray().Single().EnumerateArray().Select(id => id.GetString()).Order());
        Assert.Equal(15, Number(result, "settlement", "diesel", "energy"), 1e-9);
        Assert.Equal(-6.5, Number(result, "settlement", "homes", "payment"), 1e-5);
        Assert.Equal("", run.Error);
        Assert.Equal(["village.json"], Directory.GetFileSystemEntries(Folder).Select(Path.GetFileName));
    }

    [Fact]
    public async Task Options_replace_the_files_settings_and_a_long_run_loses_no_round()
    {
        var run = await Run("run", Save("village.json", Village), "--json", "--summary", "--rounds", "201", "--method", "Projected", "--consensus", "finite-time", "--csv", "out/tables");
        var result = Json(run);
        var rounds = result.GetProperty("rounds").EnumerateArray().ToArray();
        Assert.Equal("projected finite-time", $"{result.GetProperty("method")} {result.GetProperty("consensus")}");
        Assert.Equal(Enumerable.Range(0, 201), rounds.Select(round => round.GetProperty("round").GetInt32()));
        Assert.All(rounds, round => Assert.False(round.TryGetProperty("agents", out _)));
        Assert.Equal(1505, Number(result, "settlement", "diesel", "energy"), 1e-6);
        Assert.Contains("repeat", run.Error);
        Assert.Equal(1 + 201, File.ReadLines(Path.Combine(Folder, "out/tables/rounds.csv")).Count());
        Assert.Equal(1 + 402, File.ReadLines(Path.Combine(Folder, "out/tables/set-points.csv")).Count());
        Assert.Contains("diesel", File.ReadAllText(Path.Combine(Folder, "out/tables/accounts.csv")));
    }

    [Fact]
    public async Task A_shortage_is_a_result_and_the_report_says_how_large()
    {
        var run = await RunWithInput(Village.Replace("\"max\": 25", "\"max\": 16"), "run", "-");
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("shortage: 4 kW of demand unserved", run.Output);
        Assert.Contains("1 balanced, 1 shortage; price 0.3 to 10 per kWh", run.Output);
        Assert.Matches(@"diesel +generator +16\.0000 +at its maximum +81\.500", run.Output);
        Assert.Matches(@"tree diameter 1; \d+ sweeps?, \d+ messages", run.Output);
    }

    [Fact]
    public async Task A_case_clears_each_island_at_its_own_price_with_notices_apart()
    {
        var run = await Run("run", Save("feeders.m", Feeders), "--json");
        var round = Json(run).GetProperty("rounds")[0];
        Assert.Equal(2, Number(round, "islands"));
        Assert.Equal(20, Number(round, "price"), 1e-5);
        Assert.Equal(35, Number(round, "agents", "d4", "price"), 1e-5);
        Assert.Equal(975, Number(round, "cost"), 1e-5);
        Assert.Contains("Notice: Line limits", run.Error);
    }

    [Fact]
    public async Task A_generated_market_balances_all_day_and_its_report_fits_one_screen()
    {
        var market = await Run("generate", "--agents", "200", "--seed", "5");
        var report = await RunWithInput(market.Output, "run", "-", "--rounds", "96");
        Assert.Contains("96 balanced; price", report.Output);
        Assert.Contains("and 190 smaller", report.Output);
        Assert.InRange(report.Output.Split('\n').Length, 15, 30);
        Assert.All(report.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact, Long]
    public async Task Several_runs_of_a_bundled_example_go_at_once_and_agree()
    {
        var runs = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Run("run", "smart-loads", "--rounds", "20", "--json")));
        Assert.Single(runs.Select(run => Json(run).GetProperty("settlement").GetRawText()).Distinct());
    }

    [Fact]
    public async Task A_table_of_agents_runs_with_its_profiles_and_table_options()
    {
        Save("agents.csv", "id,kind,maxImport,importPrice,baseLoad\ngrid,grid,5000,0.25,\nhome,consumer,,,load\n");
        Save("readings.csv", "load;other\n1.500;1\n2.250;1\n");
        var result = Json(await Run(
            "run", "agents.csv", "--profiles", "readings.csv", "--minutes-per-round", "30", "--decimal-mark", "point", "--json"));
        Assert.Equal(-1.875, Number(result, "settlement", "home", "energy"), 1e-9);
    }

    [Fact]
    public async Task Bad_input_prints_no_result_and_spares_the_tables_of_an_earlier_run()
    {
        Save("out/rounds.csv", "earlier");
        var run = await Run("run", Save("bad.json", Village.Replace("\"max\"", "\"maxx\"")), "--json", "--csv", "out");
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("Generator 'diesel': unknown field 'maxx'; did you mean 'max'?", run.Error);
        Assert.Equal("earlier", File.ReadAllText(Path.Combine(Folder, "out/rounds.csv")));
    }

    private static double Number(JsonElement owner, params string[] path) =>
        path.Aggregate(owner, (value, key) => value.GetProperty(key)).GetDouble();
}
