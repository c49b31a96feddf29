using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Scenarios;

public class NoticeTests
{
    private const string Feeder = """
        {"rounds": 2,
         "agents": [{"id": "plant", "kind": "generator", "bus": "substation"}, {"id": "homes", "kind": "consumer", "bus": "elm street"}],
         "lines": [{"id": "main", "from": "substation", "to": "junction"}, {"id": "elm", "from": "junction", "to": "elm street"}]}
        """;

    [Fact]
    public void A_junction_with_no_agents_needs_no_notice() => Assert.Empty(Notices(Feeder));

    [Fact]
    public void A_misspelt_end_names_the_line_and_the_bus_that_was_meant() => Assert.Equal(
        [
            "Line 'elm' ends at bus 'Elm Stret', which nothing else names, so it carries nothing. "
                + "Check its spelling; the nearest name is 'elm street'.",
            "Bus 'elm street': no line touches it, so its agents, such as 'homes', balance by themselves. "
                + "Check its spelling; the nearest name is 'Elm Stret'.",
        ],
        Notices(Feeder.Replace("\"to\": \"elm street\"", "\"to\": \"Elm Stret\"")));

    [Theory]
    [InlineData("""
        "buses": [{"id": "far"}]
        """, "Bus 'far': no line touches it, and it has no agents. Add a line to it, or check its spelling.")]
    [InlineData("""
        "events": [{"round": 1, "action": "update", "id": "homes", "set": {"bus": "junktion"}}]
        """, "Bus 'junktion': no line touches it, so its agents, such as 'homes', balance by themselves. "
        + "Check its spelling; the nearest name is 'junction'.")]
    [InlineData("""
        "events": [{"round": 1, "action": "add-line", "line": {"id": "spur", "from": "junction", "to": "far"}}]
        """, "Line 'spur' ends at bus 'far', which nothing else names, so it carries nothing. List the bus under buses, or check its spelling.")]
    [InlineData("""
        "buses": [{"id": "far"}], "events": [{"round": 1, "action": "add-line", "line": {"id": "spur", "from": "junction", "to": "far"}}]
        """, null)]
    public void Places_and_events_name_buses_too(string more, string? expected) =>
        Assert.Equal(expected, Notices($"{Feeder[..^1]}, {more}}}").SingleOrDefault());

    [Fact]
    public void A_case_lists_its_buses_so_an_empty_one_at_the_end_of_a_branch_is_no_slip()
    {
        const string Case = """
            mpc.baseMVA = 100;
            mpc.bus = [1 3 5 0 0; 2 1 0 0 0];
            mpc.gen = [1 0 0 0 0 1 100 1 9 0];
            mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1];
            mpc.gencost = [2 0 0 2 20 0];
            """;

        var loaded = Given.Loaded("spur.m", Case, new InputOptions { Lines = true });

        Assert.Equal("2", Assert.Single(loaded.Scenario.Lines).To);
        Assert.DoesNotContain(loaded.Notices, notice => notice.Contains("bus '2'"));
    }

    [Fact]
    public void Many_stray_buses_make_few_notices()
    {
        var agents = Enumerable.Range(0, 100).Select(number => $$"""{"id": {{number}}, "kind": "consumer", "bus": {{number}}}""");

        var notices = Notices($$"""{"agents": [{{string.Join(',', agents)}}], "lines": []}""");

        Assert.Equal((6, "95 more buses are touched by no line."), (notices.Count, notices[^1]));
    }

    [Fact]
    public void Places_without_lines_are_said_to_do_nothing() =>
        Assert.Contains("without lines", Assert.Single(Notices("""{"agents": [], "buses": [{"id": "a"}]}""")));

    [Theory]
    [InlineData("5", "0.2", "", null)]
    [InlineData("0", "0.3", "", null)]
    [InlineData("5", "0.3", "", 0)]
    [InlineData("5", """{"profile": "rising", "scale": 0.15}""", "", 2)]
    [InlineData("""{"profile": "rising"}""", "0.3", "", 1)]
    [InlineData("5", "0.1", """{"round": 1, "action": "update", "id": "g", "set": {"importPrice": -0.05}}""", 1)]
    [InlineData("5", """{"profile": "rising", "scale": 0.15}""", """{"round": 2, "action": "remove", "id": "g"}""", null)]
    public void An_export_paid_above_the_import_is_noticed_only_while_the_grid_can_export(
        string maxExport, string price, string change, int? round)
    {
        var notice = Notices($$"""
            {"rounds": 3, "profiles": {"rising": [0, 1, 2]}, "events": [{{change}}],
             "agents": [{"id": "g", "kind": "grid", "importPrice": 0.2, "maxExport": {{maxExport}}, "exportPrice": {{price}}}]}
            """).SingleOrDefault();

        Assert.Equal(
            round is null ? null : $"Grid 'g': exportPrice is above importPrice, first in round {round}", notice?.Split(". ")[0]);
    }

    private static IReadOnlyList<string> Notices(string json) => Given.Loaded("market.json", json).Notices;
}
