using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;

namespace TransactiveOrleans.Formats.Tests.Scenarios;

/// <summary>Plans, forecasts, buses and lines in a scenario file.</summary>
public class GridScenarioTests
{
    private const string Sound = """{"id": "n", "from": "a", "to": "b"}""";

    [Fact]
    public void Every_setting_field_and_event_is_read()
    {
        var scenario = Given.Json(Given.PlansAndLines);

        Assert.Equal((3, 2, 10), (scenario.Settings.Horizon, scenario.Settings.ReplanEvery, scenario.Settings.BasePower));
        Assert.Equal(["a", "7", "7"], scenario.Agents.Select(agent => agent.Bus));
        Assert.Equal(new Quantity(9, "sun") { Forecast = "expected" }, ((Generator)scenario.Agents[0]).Max);
        Assert.Equal(
            new Thermal("pump")
            {
                Bus = "7",
                Max = 3,
                Cop = -3,
                Loss = 0.2,
                Inertia = 5,
                Outside = new(30, "air"),
                Low = 20,
                High = 24,
                Temperature = 0,
            },
            scenario.Agents[1]);
        Assert.Equal(
            [
                new Line("north", "a", "7")
                {
                    Limit = new Quantity(5, "rating") { Forecast = "rated" },
                    ReverseLimit = 0,
                    Reactance = -0.1,
                    Shift = 2,
                },
                new Line("2", "7", "a") { Reactance = 0, Tripped = true },
            ],
            scenario.Lines);
        Assert.Equal([new Bus("a", 0, -52.5), new Bus("7")], scenario.Buses);
        Assert.Equal(new AddLineEvent(1, new Line("link", "a", "7") { Limit = new Quantity(1, "spare") }), scenario.Events[0]);
        Assert.Equal([new("limit", default), new("tripped", new FieldValue(1))], ((UpdateLineEvent)scenario.Events[1]).Set);
        Assert.Equal(new RemoveLineEvent(2, "2"), scenario.Events[2]);
        Assert.Contains(new FieldChange("bus", new FieldValue { Text = "a" }), ((UpdateEvent)scenario.Events[3]).Set);
    }

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        var scenario = Given.Json(Given.PlansAndLines);
        var written = ScenarioWriter.ToJson(scenario);
        var again = Given.Json(written);

        Assert.Equal(scenario.Settings, again.Settings);
        Assert.Equal(scenario.Agents, again.Agents);
        Assert.Equal(scenario.Lines, again.Lines);
        Assert.Equal(scenario.Buses, again.Buses);
        Assert.Equal(((UpdateLineEvent)scenario.Events[1]).Set, ((UpdateLineEvent)again.Events[1]).Set);
        Assert.Equal(written, ScenarioWriter.ToJson(again));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData(""", "lines": null""", false)]
    [InlineData(""", "lines": []""", true)]
    public void An_empty_list_of_lines_differs_from_none(string lines, bool hasLines)
    {
        var loaded = Given.Loaded("market.json", $$"""{"agents": [{"id": "d", "kind": "consumer", "bus": "a"}]{{lines}}}""");

        Assert.Equal(hasLines, Given.Json(ScenarioWriter.ToJson(loaded.Scenario)).Lines is not null);
        Assert.Empty(loaded.Notices);
    }

    [Theory]
    [InlineData(null, null, 3, 2)]
    [InlineData(8, null, 8, 2)]
    [InlineData(1, null, 1, 1)]
    [InlineData(null, 3, 3, 3)]
    public void Options_replace_the_horizon_and_keep_replanning_within_it(
        int? horizon, int? replanEvery, int expectedHorizon, int expectedEvery)
    {
        var settings = Given.Json(Given.PlansAndLines, new InputOptions { Horizon = horizon, ReplanEvery = replanEvery }).Settings;

        Assert.Equal((expectedHorizon, expectedEvery), (settings.Horizon, settings.ReplanEvery));
    }

    [Fact]
    public void Replanning_that_is_asked_for_is_never_lowered() =>
        Assert.Contains(
            "replanEvery",
            Assert.Single(Given.JsonProblems(Given.PlansAndLines, new InputOptions { Horizon = 2, ReplanEvery = 3 })));

    [Fact]
    public void Forecasts_and_the_profiles_of_lines_count_as_used() => Assert.Equal(
        ["air", "expected", "rated", "rating", "spare", "sun"], ProfileTable.NamesUsedBy(Given.Json(Given.PlansAndLines)).Order());

    // An update names no kind, so it reads a field by its name alone.
    [Fact]
    public void Fields_of_one_name_are_read_alike_in_every_kind() => Assert.All(AgentKind.All.SelectMany(kind => kind.Fields), field =>
    {
        var settable = FieldJson.Of(ChangesJson.AgentFields.Single(other => other.Name == field.Name));
        Assert.Equal(FieldJson.Of(field), settable);
    });

    [Theory]
    [InlineData("""{"id": "x", "from": "a"}""", "Line 'x': to is missing; give the bus at which it ends")]
    [InlineData("""{"id": "x", "from": null, "to": "b"}""", "Line 'x': from is null; give text in quotes")]
    [InlineData("""{"from": "a", "to": "b"}""", "Entry 2 of lines (line 3): id is missing")]
    [InlineData("""["a", "b"]""", """Entry 2 of lines (line 3): it is ["a", "b"]; give an object""")]
    [InlineData("""{"id": "x", "from": "a", "to": "b", "limt": 5}""", "Line 'x': unknown field 'limt'; did you mean 'limit'?")]
    [InlineData("""{"id": "x", "from": "a", "to": "b", "limit": "5"}""", "give a number, without quotes")]
    [InlineData("""{"id": "x", "from": "a", "to": "b", "tripped": 1}""", "Line 'x': tripped is 1; give true or false")]
    [InlineData("""{"id": "x", "from": "a", "to": "b", "shift": null}""", "Line 'x': shift is null; give a number")]
    [InlineData("""{"id": "x", "from": "a", "to": "b", "reactance": "high", "shift": 3}""", "Line 'x': reactance is \"high\"; give a number")]
    [InlineData("""{"id": "x", "from": "a", "to": "b", "limit": {"forecast": "p"}}""", "Line 'x': limit.profile is missing")]
    public void A_fault_in_a_line_is_one_problem(string line, string expected) =>
        Assert.Contains(expected, Assert.Single(Given.JsonProblems(Market($"[{Sound}, {line}]"))));

    [Theory]
    [InlineData("""{"action": "add-line"}""", "line is missing")]
    [InlineData("""{"action": "add-line", "line": {"id": "x", "to": "b"}}""", "Event 1 (round 0), Line 'x': from is missing")]
    [InlineData("""{"action": "add-line", "line": 5}""", "Event 1 (round 0), its line: it is 5")]
    [InlineData("""{"action": "update-line", "id": "n"}""", "set is missing")]
    [InlineData("""{"action": "update-line", "id": "n", "set": {"id": "m"}}""", "a line keeps its id")]
    [InlineData("""{"action": "update", "id": "g", "set": {"tripped": true}}""", "it belongs to a line, which the action update-line changes")]
    [InlineData("""{"action": "remove-line"}""", "id is missing; give the id of a line")]
    [InlineData("""{"action": "remove_line", "id": "n"}""", "did you mean 'remove-line'?")]
    public void A_fault_in_a_lines_event_is_one_problem(string change, string expected) =>
        Assert.Contains(
            expected, Assert.Single(Given.JsonProblems(Market($"[{Sound}]", $$""", "events": [{"round": 0, {{change[1..]}}]"""))));

    [Theory]
    [InlineData(""", "buses": ["a"]""", """Bus 1 (line 3): it is "a"; give an object""")]
    [InlineData(""", "buses": [{"x": 1, "y": 2}]""", "Bus 1 (line 3): id is missing")]
    [InlineData(""", "buses": [{"id": "a", "x": "east", "y": 2}]""", "Bus 'a': x is \"east\"; give a number")]
    [InlineData(""", "buses": {}""", "Scenario: buses is an object; give a list")]
    [InlineData(""", "horizon": 2.5, "replanEvery": 2""", "Scenario: horizon is 2.5; give a whole number")]
    public void A_fault_in_a_bus_or_a_setting_is_one_problem(string more, string expected) =>
        Assert.Contains(expected, Assert.Single(Given.JsonProblems(Market($"[{Sound}]", more))));

    [Fact]
    public void Lines_that_are_no_list_are_one_problem_whatever_events_name_them() => Assert.Contains(
        "lines is an object",
        Assert.Single(Given.JsonProblems(Market("{}", """, "events": [{"round": 0, "action": "remove-line", "id": "n"}]"""))));

    [Fact]
    public void Too_many_lines_are_refused_before_any_is_read() => Assert.Equal(
        "Scenario: it has more lines than the limit of 200,000",
        Assert.Single(Given.JsonProblems(Market($"[{string.Join(',', Enumerable.Repeat(0, Limits.Lines + 1))}]"))));

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes_the_reader()
    {
        var errors = Given.Damaged(Given.PlansAndLines, 1_000, "\"", "null", "7", "{}", "-", "true")
            .Select(text => Record.Exception(() => Given.Json(text)))
            .OfType<Exception>()
            .ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<InvalidInputException>(error));
    }

    private static string Market(string lines, string more = "") => $$"""
        {"agents": [{"id": "g", "kind": "generator", "bus": "a"},
                    {"id": "d", "kind": "consumer", "bus": "b"}],
         "lines": {{lines}}{{more}}}
        """;
}
