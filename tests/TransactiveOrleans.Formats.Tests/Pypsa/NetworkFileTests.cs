using System.Buffers.Binary;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tests.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Pypsa;

public class NetworkFileTests
{
    [Fact]
    public void The_snapshots_are_the_rounds_of_one_plan()
    {
        var loaded = new Network { ["generators-p"] = "results, never read\0", ["buses-marginal_price"] = "" }.Load();
        var expected = new MarketSettings
        {
            Name = "valley",
            Unit = PowerUnit.Megawatt,
            Rounds = 3,
            MinutesPerRound = 120,
            Start = new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero),
            Horizon = 3,
            ReplanEvery = 3,
            BasePower = 1,
        };
        Assert.Equal(expected, loaded.Scenario.Settings);
        Assert.Equal([new Bus("a", 9.5, 52), new Bus("b", 10, 51)], loaded.Scenario.Buses);
        Assert.Empty(loaded.Notices);
    }

    [Fact]
    public void More_snapshots_than_a_plan_can_hold_run_in_overlapping_plans()
    {
        var rows = string.Concat(Enumerable.Range(0, 1000).Select(number => $"|{number},1"));
        var loaded = new Network { ["snapshots"] = $"name,weightings{rows}", ["loads-p_set"] = $"name,town{rows}" }.Load();
        Assert.Equal(
            (1000, 672, 336),
            (loaded.Scenario.Settings.Rounds, loaded.Scenario.Settings.Horizon, loaded.Scenario.Settings.ReplanEvery));
        Assert.Contains("overlapping plans", Assert.Single(loaded.Notices));
    }

    [Fact]
    public void Weightings_and_not_times_give_the_length_of_a_round()
    {
        var loaded = new Network { ["snapshots"] = "name,weightings|2030-01-01,3|2030-02-01,3|2030-03-01,3" }.Load();
        Assert.Equal((180, null), (loaded.Scenario.Settings.MinutesPerRound, loaded.Scenario.Settings.Start));
        Assert.Contains("no clock times", Assert.Single(loaded.Notices));
    }

    [Theory]
    [InlineData("name,town|2030-01-01 04:00:00,20.125|2030-01-01,10|2030-01-01T02:00,30")]
    [InlineData("\ufeff;town||0;10,0|1;30|2;20,125|;")]
    [InlineData("Loads in MW|snapshot\t town \r|0\t1e1\r|1\t\"30\"\r|2\t20.1250")]
    public void A_time_series_reads_the_same_from_older_exports_and_from_spreadsheets(string rows)
    {
        var network = new Network { ["loads-p_set"] = rows };
        Assert.Equal([10, 30, 20.125], network.Values(network.Agent<Consumer>("town").BaseLoad));
    }

    [Theory]
    [InlineData("loads-p_set", ",town|0,1|1,2", "loads-p_set.csv: it has 2 rows, and the network has 3")]
    [InlineData("loads-p_set", ",town|0,1|1,|2,3", "loads-p_set.csv, row 3, column B ('town'): it is empty")]
    [InlineData("loads-p_set", ",Town|0,1|1,2|2,3", "column B ('Town'): loads.csv has this name in another letter case")]
    [InlineData("loads-p_set", "town,|10.5,0|20,1|30,2", "row 2, column B: '0' has no heading above it")]
    [InlineData("loads-p_set", "", "loads-p_set.csv: it is empty")]
    [InlineData("generators", "name,bus,p_nom|gas,a,much", "generators.csv, row 2, column C ('p_nom'): 'much' is not a number")]
    [InlineData("generators", "name,bus,p_nom|gas,A,1", "bus 'A' is not in buses.csv; did you mean 'a'?")]
    [InlineData("generators", "name,bus|gas,a|gas,b", "'gas' is in row 2 already")]
    [InlineData("generators", "name,bus,active|gas,a,perhaps", "'perhaps' is neither True nor False")]
    [InlineData("lines", "name,bus0,bus1,type|ab,a,b,string", "'string' is no standard type")]
    public void A_fault_is_named_by_its_file_and_cell(string file, string rows, string words) =>
        Assert.Contains(words, new Network { [file] = rows }.Problem());

    [Theory]
    [InlineData("13/01/2030 00:00|13/01/2030 01:00|13/01/2030 02:00", 13)]
    [InlineData("1/2/2030 23:00|1/3/2030 0:00|1/3/2030 1:00", 2)]
    [InlineData("47496|47496.0416666667|47496.0833333333", 13)]
    [InlineData("1/2/2030 0:00|1/2/2030 1:00|1/2/2030 2:00", null)]
    public void Times_that_a_spreadsheet_respelt_give_the_start_unless_they_are_ambiguous(string times, int? day)
    {
        var loaded = new Network { ["snapshots"] = $"snapshot|{times}" }.Load();
        Assert.Equal(day, loaded.Scenario.Settings.Start?.Day);
        Assert.Equal(day is null, loaded.Notices.Any(notice => notice.Contains("date-order", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_time_series_of_no_part_is_named() =>
        Assert.EndsWith(
            "has these names: 'towns'.", Assert.Single(new Network { ["loads-p_set"] = ",towns|0,1|1,2|2,3" }.Load().Notices));

    [Fact]
    public void A_file_that_is_not_known_is_named() =>
        Assert.Equal(
            "These files were not read: 'generator.csv'.", Assert.Single(new Network { ["generator"] = "name" }.Load().Notices));

    [Theory]
    [InlineData("valley.zip", "")]
    [InlineData("input", "export/valley/")]
    [InlineData("upload.xlsx", "valley\\")]
    public void A_zip_reads_like_its_folder(string name, string folder)
    {
        var network = new Network();
        var zipped = ScenarioInput.Read(new InputFile(name, network.Zipped(folder))).Scenario;
        Assert.Equal(network.Scenario().Agents, zipped.Agents);
        Assert.Equal(network.Scenario().Lines, zipped.Lines);
    }

    [Fact]
    public void A_zip_that_is_cut_off_too_large_or_ambiguous_is_refused()
    {
        var whole = new Network().Zipped("");
        Assert.Contains("it is damaged", Refusal(whole[..^30]));
        Assert.Contains("several networks", Refusal(new Network().Zipped("a/", "b/")));

        const int UnzippedSize = 24;
        BinaryPrimitives.WriteInt32LittleEndian(whole.AsSpan(whole.AsSpan().IndexOf("PK\u0001\u0002"u8) + UnzippedSize), 600 << 20);
        Assert.Contains("more than the limit of 512 MB", Refusal(whole));

        static string Refusal(byte[] zip) =>
            Assert.Throws<InvalidInputException>(() => ScenarioInput.Read(new InputFile("a.zip", zip))).Message;
    }

    [Theory]
    [InlineData("snapshots")]
    [InlineData("buses")]
    [InlineData("generators")]
    [InlineData("lines")]
    [InlineData("loads-p_set")]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(string file) =>
        Assert.All(Given.Damaged(new Network()[file], 150, ",", "|", "\"", "-", "inf", "nan", "e300", "0"), rows =>
            Assert.True(Record.Exception(() => new Network { [file] = rows }.Load()) is null or InvalidInputException, rows));
}
