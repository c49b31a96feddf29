using System.Text;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Scenarios;

public class ScenarioReadingTests
{
    [Fact]
    public void Every_setting_field_and_event_is_read() => AssertEveryFeature(Given.Json(Given.EveryFeature));

    [Fact]
    public async Task What_is_written_reads_back_the_same()
    {
        using var stream = new MemoryStream();
        await ScenarioWriter.WriteAsync(Given.Json(Given.EveryFeature), stream);
        AssertEveryFeature(ScenarioInput.Read(new InputFile("again.json", stream.ToArray())).Scenario);
    }

    [Fact]
    public void The_papers_own_curves_survive_writing()
    {
        var scenario = Given.Json(ScenarioWriter.ToJson(Given.Json("""
            {"method": "paper", "agents": [
              {"id": "g", "kind": "generator", "max": 4, "cost": {"powerCost": 2}}, {"id": "d", "kind": "consumer", "max": 4, "utility": {"value": 3}}]}
            """)));
        Assert.Equal<Agent>(
            [new Generator("g") { Max = 4, Cost = new PaperCost(2) }, new Consumer("d") { Max = 4, Utility = new PaperUtility(3) }],
            scenario.Agents);
    }

    [Fact]
    public void No_links_and_links_left_out_stay_apart_through_writing()
    {
        Assert.Null(Given.Json(ScenarioWriter.ToJson(new Scenario())).Links);
        Assert.Empty(Given.Json(ScenarioWriter.ToJson(new Scenario { Links = [] })).Links);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Any_usual_encoding_reads_alike(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Given.EveryFeature.ReplaceLineEndings("\r\n"))];
        var loaded = ScenarioInput.Read(new InputFile("input", bytes));
        AssertEveryFeature(loaded.Scenario);
        Assert.Equal(name == "iso-8859-1", loaded.Notices.Any(notice => notice.Contains("Windows-1252", StringComparison.Ordinal)));
    }

    [Fact]
    public void Comments_trailing_commas_letter_case_and_any_order_are_fine()
    {
        var scenario = Given.Json("""
            // A market
            {
              "Links": [[1, 2.5],], /* before the agents */
              "AGENTS": [
                {"MAX": 3, " Cost ": {"LINEAR": 1,}, "Kind": "Generator", "\u0069d": 1},
                {"id": 2.5, "kind": " consumer", "rampUp": null, "initial": null}, // the last
              ],
              "UNIT": "mw", "Rounds": 2.0, "start": null, "priceCap": null, "events": null, "profiles": null,
            } // the end
            """);
        Assert.Equal<Agent>(
            [new Generator("1") { Max = 3, Cost = new QuadraticCurve(Linear: 1) }, new Consumer("2.5")], scenario.Agents);
        Assert.Equal([new Link("1", "2.5")], scenario.Links);
        Assert.Equal(new MarketSettings { Name = "market", Unit = PowerUnit.Megawatt, Rounds = 2 }, scenario.Settings);
    }

    [Theory]
    [InlineData("2026-06-21T06:00:00+02:00", "2026-06-21T06:00:00.0000000+02:00")]
    [InlineData("2026-06-21T06:00:00.500Z", "2026-06-21T06:00:00.5000000+00:00")]
    [InlineData("2026-06-21T06:00-0530", "2026-06-21T06:00:00.0000000-05:30")]
    [InlineData("2026-06-21 06:00:00+02", "2026-06-21T06:00:00.0000000+02:00")]
    [InlineData("2026-06-21 06:00", "2026-06-21T06:00:00.0000000+00:00")]
    [InlineData("2026-06-21", "2026-06-21T00:00:00.0000000+00:00")]
    public void A_start_keeps_its_offset_and_is_UTC_without_one(string given, string expected) =>
        Assert.Equal(expected, $"{Given.Json($$"""{"start": "{{given}}", "agents": []}""").Settings.Start:O}");

    [Fact]
    public void Options_replace_the_files_settings_before_it_is_checked()
    {
        const string Json = """{"rounds": 9, "profiles": {"p": [1, 2]}, "agents": [{"id": "g", "kind": "generator", "max": 1, "cost": {"powerCost": 2}}]}""";
        var settings =
            Given.Json(Json, new InputOptions { Rounds = 2, Method = Method.Paper, Consensus = Consensus.FiniteTime }).Settings;
        Assert.Equal((2, Method.Paper, Consensus.FiniteTime), (settings.Rounds, settings.Method, settings.Consensus));
        Assert.Equal(2, Given.JsonProblems(Json).Length);
    }

    [Fact]
    public void More_rounds_than_a_profile_has_repeat_it_with_a_notice()
    {
        var loaded = Given.Loaded(
            "a.json",
            """{"rounds": 2, "profiles": {"a": [1, 2], "b": [7, 8, 9]}, "agents": []}""",
            new InputOptions { Rounds = 5 });
        Assert.Equal([1, 2, 1, 2, 1, 2], loaded.Scenario.Profiles.Find("a").Values);
        Assert.Equal([7, 8, 9, 7, 8, 9], loaded.Scenario.Profiles.Find("b").Values);
        Assert.Contains("repeat", Assert.Single(loaded.Notices));
    }

    [Fact]
    public void An_event_that_no_run_reaches_gets_a_notice()
    {
        var loaded = Given.Loaded(
            "a.json", """{"agents": [{"id": "a", "kind": "grid"}], "events": [{"round": 1, "action": "remove", "id": "a"}]}""");
        Assert.Equal("1 event comes after round 0, the last of a run; raise rounds to reach it.", Assert.Single(loaded.Notices));
    }

    [Fact]
    public void Profiles_come_from_the_file_that_the_scenario_names_or_the_one_given_in_its_place()
    {
        const string Json = """{"rounds": 2, "profiles": "day.csv", "agents": [{"id": "d", "kind": "consumer", "baseLoad": {"profile": "Load"}}]}""";
        var options = new InputOptions
        {
            FindFile = name =>
                name == "day.csv"
                    ? Given.File(name, "time,load\n2026-06-21 06:00,3\n2026-06-21 07:00,4\n2026-06-21 08:00,5\n")
                    : null,
        };
        var scenario = Given.Json(Json, options with { Rounds = 4 });
        Assert.Equal([3, 4, 5, 3], scenario.Profiles.Find("load").Values[..4]);
        Assert.Equal(new DateTimeOffset(2026, 6, 21, 6, 0, 0, TimeSpan.Zero), scenario.Settings.Start);
        Assert.Equal(
            [8, 9],
            Given.Json(Json, options with { Profiles = Given.File("other.csv", "load\n8\n9\n") }).Profiles.Find("load").Values);
        Assert.Contains("'day.csv' was not found", Assert.Single(Given.JsonProblems(Json)));
    }

    [Fact]
    public void A_table_of_agents_is_read_and_checked()
    {
        Assert.Equal<Agent>([new Generator("g") { Max = 5 }], Given.Loaded("input", "id,kind,max\ng,generator,5\n").Scenario.Agents);
        Assert.Contains("min 9 is above max 5", Assert.Single(Given.Problems("agents.csv", "id,kind,min,max\ng,generator,9,5\n")));
    }

    [Fact]
    public void One_agent_is_read_with_its_links_and_takes_the_id_that_it_must_have()
    {
        var read = AgentJson.Read(
            Given.File("body", """{"kind": "consumer", "baseLoad": 2, "links": ["a", 7], "setPoint": {}}"""), "d", "setPoint");
        Assert.Equal(new Consumer("d") { BaseLoad = 2 }, read.Agent);
        Assert.Equal(["a", "7"], read.Links);
        Assert.Null(AgentJson.Read(Given.File("body", """{"id": "d", "kind": "consumer"}""")).Links);
        Assert.Equal("id", Assert.Throws<InvalidInputException>(() => AgentJson.Read(Given.File("body", """{"id": "e", "kind": "consumer"}"""), "d")).Problems.Single().Field);
    }

    private static void AssertEveryFeature(Scenario scenario)
    {
        var settings = new MarketSettings
        {
            Name = "Straße \"7\"",
            Description = "All of the format.",
            Unit = PowerUnit.Megawatt,
            Rounds = 3,
            MinutesPerRound = 7.5,
            Start = new DateTimeOffset(2026, 6, 21, 6, 0, 0, TimeSpan.FromHours(2)),
            Method = Method.Projected,
            Consensus = Consensus.FiniteTime,
            StepSize = 0.25,
            PriceCap = 500,
            PriceFloor = -20,
        };
        Agent[] agents =
        [
            new Generator("diesel")
            {
                Min = -1,
                Max = 40,
                Cost = new QuadraticCurve(3, 60, 0.2),
                RampUp = 5,
                RampDown = 0,
                Initial = 0,
            },
            new Generator("sün") { Max = new Quantity(9, "sun") },
            new Consumer("mill")
            {
                BaseLoad = new Quantity(1, "sun"),
                Max = 15,
                Utility = new PiecewiseCurve([new(0, 0), new(5, 400), new(15, 900)]),
            },
            new GridConnection("grid") { MaxImport = 15, MaxExport = 6, ImportPrice = 90, ExportPrice = 0.1 },
            new Battery("store")
            {
                Capacity = 13.5,
                Stored = 0,
                MaxCharge = 5,
                MaxDischarge = 4,
                Efficiency = 0.9,
                ValueEmpty = 30,
                ValueFull = 8,
            },
            new Deferrable("car") { Energy = 1, Max = 7, From = 1, Until = 3, Value = 15, Every = 4, Delivered = 0.5 },
        ];
        FieldChange[] changes =
        [
            new("max", new FieldValue(new Quantity(2, "sun"))),
            new("cost", new FieldValue(Curve: new QuadraticCurve(Linear: 7))),
            new("rampUp", default),
        ];
        Assert.Equal(settings, scenario.Settings);
        Assert.Equal(settings.Start.Value.Offset, scenario.Settings.Start.Value.Offset);
        Assert.Equal(agents, scenario.Agents);
        Assert.Equal([new Link("diesel", "mill"), new Link("mill", "sün")], scenario.Links);
        Assert.Equal([0, 0.5, 1e-7], scenario.Profiles.Find("sun").Values);
        Assert.Equal(new Consumer("new") { BaseLoad = 2 }, ((AddEvent)scenario.Events[0]).Agent);
        Assert.Equal([["grid"], [], null], scenario.Events.OfType<AddEvent>().Select(add => add.Links));
        Assert.Equal(changes, ((UpdateEvent)scenario.Events[3]).Set);
        Assert.Equal(
            [new LinkEvent(2, new Link("car", "new")), new UnlinkEvent(2, new Link("diesel", "mill")), new RemoveEvent(2, "store")],
            scenario.Events[4..]);
    }
}
