using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tests.Scenarios;
using TransactiveOrleans.Formats.Text;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

public sealed class SeveralFileTests
{
    private const string Agents =
        "id,kind,base load,max,max import,import price\ngrid,grid,,,9,price\nroof,generator,,P,,\nhouse,consumer,home,,,\n";

    private static readonly InputFile Meter =
        Lines("meter.csv", "time;home (kWh)" + Published.Rows(8, i => $"15.01.2025 0{i / 2}:{30 * (i % 2):00};{i % 3},5"));
    private static readonly InputFile Prices =
        Lines("prices.csv", "MTU (CET/CEST),price [EUR/MWh]" + Published.Rows(5, i => $"2025-01-15 0{i + 1}:00,{100 + i}"));
    private static readonly InputFile Sun =
        Lines("sun.csv", "time,P" + Published.Rows(9, i => $"20190115:0{i}10,{100 * i}") + "|P: PV system power (W)");

    [Fact]
    public void Files_with_their_own_steps_zones_and_years_are_aligned_by_time()
    {
        var loaded = Read("shift-dates=sun.csv=year", Meter, Prices, Sun);

        var (settings, profiles) = (loaded.Scenario.Settings, loaded.Scenario.Profiles);
        Assert.True(Instant("2025-01-15T01:00+01:00").EqualsExact(settings.Start!.Value));
        Assert.Equal((30, 6), (settings.MinutesPerRound, settings.Rounds));
        Assert.Equal([5, 1, 3, 5, 1, 3], profiles.Find("home")!.Values);
        Assert.Equal([0.1, 0.1, 0.101, 0.101], profiles.Find("price")!.Values[..4]);
        Assert.Equal([0, 0, 0.1, 0.1], profiles.Find("P")!.Values[..4]);
        Assert.Contains(loaded.Notices, notice => notice.StartsWith("meter.csv: its times have no zone", StringComparison.Ordinal));
    }

    [Fact]
    public void Each_file_is_summed_up()
    {
        var loaded = Read("shift-dates=sun.csv=year", Meter, Prices, Sun);

        var (meter, prices) = (loaded.Tables[0], loaded.Tables[1]);
        Assert.Equal(("30 minutes", "2025-01-15 00:00 to 2025-01-15 04:00"), (meter.Step, meter.Covers));
        Assert.Equal(
            ("kWh", "kW", 9), (meter.Profiles[0].FoundUnit, meter.Profiles[0].Unit, meter.Profiles[0].Energy(loaded.Scenario)));
        Assert.StartsWith("CET/CEST", prices.Zone, StringComparison.Ordinal);
        Assert.Null(prices.Profiles[0].Energy(loaded.Scenario));
    }

    [Fact]
    public void A_file_from_another_year_is_refused_with_the_offer_to_shift_it() =>
        Refused(() => Read("", Meter, Prices, Sun), "sun.csv", "option shift-dates, such as sun.csv=year");

    [Fact]
    public void A_name_that_two_files_have_is_told_apart_by_the_file()
    {
        InputFile[] files = [Lines("east.csv", "P|1"), Lines("west.csv", "P|2")];

        Refused(
            () => Formats.Tables.ProfileTable.Read(files, Settings(), Options(""), ["P"], run: 1), "name one of 'east P', 'west P'");
        Assert.Equal([2], Formats.Tables.ProfileTable.Read(files, Settings(), Options(""), ["west"], run: 1).Of("west"));
    }

    [Fact]
    public void A_scenario_lists_its_files_with_their_options()
    {
        const string Json = """
            {"rounds": 2, "start": "2025-01-15T02:00", "timeZone": "Europe/Berlin",
             "agents": [{"id": "a", "kind": "consumer", "baseLoad": {"profile": "home"}, "max": {"profile": "P"}}],
             "profiles": ["meter.csv", {"file": "data/sun.csv", "shiftDates": "year"}]}
            """;
        var options = new InputOptions { FindFile = path => path == "meter.csv" ? Meter : Sun };

        var scenario = Given.Json(Json, options);

        Assert.Equal([4, 2], scenario.Profiles.Find("home")!.Values[..2]);
        Assert.Equal([0.1, 0.2], scenario.Profiles.Find("P")!.Values[..2]);
        Assert.Contains("did you mean 'shiftDates'", Given.JsonProblems(Json.Replace("shiftDates", "shiftDate"), options)[0]);
    }

    [Fact]
    public void More_rounds_than_the_scenarios_own_do_not_pass_over_a_gap()
    {
        const string Json = """{"agents": [{"id": "a", "kind": "consumer", "baseLoad": {"profile": "load"}}]}""";
        var options = new InputOptions { Profiles = Csv(Counting("00:00", "01:00", "03:00", "04:00")) };

        Assert.Equal([1, 2], Given.Json(Json, options).Profiles.All[0].Values);
        Assert.Contains("there is a gap", Given.JsonProblems(Json, options with { Rounds = 3 })[0]);
    }

    [Theory]
    [InlineData("45672.0625", "45672.125")]
    [InlineData("0.0625", "0.125")]
    public void A_window_may_be_given_in_a_spreadsheets_day_counts(string from, string until)
    {
        var table = $"id,kind,base load,max,energy,from,until\nhouse,consumer,home,,,,\ncar,deferrable,,7,1,{from},{until}\nvan,deferrable,,7,1,45672,2\n";

        var loads = Given.Loaded("agents.csv", table, new InputOptions { Profiles = Meter }).Scenario.Agents.OfType<Deferrable>();

        Assert.Equal([(3, 6), (0, 2)], loads.Select(load => (load.From, load.Until)));
    }

    private static InputFile Lines(string name, string text) => Csv(text.Replace('|', '\n'), name);

    private static LoadedScenario Read(string options, params InputFile[] files) =>
        Given.Loaded("agents.csv", Agents, new InputOptions { MoreProfiles = files, Tables = Options(options) });
}
