using ClosedXML.Excel;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

public sealed class AgentTableTests
{
    private const string Header = "id,kind,baseLoad,max,cost linear,cost points,links\n";
    private const string Rows =
        "diesel,generator,,1250.5,0.2,,town\nmill,generator,,4.5 * sun,,0 0; 10 1.5; 30 5,town\ntown,consumer,home,,,,\n";
    private const string Clean = Header + Rows;
    private const string Readings = "time,sun,home\n2026-06-21 12:00,0.5,2\n2026-06-21 12:30,0.7,4\n";

    private static readonly Agent[] Expected =
    [
        new Generator("diesel") { Max = 1250.5, Cost = new QuadraticCurve(Linear: 0.2) },
        new Generator("mill") { Max = new Quantity(4.5, "sun"), Cost = new PiecewiseCurve([new(0, 0), new(10, 1.5), new(30, 5)]) },
        new Consumer("town") { BaseLoad = new Quantity(1, "home") },
    ];

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["tabs"] = Clean.Replace(',', '\t'),
        ["semicolons and decimal commas"] = Clean.Replace(',', ';')
            .Replace('.', ',')
            .Replace("0 0; 10 1,5; 30 5", "\"0 0; 10 1,5; 30 5\"")
            .Replace("1250", "1.250"),
        ["everyday headings"] = "Name,Type,Base Load,Maximum,Marginal cost,Cost.Points,Neighbours\n" + Rows,
        ["snake case"] = "ID ,KIND,base_load,max_kw,linear_cost,cost_points,links\n" + Rows,
        ["units in headings"] = "id,kind,base load (kW),max [kW],cost linear (€/MWh),cost points,links\n" + Rows.Replace("0.2", "200"),
        ["a row of units"] = Header + ",,kW,kW,€/kWh,-,\n" + Rows,
        ["a unit in a cell"] = Clean.Replace("1250.5", "1.2505 MW"),
        ["everyday kinds"] = Clean.Replace("mill,generator", "mill,Solar").Replace("consumer", "LOAD"),
        ["a title and a total"] = "Oak Street, 2026\n\n" + Clean + "Total,,,1255,,,\nAll figures are estimates\n",
        ["dashes and zeros for what does not apply"] = Clean.Replace("generator,,", "generator,-,").Replace("home,,,,", "home,0,0,0,"),
        ["short rows"] = Clean.Replace("home,,,,", "home"),
        ["remarks and labels"] = "name,notes,#phase," + Header + "Old engine,built 1999,1,"
            + Rows.Replace("\nm", "\n,,2,m").Replace("\nt", "\n,,3,t"),
        ["the scale last"] = Clean.Replace("4.5 * sun", "sun×4.5"),
        ["x for times"] = Clean.Replace("4.5 * sun", "4.5 x sun"),
        ["points with colons"] = Clean.Replace("0 0; 10 1.5; 30 5", "0:0 | 10:1.5 | 30:5"),
        ["points as in JSON"] = Clean.Replace("0 0; 10 1.5; 30 5", "\"[[0,0], [10, 1.5],[30,5]]\""),
        ["links named at both ends"] = Clean.Replace("home,,,,", "home,,,,\"Diesel, mill\""),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_form_gives_the_clean_result(string form) => AssertClean(ReadAgents(Forms[form]).Scenario);

    [Fact]
    public void A_workbook_holds_agents_and_profiles_on_sheets_of_their_own()
    {
        var file = Workbook(book =>
        {
            book.Sheet("Read me", ["Oak Street"]);
            book.Sheet("Readings", Cells(Readings));
            book.Sheet("Agents", Cells(Clean));
        });

        Assert.True(AgentTable.Recognises(file));
        Assert.False(AgentTable.Recognises(Csv(Readings)));
        AssertClean(ScenarioInput.Read(file).Scenario);
    }

    [Fact]
    public void Every_field_of_every_kind_has_a_column()
    {
        const string Numbers = "min=1 max=9 baseLoad=2 rampUp=3 rampDown=4 initial=5 maxImport=6 maxExport=7 importPrice=0.3 exportPrice=0.1 capacity=10 stored=4 maxCharge=2 "
            + "maxDischarge=3 efficiency=0.9 valueEmpty=0.4 valueFull=0.2 energy=8 from=1 until=5 value=0.15 every=24 delivered=2 cost=0.25 utility=0.35 "
            + "wear=0.02 minStored=1 dischargeEfficiency=0.8 leak=0.001 cop=3 loss=0.2 inertia=6 outside=5 low=19 high=22 temperature=20 bus=7 owner=12";
        var numbers = Numbers.Split(' ')
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => double.Parse(pair[1], null));
        foreach (var kind in AgentKind.All)
        {
            var csv = $"id,kind,{string.Join(',', kind.Fields.Select(field => field.Label))}\na,{kind},{string.Join(',', kind.Fields.Select(field => numbers[field.Name]))}";

            var agent = Assert.Single(ReadAgents(csv, profiles: null).Scenario.Agents);

            Assert.Equal("7", agent.Bus);
            Assert.Equal("12", agent.Owner);
            Assert.All(
                kind.Fields.Where(field => field.Type != FieldType.Text),
                field => Assert.Equal(numbers[field.Name], field.Get(agent).Number?.Value ?? field.Get(agent).Curve!.SlopeAt(0)));
        }
    }

    [Fact]
    public void The_papers_curves_have_columns()
    {
        var file = Csv("id,kind,max,cost powerCost,utility value\ng,generator,9,2,\nd,consumer,9,,3\n");

        var agents = ScenarioInput.Read(file, new InputOptions { Method = Method.Paper }).Scenario.Agents;

        Assert.Equal(
            [new Generator("g") { Max = 9, Cost = new PaperCost(2) }, new Consumer("d") { Max = 9, Utility = new PaperUtility(3) }],
            agents);
    }

    [Theory]
    [InlineData("minutes-per-round=15", 4, 15, "2026-06-21T12:00Z", 2)]
    [InlineData("minutes-per-round=60", 1, 60, "2026-06-21T12:00Z", 3)]
    [InlineData("start=2026-06-21T12:30", 1, 30, "2026-06-21T12:30Z", 4)]
    [InlineData("start=2026-06-21T12:30+02:00", 1, 30, "2026-06-21T12:30+02:00", 4)]
    [InlineData("time-zone=Europe/Lisbon", 2, 30, "2026-06-21T12:00+01:00", 2)]
    public void Options_take_the_place_of_what_the_profiles_say(
        string options, int rounds, double minutes, string start, double firstLoad)
    {
        var scenario = ReadAgents(Clean, options: options).Scenario;

        Assert.Equal(Settings(rounds, minutes, start), scenario.Settings);
        Assert.Equal(firstLoad, scenario.Profiles.Find("home")!.At(0));
    }

    [Theory]
    [InlineData("max (MW)", "", PowerUnit.Megawatt, 2)]
    [InlineData("max (MW)", "unit=kW", PowerUnit.Kilowatt, 2_000)]
    [InlineData("max (W)", "", PowerUnit.Kilowatt, 0.002)]
    [InlineData("max", "unit=MW", PowerUnit.Megawatt, 2)]
    public void The_unit_follows_the_headings_or_the_option(string heading, string options, PowerUnit unit, double max)
    {
        var scenario = ReadAgents($"id,kind,{heading}\ng,generator,2\n", profiles: null, options).Scenario;

        Assert.Equal(unit, scenario.Settings.Unit);
        Assert.Equal(new Generator("g") { Max = max }, scenario.Agents[0]);
    }

    [Theory]
    [InlineData("efficiency", "90%")]
    [InlineData("efficiency (%)", "90")]
    [InlineData("efficiency (%)", "0.9")]
    public void A_share_may_be_a_percentage(string heading, string cell) =>
        Assert.Equal(
            new Battery("b") { Capacity = 5, Efficiency = 0.9 },
            ReadAgents($"id,kind,capacity,{heading}\nb,battery,5,{cell}\n").Scenario.Agents[0]);

    [Theory]
    [InlineData("18:00", "07:00", 12, 38)]
    [InlineData("6:10 PM", "19:50", 13, 15)]
    [InlineData("09:00", "11:00", 42, 46)]
    [InlineData("2026-06-21 13:00", "22.06.2026 12:00", 2, 48)]
    [InlineData("3", "15:00", 3, 6)]
    public void A_window_may_be_given_in_clock_time(string from, string until, int opens, int closes)
    {
        var agent = ReadAgents($"id,kind,until,from,every\ncar,vehicle,{until},{from},day\n").Scenario.Agents[0];

        Assert.Equal(new Deferrable("car") { From = opens, Until = closes, Every = 48 }, agent);
    }

    [Fact]
    public void Without_links_the_market_chooses_them_and_an_agent_left_out_is_pointed_out()
    {
        Assert.Null(ReadAgents("id,kind,links\na,consumer,\nb,consumer,\n").Scenario.Links);
        Assert.Contains(
            "no link reaches 'c'",
            Assert.Single(ReadAgents("id,kind,links\na 1,consumer,\nb,consumer,a 1\nc,consumer,\n").Notices));
    }

    [Fact]
    public void The_template_has_every_kind_and_passes_every_check()
    {
        var loaded = ScenarioInput.Read(AgentTable.Template);

        Assert.Equal(AgentKind.All.ToHashSet(), loaded.Scenario.Agents.Select(agent => agent.Kind).ToHashSet());
        Assert.Equal(24, loaded.Scenario.Settings.Rounds);
        Assert.Empty(loaded.Notices);
    }

    [Theory]
    [InlineData("cost linear", "cots linear", "row 1, column E ('cots linear')", "did you mean 'cost linear'?")]
    [InlineData("cost linear", "colour", "row 1, column E", "put # before")]
    [InlineData("cost linear", "Maximum", "row 1, column E", "column D holds max already")]
    [InlineData("id,kind", "id,sort", "data.csv", "no row has the headings 'id' and 'kind'")]
    [InlineData("diesel,generator", "diesel,generatr", "row 2, column B ('kind')", "did you mean 'generator'?")]
    [InlineData("town,consumer", "town,", "row 4, column B", "the kind is missing")]
    [InlineData("mill,", "diesel,", "row 3, column A", "row 2 has the id 'diesel' too")]
    [InlineData("mill,", ",", "row 3, column A", "the id is empty")]
    [InlineData("generator,,1250.5", "generator,3,1250.5", "row 2, column C", "a generator has no baseLoad")]
    [InlineData("1250.5", "12..5", "row 2, column D", "'12..5' is not a number")]
    [InlineData("1250.5", "-1", "row 2, generator 'diesel'", "min 0 is above max -1")]
    [InlineData("1250.5", "5 kWh", "row 2, column D", "max can't be in kWh")]
    [InlineData("1250.5", "1250,5", "row 2, column H", "in quotes")]
    [InlineData("0.2", "sun", "row 2, column E", "'sun' is not a number")]
    [InlineData("0.2", "25", "row 2, column E", "raise priceCap with the option price-cap")]
    [InlineData("4.5 * sun", "4.5 * sunn", "row 3, column D", "did you mean 'sun'?")]
    [InlineData("max", "max (W)", "row 3, column D", "unit of the profile or of its scale")]
    [InlineData("10 1.5;", "10;", "row 3, column F", "point 2 is not a power and its money")]
    [InlineData("30 5", "30 2", "row 3, column F", "not convex")]
    [InlineData("sun,,", "sun,0.1,", "row 3, column F", "in two forms")]
    [InlineData("5,town", "5,twon", "row 3, column G", "did you mean 'town'?")]
    [InlineData("5,town", "5,mill", "row 3, column G", "can't be linked to itself")]
    [InlineData(Rows, "", "data.csv", "it has 0 agents")]
    public void A_fault_is_named_by_its_cell(string sound, string faulty, string place, string message) =>
        Refused(() => ReadAgents(Clean.Replace(sound, faulty)), place, message);

    [Theory]
    [InlineData("id,kind,max\ng,generator,sun\n", "row 2, column C", "in a second file or on another sheet")]
    [InlineData("id,kind,from\ncar,deferrable,18:00\n", "row 2, column C", "the rounds have none")]
    [InlineData("id,kind,until\ncar,deferrable,2.5\n", "row 2, column C", "whole number")]
    [InlineData("id,kind,energy,max,until\ncar,deferrable,50,7,2\n", "row 2, column C", "give at most 14")]
    [InlineData("id;kind;max\ng;generator;1.250\n", "row 2, column C", "option decimal-mark")]
    public void A_fault_in_a_table_without_profiles_is_named(string csv, string place, string message) =>
        Refused(() => ReadAgents(csv, profiles: null), place, message);

    [Fact]
    public void Faults_in_several_rows_are_listed_together() =>
        Assert.Equal(3, Assert.Throws<InvalidInputException>(() => ReadAgents("id,kind,max,links\na,generator,?,\nb,boiler,1,\nc,generator,1,z\n")).Problems.Length);

    [Fact]
    public void A_profile_must_fill_the_table_that_sets_the_rounds() =>
        Refused(() => ReadAgents(Clean, Readings.Replace("0.7,4", "0.7,")), "readings.csv, row 3, column C ('home')", "too short");

    [Fact]
    public void Ids_in_another_code_page_are_refused_until_it_is_named()
    {
        var file = Csv("id,kind\nдом,consumer\n", CodePage(1251));

        Refused(() => AgentTable.Read(file, null, Settings(), TableOptions.None), "row 2, column A", "option encoding");
        Assert.Equal("дом", AgentTable.Read(file, null, Settings(), Options("encoding=1251")).Scenario.Agents[0].Id);
    }

    private static LoadedTable ReadAgents(string csv, string? profiles = Readings, string options = "") =>
        AgentTable.Read(Csv(csv), profiles is null ? null : Csv(profiles, "readings.csv"), Settings(), Options(options));

    private static XLCellValue[][] Cells(string csv) =>
        [
            .. csv.Split('\n').Select(line =>
                line.Split(',').Select(cell => double.TryParse(cell, null, out var number) ? number : (XLCellValue)cell).ToArray()),
        ];

    private static void AssertClean(Scenario scenario)
    {
        Assert.Equal(Expected, scenario.Agents);
        Assert.Equal([new Link("diesel", "town"), new Link("mill", "town")], scenario.Links!);
        Assert.Equal(Settings(rounds: 2, minutes: 30, start: "2026-06-21T12:00Z"), scenario.Settings with { Name = "market" });
        Assert.Equal([0.5, 0.7], scenario.Profiles.Find("sun")!.Values);
    }
}
