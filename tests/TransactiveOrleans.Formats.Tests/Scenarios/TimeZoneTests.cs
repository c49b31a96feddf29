using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tests.Tables;

namespace TransactiveOrleans.Formats.Tests.Scenarios;

public sealed class TimeZoneTests
{
    private const string Follower = """{"id": "a", "kind": "consumer", "baseLoad": {"profile": "load"}}""";

    private static readonly string Hours = string.Join(',', Enumerable.Range(0, 24));

    [Theory]
    [InlineData("Europe/Berlin", "2026-03-28T05:00")]
    [InlineData("Europe/Berlin", "2026-03-29T00:00")]
    [InlineData("Australia/Sydney", "2026-04-05T00:00")]
    [InlineData("America/New_York", "2026-10-31T18:00")]
    public void A_table_by_time_of_day_follows_the_clock_for_a_year_and_through_conversion(string zone, string start)
    {
        var table = Sample.Csv("time,load" + Published.Rows(24, hour => $"{hour:00}:00,{hour}").Replace('|', '\n'));
        var json = $$"""{"rounds": 12, "start": "{{start}}", "timeZone": "{{zone}}", "agents": [{{Follower}}]}""";

        var scenario = Given.Json(ScenarioWriter.ToJson(Given.Json(json, new InputOptions { Profiles = table })));

        Assert.Equal(start, $"{scenario.Settings.TimeOf(0):yyyy-MM-ddTHH:mm}");
        Assert.All(
            Enumerable.Range(0, 9_000), round => Assert.Equal(scenario.Settings.TimeOf(round)!.Value.Hour, Load(scenario, round)));
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData("time-zone=Europe/Berlin", 1)]
    public void A_daily_profile_keeps_its_place_on_the_clock_only_with_a_time_zone(string? option, int hour)
    {
        var json =
            $$"""{"rounds": 24, "start": "2026-03-28T00:00+01:00", "agents": [{{Follower}}], "profiles": {"load": [{{Hours}}]} }""";

        var scenario = Given.Json(json, new InputOptions { Rounds = 60, Tables = Sample.Options(option ?? "") });

        Assert.Equal(
            (hour, hour, hour), (scenario.Settings.TimeOf(48)!.Value.Hour, (int)Load(scenario, 48), (int)Load(scenario, 480)));
    }

    [Theory]
    [InlineData("\"timeZone\": \"Europe/Atlantis\"", "timeZone 'Europe/Atlantis' is not known")]
    [InlineData("\"timeZone\": \"Europe/Berlin\", \"start\": \"2026-03-29T02:30\"", "skip its start")]
    public void A_faulty_zone_or_start_is_named(string settings, string message) =>
        Assert.Contains(message, Assert.Single(Given.JsonProblems($$"""{{{settings}}, "agents": []}""")));

    private static double Load(Scenario scenario, int round) =>
        new Moment(scenario.Settings, scenario.Profiles, round)[new Quantity(1, "load")];
}
