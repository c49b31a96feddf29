using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

public class GridTableTests
{
    private const string Agents = "id,kind,bus,max,base load\nplant,generator,1,90,\ntown,consumer,Elm,,40";

    [Theory]
    [InlineData("id,from,to,limit,reactance,shift\nnorth,1,Elm,1500,0.125,-2")]
    [InlineData("Our cables\nName;To bus;From bus;Rating (MVA);X (p.u.);Phase shift (°);Tripped\nnorth;Elm;1;1,5;0,125;-2;no\n;;\nTotal;;;1,5")]
    [InlineData("line\tbus0\tbus1\tlimit\tx\tshift\t#length\n\t\t\tW\tpu\t-\t\nnorth\t1\tElm\t1500000\t0.125\t-2\t7")]
    public void A_table_of_lines_reads_the_same_however_it_is_written(string lines)
    {
        var scenario = Load(lines).Scenario;
        Assert.Equal(new Line("north", "1", "Elm") { Limit = 1500, Reactance = 0.125, Shift = -2 }, Assert.Single(scenario.Lines!));
        Assert.Equal(["1", "Elm"], scenario.Agents.Select(agent => agent.Bus));
    }

    [Fact]
    public void Lines_need_only_their_ends_and_limits_may_follow_profiles()
    {
        var options = new InputOptions
        {
            Grid = new GridTables(Csv("from,to,limit,tripped\n1,Elm,-,\n1,Elm,9 * rating (forecast: hoped),yes")),
            Profiles = Csv("rating,hoped\n1,2"),
        };
        Line[] expected =
        [
            new("1-Elm", "1", "Elm"),
            new("1-Elm (row 3)", "1", "Elm") { Limit = new Quantity(9, "rating") { Forecast = "hoped" }, Tripped = true },
        ];
        Assert.Equal(expected, ScenarioInput.Read(Csv(Agents), options).Scenario.Lines);
    }

    [Fact]
    public void A_workbook_may_hold_agents_lines_buses_and_readings_that_run_from_and_to()
    {
        var noon = new DateTime(2026, 6, 21, 12, 0, 0);
        var scenario = ScenarioInput.Read(Workbook(book =>
        {
            book.Sheet("Meter", ["from", "to", "max"], [noon, noon.AddHours(1), 3], [noon.AddHours(1), noon.AddHours(2), 4]);
            book.Sheet("Places", ["bus", "lon", "lat"], [1, 9.5, 52], [2, 9.6, 52.1]);
            book.Sheet("Cables", ["from", "to", "limit"], [1, 2, 5]);
            book.Sheet("Agents", ["id", "kind", "bus", "max"], ["a", "generator", 1, "max"], ["b", "consumer", 2, 1]);
        })).Scenario;
        Assert.Equal(new Line("1-2", "1", "2") { Limit = 5 }, Assert.Single(scenario.Lines!));
        Assert.Equal([new Bus("1", 9.5, 52), new Bus("2", 9.6, 52.1)], scenario.Buses);
        Assert.Equal([3, 4], scenario.Profiles.Find("max")!.Values);
    }

    [Fact]
    public void A_non_breaking_space_makes_no_other_bus()
    {
        var scenario = Load("from,to\nMühle,Elm\u00a0Street", "id,kind,bus\na,load,Mühle\nb,load,Elm Street").Scenario;
        Assert.Equal(new Line("Mühle-Elm Street", "Mühle", "Elm Street"), Assert.Single(scenario.Lines!));
    }

    [Fact]
    public void An_accent_that_is_written_apart_makes_no_other_bus()
    {
        var tables = Load("from,to\nMu\u0308hle,Ha\u0323\u0302u", "id,kind,bus\na,load,Mühle\nb,load,Hậu").Scenario;
        var json = Scenarios.Given.Json("""
            { "agents": [{ "id": "a", "kind": "consumer", "bus": "Mu\u0308hle" }], "buses": [{ "id": "Mu\u0308hle" }],
              "lines": [{ "id": "l", "from": "Mühle", "to": "b" }] }
            """);

        Assert.Equal(new Line("Mühle-Hậu", "Mühle", "Hậu"), Assert.Single(tables.Lines!));
        Assert.Equal(["Mühle", "Mühle"], [json.Agents[0].Bus!, json.Buses[0].Id]);
    }

    [Fact]
    public void An_accent_that_is_written_apart_names_the_same_agent_or_profile()
    {
        var table = ScenarioInput.Read(Csv("id,kind,links\nMu\u0308hle,load,\nb,load,Mühle")).Scenario;
        var json = Scenarios.Given.Json("""
            { "agents": [{ "id": "a", "kind": "consumer", "baseLoad": { "profile": "Küche" } }], "profiles": { "Ku\u0308che": [3] } }
            """);

        Assert.Equal("Mu\u0308hle", Assert.Single(table.Links!).B);
        Assert.Equal([3], json.Profiles.Find("Küche")!.Values);
    }

    [Fact]
    public void Uploaded_files_are_told_apart_by_their_headings()
    {
        var (readings, buses, lines) = (Csv("from,to,max\n12:00,13:00,1"), Csv("id,x,y\n1,0,0"), Csv("from,to\n1,2"));
        Assert.Equal(new GridTables(lines, buses), GridTables.Among([readings, buses, lines], TableOptions.None));
    }

    [Theory]
    [InlineData("from,limit\n1,5", "no row has the headings 'from' and 'to'")]
    [InlineData("from,to,limt\n1,Elm,5", "row 1, column C", "did you mean 'limit'?")]
    [InlineData("from,to\n1,", "row 2, column B ('to')", "name the bus")]
    [InlineData("from,to\nElm,Elm", "row 2, column B ('to')", "to the same bus")]
    [InlineData("id,from,to\nx,1,Elm\nx,Elm,1", "row 3, column A", "row 2 has the id 'x' too")]
    [InlineData("from,to,limit (A)\n1,Elm,250", "limit can't be in A")]
    [InlineData("from,to,x (ohm)\n1,Elm,2", "reactance can't be in ohm")]
    [InlineData("from,to,x,shift (rad)\n1,Elm,2,1", "shift can't be in rad")]
    [InlineData("from,to,tripped\n1,Elm,soon", "neither yes nor no")]
    public void A_faulty_line_is_named_by_its_cell(string lines, params string[] phrases) =>
        Refused(() => Load(lines), ["lines.csv", .. phrases]);

    [Fact]
    public void Buses_without_lines_get_a_notice_and_lines_without_buses_are_refused()
    {
        Assert.Contains("--line-table", Assert.Single(ScenarioInput.Read(Csv(Agents)).Notices));
        Refused(() => Load("from,to\n1,2", "id,kind\na,consumer"), "add a column 'bus'");
    }

    private static LoadedScenario Load(string lines, string agents = Agents) =>
        ScenarioInput.Read(Csv(agents), new InputOptions { Grid = new GridTables(Csv(lines, "lines.csv")) });
}
