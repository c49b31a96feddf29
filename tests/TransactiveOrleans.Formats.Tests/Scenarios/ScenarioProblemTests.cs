using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Scenarios;

public class ScenarioProblemTests
{
    [Theory]
    [InlineData("shift_jis", "ソーラー")]
    [InlineData("shift_jis", "表")]
    [InlineData("big5", "功率")]
    public void A_letter_that_breaks_the_JSON_in_the_assumed_code_page_is_traced_to_the_encoding(string encoding, string id)
    {
        var file = new InputFile(
            "market.json",
            TextDecoding.FindEncoding(encoding).GetBytes($$"""{"agents": [{"id": "{{id}}", "kind": "consumer"}]}"""));

        var refusal = Assert.Throws<InvalidInputException>(() => ScenarioInput.Read(file));
        var read = ScenarioInput.Read(file, new InputOptions { Tables = new TableOptions { Encoding = encoding } });

        Assert.Contains("not Unicode, which may be the cause; save the file as UTF-8, or set the option encoding", refusal.Message);
        Assert.Equal(id, Assert.Single(read.Scenario.Agents).Id);
    }

    // Each agent is named by a link and an update, and min is 5: a default read in place of a bad value would cause further problems.
    [Theory]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "mxa": 9}""", "Generator 'a': unknown field 'mxa'; did you mean 'max'?")]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "p_max": 9}""", "unknown field 'p_max'; did you mean 'max'?")]
    [InlineData("""{"id": "a", "kind": "generator", "rampup_limit": 9}""", "unknown field 'rampup_limit'; did you mean 'rampUp'?")]
    [InlineData("""{"id": "a", "kind": "generator", "colour": 9}""", "unknown field 'colour'; use min, max, cost,")]
    [InlineData("""{"id": "a", "kind": "generator", "baseLoad": 9}""", "it belongs to a consumer")]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "max": "9"}""", "max is \"9\"; give a number, without quotes")]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "max": null}""", "max is null; give a number")]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "max": 1e999}""", "max is not a number within")]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "max": 1, "MAX": 9}""", "max is given twice")]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "max": {"scale": 9}}""", "max.profile is missing")]
    [InlineData("""{"id": "a", "kind": "generator", "min": 5, "max": {"profil": "p"}}""", "unknown field 'profil' in max; did you mean 'profile'?")]
    [InlineData("""{"id": "a", "kind": "generator", "rampUp": {"profile": "p"}}""", "rampUp is an object; give a number")]
    [InlineData("""{"id": "a", "kind": "generator", "cost": 3}""", "cost is 3; give a curve")]
    [InlineData("""{"id": "a", "kind": "generator", "cost": {"quadratc": 3}}""", "did you mean 'quadratic'?")]
    [InlineData("""{"id": "a", "kind": "generator", "cost": {"linear": 3, "points": []}}""", "cost mixes forms")]
    [InlineData("""{"id": "a", "kind": "generator", "cost": {"points": [[0, 0], [1]]}}""", "point 2 of cost is [1]")]
    [InlineData("""{"id": "a", "kind": "deferrable", "from": 1, "until": 2.5}""", "until is 2.5; give a whole number")]
    [InlineData("""{"id": "a", "kind": "deferrable", "energy": 5, "max": true, "until": 2}""", "max is true")]
    [InlineData("""{"id": "a", "kind": "genrator", "cost": {}}""", "Agent 'a': kind is \"genrator\"; did you mean 'generator'?")]
    [InlineData("""{"id": "a", "max": 1}""", "Agent 'a': kind is missing; give generator, consumer, grid, battery, deferrable or thermal")]
    public void A_fault_in_an_agent_is_one_problem(string agent, string expected) => AssertOnly(expected, $$$"""
        {"agents": [{{{agent}}}, {"id": "b", "kind": "grid"}], "links": [["a", "b"]], "events": [{"round": 0, "action": "update", "id": "a", "set": {}}]}
        """);

    [Theory]
    [InlineData("""{"action": "remove", "id": "a"}""", "Event 1 (line 2): round is missing")]
    [InlineData("""{"round": 1, "action": "remov", "id": "a"}""", "Event 1 (round 1): action is \"remov\"; did you mean 'remove'?")]
    [InlineData("""{"round": 1, "action": "remove"}""", "id is missing")]
    [InlineData("""{"round": 1, "action": "remove", "id": "a", "set": {}}""", "unknown field 'set'")]
    [InlineData("""{"round": 1, "action": "link", "between": "a"}""", "between is \"a\"; give two ids")]
    [InlineData("""{"round": 1, "action": "update", "id": "a"}""", "set is missing")]
    [InlineData("""{"round": 1, "action": "update", "id": "a", "set": {"min": 5, "maxx": 9}}""", "did you mean 'max'?")]
    [InlineData("""{"round": 1, "action": "update", "id": "a", "set": {"kind": "grid"}}""", "keeps its id and kind")]
    [InlineData("""{"round": 1, "action": "update", "id": "a", "set": {"cost": 2}}""", "cost is 2; give a curve")]
    [InlineData("""{"round": 1, "action": "update", "id": "a", "set": {"baseLoad": 2}}""", "a generator has no field 'baseLoad'")]
    [InlineData("""{"round": 1, "action": "add", "agent": {"id": "n", "kind": "generator", "min": 5, "max": []}}""", "Event 1 (round 1), Generator 'n': max is []")]
    [InlineData("""{"round": "x", "action": "add", "agent": {"id": "n", "kind": "grid"}}, {"round": 2, "action": "remove", "id": "n"}""", "round is \"x\"")]
    [InlineData("""7""", "Event 1 (line 2): it is 7")]
    public void A_fault_in_an_event_is_one_problem(string change, string expected) => AssertOnly(expected, $$"""
        {"agents": [{"id": "a", "kind": "generator"}],
         "events": [{{change}}]}
        """);

    [Theory]
    [InlineData("""{"unit": "GW", "agents": [{"id": "a", "kind": "grid", "importPrice": 90}]}""", "unit is \"GW\"; use kW or MW")]
    [InlineData("""{"price_cap": 99, "agents": [{"id": "a", "kind": "grid", "importPrice": 90}]}""", "did you mean 'priceCap'?")]
    [InlineData("""{"agent": [{"id": "a", "kind": "grid"}], "links": [["a", "b"]]}""", "did you mean 'agents'?")]
    [InlineData("""{"agents": {"a": {}}, "links": [["a", "b"]]}""", "agents is an object; give a list")]
    [InlineData("""{"links": [["a", "b"]]}""", "agents is missing")]
    [InlineData("""{"agents": [], "Agents": []}""", "agents is given twice")]
    [InlineData("""{"agents": [], "rounds": null}""", "rounds is null; give a whole number")]
    [InlineData("""{"agents": [], "rounds": 1e12}""", "give a whole number of at most")]
    [InlineData("""{"agents": [], "start": "01/02/2026"}""", "give a date and time in ISO 8601")]
    [InlineData("""{"agents": [], "links": [["a"]]}""", "Link 1 (line 1): it is [\"a\"]; give two ids")]
    [InlineData("{\"agents\": [\n\n{\"kind\": \"grid\"}]}", "Agent 1 (line 3): id is missing")]
    [InlineData("""{"agents": [null]}""", "Agent 1 (line 1): it is null; give an object")]
    [InlineData("""{"agents": [], "rounds": 3, "profiles": {"p": [1, null, "x"]}}""", "Profile 'p': its value for round 1 is null")]
    [InlineData("""{"profiles": [1], "agents": [{"id": "a", "kind": "grid", "maxImport": {"profile": "p"}}]}""", "profiles is [1]")]
    [InlineData("""{"novelty": 1, "agents": [{"id": "a", "kind": "line"}], "format": 2}""", "it is in format 2, and this version reads format 1")]
    [InlineData("""[{"id": "a"}]""", "it must be one JSON object")]
    public void A_fault_in_the_scenario_is_one_problem(string json, string expected) => AssertOnly(expected, json);

    [Theory]
    [InlineData("{\"agents\": [\n  {\"id\": \"ää\" \"kind\": 1}]}", "Line 2, column 15: not valid JSON: a comma is missing")]
    [InlineData("{'agents': []}", "Line 1, column 2: not valid JSON: put names and text in straight double quotes")]
    [InlineData("{\"rounds\": NaN}", "no NaN or Infinity")]
    [InlineData("{\"rounds\": -Infinity}", "no NaN or Infinity")]
    [InlineData("{\"agents\": [{\"id\": \"a\"", "ends too early")]
    [InlineData("{\"agents\": []} {}", "Line 1, column 16")]
    [InlineData("{\"name\": \"\\ud800\"}", "half of a character")]
    [InlineData("```json\n{}\n```", "remove the ``` lines")]
    [InlineData(" \n", "The file is empty.")]
    public void Text_that_is_not_JSON_is_refused_with_its_place(string json, string expected) => AssertOnly(expected, json);

    [Fact]
    public void One_stray_byte_does_not_garble_a_file_of_UTF8()
    {
        var file = new InputFile("a.json", [.. "{\"name\": \"Höfe\", \"agents\": []\n// caf"u8, 0xE9, .. "\n}"u8]);
        Assert.StartsWith(
            "Line 2: the file is UTF-8, but", Assert.Throws<InvalidInputException>(() => ScenarioInput.Read(file)).Message);
    }

    [Fact]
    public void Problems_of_reading_and_of_meaning_are_listed_together()
    {
        var problems = Assert.Throws<InvalidInputException>(() => Given.Json("""
            {"rounds": 0, "links": [5, ["a", "ghost"]], "events": [{}, {"round": 0, "action": "remove", "id": "nobody"}],
             "agents": [{"id": "a", "kind": "generator", "min": 9, "max": 1, "colour": "red"}, {"id": "b", "kind": "battery"}]}
            """)).Problems;
        string[] expected =
        [
            "Link 1 (line 1)/links", "Event 1 (line 1)/round", "Event 1 (line 1)/action", "Generator 'a'/colour",
            "Scenario/rounds", "Generator 'a'/min", "Battery 'b'/capacity", "Link 2 ('a' to 'ghost')/", "Event 2 (round 0)/",
        ];
        Assert.Equal(expected, problems.Select(problem => $"{problem.Place}/{problem.Field}"));
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        AssertOnly("nested deeper than the limit of 16", $"{{\"agents\": {new string('[', 100_000)}");
        AssertOnly(
            "more agents than the limit of 1,000,000",
            $"{{\"agents\": [{string.Concat(Enumerable.Repeat("0,", Limits.Agents + 1))}]}}");
        AssertOnly("the limit of 16 MB", $"{{\"agents\": [], \"name\": \"{new string('x', 17 << 20)}\"}}");
        Assert.Contains(
            "256 MB", Assert.Throws<InvalidInputException>(() => InputFile.CheckLength("big.json", Limits.FileBytes + 1L)).Message);
    }

    [Fact]
    public void The_list_of_problems_is_bounded_and_says_so()
    {
        var problems = Given.JsonProblems($"{{\"agents\": [{string.Concat(Enumerable.Repeat("0,", 30_000))}]}}");
        Assert.Equal(10_001, problems.Length);
        Assert.StartsWith("There are more problems", problems[^1]);
    }

    [Fact]
    public void An_option_that_would_do_nothing_is_refused() =>
        Assert.StartsWith("Option price-cap", Assert.Single(
            Given.JsonProblems("""{"agents": []}""", new InputOptions { Tables = new TableOptions { PriceCap = 1 } })));

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes()
    {
        var damaged = Given.Damaged(
            Given.EveryFeature, 3_000, "null", "[]", "{}", "-", "0", "\"", ",", "1e99", "\\", "x", "/*", "\n", "]", "}");
        Assert.All(damaged, text =>
            Assert.True(Record.Exception(() => ScenarioWriter.ToJson(Given.Json(text))) is null or InvalidInputException, text));
    }

    private static void AssertOnly(string expected, string json) => Assert.Contains(expected, Assert.Single(Given.JsonProblems(json)));
}
