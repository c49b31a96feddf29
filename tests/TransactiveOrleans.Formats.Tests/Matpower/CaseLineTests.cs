using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tests.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Matpower;

public class CaseLineTests
{
    /// <summary>The flow for each degree across a reactance of 0.2 on the case's 10 MVA.</summary>
    private const double PerDegree = 10 * Math.PI / 180 / 0.2;

    private static readonly InputOptions WithLines = new() { Lines = true };

    [Fact]
    public void Branches_in_service_become_lines_named_by_their_rows()
    {
        var branches = $"{Branch(status: 0)}; {Branch(rating: "90", tap: 1.5, shift: -3)}; 2 7 0 0 0 0 0 0 0 0 1 0 0";
        var scenario = Load(new Case { Branch = branches }).Scenario;
        Line[] expected =
            [new("l2", "1", "2") { Reactance = 0.2 * 1.5, Shift = -3, Limit = 90 }, new("l3", "2", "7") { Reactance = 0 }];
        Assert.Equal(expected, scenario.Lines);
        Assert.Equal(["1", "2", "7"], scenario.Agents.Select(agent => agent.Bus));
        Assert.Equal(10, scenario.Settings.BasePower);
        Assert.Null(scenario.Links);
    }

    [Fact]
    public void Without_the_flag_there_are_no_lines_and_the_notice_names_it()
    {
        var loaded = new Case().Load();
        Assert.Null(loaded.Scenario.Lines);
        Assert.Contains("--lines", Assert.Single(loaded.Notices));
    }

    [Theory]
    [InlineData("0", "0 0")]
    [InlineData("Inf", "-360 360")]
    [InlineData("1e10", "-Inf Inf")]
    public void What_MATPOWER_takes_for_no_limit_is_none(string rating, string angles) =>
        Assert.Equal(new Line("l1", "1", "2") { Reactance = 0.2 }, OnlyLine(Branch(rating: rating, angles: angles)));

    [Theory]
    [InlineData(0.2, 0, "-30 30", -30, 30)]
    [InlineData(0.2, 0, "0 20", 0, 20)]
    [InlineData(0.2, 0, "-360 0", -360, 0)]
    [InlineData(0.2, 0, "-Inf 20", -360, 20)]
    [InlineData(0.2, 5, "-10 20", -15, 15)]
    [InlineData(0.2, 30, "-10 20", -40, -10)]
    [InlineData(-0.2, 0, "-10 20", -20, 10)]
    [InlineData(-0.2, 4, "-10 20", -16, 14)]
    public void Angle_limits_become_limits_on_flow(double reactance, double shift, string angles, double lowDegrees, double highDegrees)
    {
        var line = OnlyLine(Branch(reactance, shift: shift, angles: angles));
        Assert.Equal(highDegrees * PerDegree, line.Limit!.Value.Value, 1e-9);
        Assert.Equal(-lowDegrees * PerDegree, (line.ReverseLimit ?? line.Limit).Value.Value, 1e-9);
    }

    [Fact]
    public void The_tighter_of_rating_and_angle_holds_each_way()
    {
        var line = OnlyLine(Branch(rating: "12", angles: "-10 20"));
        Assert.Equal(12, line.Limit!.Value.Value);
        Assert.Equal(10 * PerDegree, line.ReverseLimit!.Value.Value, 1e-9);
        Assert.Equal(12, OnlyLine(Branch(reactance: 0, rating: "12", angles: "-10 20")).Limit!.Value.Value);
    }

    [Theory]
    [InlineData("-5", "0 0", "RATE_A is -5")]
    [InlineData("NaN", "0 0", "RATE_A is not a number")]
    [InlineData("1", "10 20", "no flow within RATE_A")]
    [InlineData("0", "20 10", "no flow within RATE_A")]
    public void A_branch_that_allows_no_flow_is_refused_by_its_row(string rating, string angles, string words)
    {
        var problem =
            Assert.Single(Given.Problems("case.m", new Case { Branch = Branch(rating: rating, angles: angles) }.Text, WithLines));
        Assert.StartsWith($"mpc.branch row 1 (line 9): {words}", problem);
    }

    [Fact]
    public void Lines_need_the_base_power() =>
        Assert.Contains(
            "mpc.baseMVA", Assert.Single(Given.Problems("case.m", new Case { After = "mpc.baseMVA = 0;" }.Text, WithLines)));

    [Fact]
    public void Branches_to_isolated_buses_and_from_a_bus_to_itself_are_left_out()
    {
        var branches = $"{Case.Line(1, 2)}; {Case.Line(2, 2)}; {Case.Line(2, 7)}";
        var loaded = Load(new Case { Bus = "1 3 0 0 0; 2 1 400 0 0; 7 4 850 0 0", Branch = branches });
        Assert.Equal("l1", Assert.Single(loaded.Scenario.Lines!).Id);
        Assert.Contains(loaded.Notices, notice => notice.EndsWith("is left out: 'l2'.", StringComparison.Ordinal));
    }

    [Fact]
    public void Only_a_closed_switch_in_service_joins_its_buses()
    {
        var switched = new Case { Branch = Case.Line(1, 2), After = "mpc.switch = [1 7 0 0 0 9 1; 1 7 0 0 1 9 0; 2 7 0 0 1 500 1];" };
        Assert.Equal(new Line("s3", "2", "7") { Reactance = 0, Limit = 500 }, Load(switched).Scenario.Lines![1..].Single());
        Assert.Equal([new("g1", "d2"), new("d2", "d7")], switched.Load().Scenario.Links!);
    }

    [Theory]
    [InlineData("storage", "[2 0 0 20 100]")]
    [InlineData("dcline", "[1 7 1 10 10 0 0 1 1 0 50]")]
    [InlineData("ne_branch", "[1 7; 2 7]")]
    [InlineData("switch", "[2 7]")]
    [InlineData("load_data", "{2 'mill'}")]
    public void A_table_that_is_not_read_is_named(string field, string rows)
    {
        var extended = new Case { After = $"mpc.{field} = {rows};" };
        Assert.All(
            [extended.Load(), Load(extended)],
            loaded => Assert.Contains($"mpc.{field} is not modelled, and is left out.", loaded.Notices));
    }

    [Fact]
    public void Labels_and_empty_tables_get_no_notice() =>
        Assert.Single(Load(new Case { After = "mpc.storage = []; mpc.bus_name = {'a'}; mpc.areas = [1 1]; mpc.note = 'x';" }).Notices);

    private static string Branch(
        double reactance = 0.2, string rating = "0", double tap = 0, double shift = 0, int status = 1, string angles = "-360 360") =>
        $"1 2 0.1 {reactance} 0 {rating} 0 0 {tap} {shift} {status} {angles}";

    private static LoadedScenario Load(Case given) => Given.Loaded("case.m", given.Text, WithLines);

    private static Line OnlyLine(string branch) => Assert.Single(Load(new Case { Branch = branch }).Scenario.Lines!);
}
