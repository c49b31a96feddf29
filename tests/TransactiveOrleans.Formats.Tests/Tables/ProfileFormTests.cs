using System.Text;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

/// <summary>One table of readings, saved in many ways. Each must give what the clean file gives.</summary>
public sealed class ProfileFormTests
{
    private const string Header = "time,Café load,price\n";
    private const string Rows = "2026-06-21 23:00,1234.5,-0.02\n2026-06-22 00:00,987,0.14\n2026-06-22 01:00,2100,0.3\n";
    private const string Clean = Header + Rows;

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["Windows line ends"] = Clean.Replace("\n", "\r\n"),
        ["old Mac line ends"] = Clean.Replace('\n', '\r'),
        ["no last line end"] = Clean.TrimEnd(),
        ["semicolons"] = Clean.Replace(',', ';'),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["bars"] = Clean.Replace(',', '|'),
        ["a sep= line"] = "sep=;\n" + Clean.Replace(',', ';'),
        ["a quoted sep= line"] = "\"sep=^\"\r\n" + Clean.Replace(',', '^'),
        ["decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["decimal commas under a title with commas"] = "Oak Street, June, 2026\nA, B\n" + Clean.Replace(',', ';').Replace('.', ','),
        ["quoted decimal commas"] = Header
            + "2026-06-21 23:00,\"1234,5\",\"-0,02\"\n2026-06-22 00:00,987,\"0,14\"\n2026-06-22 01:00,2100,\"0,3\"\n",
        ["thousands commas"] = Clean.Replace("1234.5", "\"1,234.5\"").Replace("2100", "\"2,100\""),
        ["thousands points"] = Clean.Replace(',', ';').Replace('.', ',').Replace("1234", "1.234").Replace("2100", "2.100"),
        ["thousands spaces"] = Clean.Replace("1234", "1\u00a0234").Replace("2100", "2\u202f100"),
        ["thousands apostrophes"] = Clean.Replace("1234", "1'234").Replace("2100", "2’100"),
        ["exponents"] = Clean.Replace("1234.5", "1.2345E+03").Replace("0.14", "14e-2"),
        ["a typographic minus"] = Clean.Replace("-0.02", "−0.02"),
        ["an accountant's minus"] = Clean.Replace("-0.02", "(0.02)"),
        ["a trailing minus"] = Clean.Replace("-0.02", "0.02-"),
        ["currency signs"] = Clean.Replace("-0.02", "-€0.02").Replace("0.14", "0.14 €"),
        ["units in cells"] = Clean.Replace("987", "987 kW").Replace("2100", "2.1MW"),
        ["everything quoted"] = string.Concat(Clean.Split('\n').Select(line => $"\"{line.Replace(",", "\", \"")}\"\n")),
        ["stray spaces and capitals"] = " TIME , CAFÉ LOAD\u00a0, Price \n" + Rows.Replace(",", " , "),
        ["other punctuation in a name"] = Clean.Replace("Café load", "café_load"),
        ["a title"] = "Readings for 2026\n\n" + Clean,
        ["a padded title"] = "\"Oak\" Street,,\n,,\n" + Clean,
        ["a title that is a date"] = "2026-06-21\n" + Clean,
        ["a title that names a profile"] = "Café load,price\n" + Clean,
        ["details of the export"] = "Site,Oak Street\nMeter,12345\nExported,2026-07-01\nPlace,52.1,13.4\n\n" + Clean,
        ["comments"] = "# Exported: 2026-07-01\n" + Clean.Replace("2026-06-22 01", "# meter changed, 2 of 3\n2026-06-22 01"),
        ["a header written as a comment"] = "# " + Clean,
        ["group names above the header"] = ",Values,\n" + Clean,
        ["a row of units"] = Header + "yyyy-mm-dd hh:mm,kW,€/kWh\n" + Rows,
        ["a row of descriptions"] = Header + "local,all meters together,retail\n" + Rows,
        ["units in headings"] = "time,Café load (kW),price [EUR/kWh]\n" + Rows,
        ["empty rows"] = "\n" + Clean.Replace("\n", "\n\n ,,\n"),
        ["a trailing separator"] = Clean.Replace("\n", ",\n"),
        ["an empty first column"] = "," + Clean.Replace("\n", "\n,"),
        ["no heading over the times"] = Clean[4..],
        ["a total"] = Clean + "Total,4321.5,0.42\n",
        ["a total without a label"] = Clean + ",4321.5,\n",
        ["notes at the end"] = Clean + "\nAverage,1440.5,0.14\nSource: the meter operator\n",
        ["a column of text"] = "time,Café load,price,quality\n" + Rows.Replace("\n", ",\"checked, \"\"twice\"\"\nby eye\"\n"),
        ["times in the last column"] = string.Join('\n', Clean.Split('\n').Select(line => string.Join(',', line.Split(',').Reverse()))),
        ["the latest row first"] = Header + string.Join('\n', Rows.Split('\n').Reverse()),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_form_gives_the_clean_result(string form) => AssertClean(Csv(Forms[form]));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void Unicode_with_a_byte_order_mark_gives_the_clean_result(string encoding) =>
        AssertClean(Csv(Clean.Replace(',', '\t'), Encoding.GetEncoding(encoding)));

    [Fact]
    public void A_western_code_page_gives_the_clean_result() => AssertClean(Csv(Clean, CodePage(1252)));

    [Theory]
    [InlineData(1250, "zużycie")]
    [InlineData(1251, "нагрузка")]
    [InlineData(932, "負荷")]
    public void The_names_in_use_tell_the_code_page(int codePage, string name)
    {
        var file = Csv($"{name}\n1\n2\n", CodePage(codePage));

        Assert.Equal([1, 2], ProfileTable.Read(file, Settings(), TableOptions.None, [name]).Of(name));
    }

    [Fact]
    public void With_no_names_to_go_by_the_code_page_is_asked_for_or_stated()
    {
        var cyrillic = Csv("нагрузка\n1\n", CodePage(1251));

        Refused(() => ProfileTable.Read(cyrillic, Settings(), TableOptions.None), "row 1, column A", "option encoding");
        Assert.Equal([1], ProfileTable.Read(cyrillic, Settings(), Options("encoding=windows-1251")).Of("нагрузка"));
        Assert.Contains(
            "'Café' is misspelt",
            Assert.Single(ProfileTable.Read(Csv("Café\n1\n", CodePage(1252)), Settings(), TableOptions.None).Notices));
    }

    [Theory]
    [InlineData("load\n1.5\n2\n")]
    [InlineData("load\n1,5\n2\n")]
    [InlineData("Oak Street, June\nload\n1,5\n2,0\n")]
    [InlineData("load\nkW\n1.5\n\n2\n")]
    [InlineData("round,load\n0,1.5\n1,2\n")]
    [InlineData(",load\n0,1.5\n1,2\n")]
    [InlineData("time,load\n0,1.5\n60,2\n")]
    [InlineData("label,load\nnight,1.5\nday,2\nTotal,3.5\n")]
    public void Without_times_each_row_is_a_round(string csv)
    {
        var loaded = Read(csv);

        Assert.Equal([1.5, 2], Assert.Single(loaded.Profiles.All).Values);
        Assert.Null(loaded.Start);
    }

    [Theory]
    [InlineData("time,1001,1002\n00:00,1,3\n01:00,2,4\n")]
    [InlineData("Meters\nZeitpunkt,1001,1002\n00:00,1,3\n01:00,2,4\n")]
    [InlineData(",1001,1002\n00:00,1,3\n01:00,2,4\n")]
    [InlineData("1001,1002\n1,3\n2,4\n")]
    public void Meters_may_be_named_by_numbers(string csv) =>
        Assert.Equal([3, 4], ProfileTable.Read(Csv(csv), Settings(), TableOptions.None, ["1001", "1002"]).Of("1002"));

    [Theory]
    [InlineData("a;load\n0,5;1.234\n", "", 1234)]
    [InlineData("a;load\n0.5;1.234\n", "", 1.234)]
    [InlineData("a;load\n0.5;1,234\n", "", 1234)]
    [InlineData("a;load\n1.234.567;1,234\n", "", 1.234)]
    [InlineData("a,load\n7,1.234\n", "", 1.234)]
    [InlineData("load\n1.234\n", "", 1.234)]
    [InlineData("a;load\n7;1.234\n", "decimal-mark=comma", 1234)]
    [InlineData("a;load\n7;1.234\n", "decimal-mark=point", 1.234)]
    [InlineData("a;load\n7;12,34,567\n", "", 1234567)]
    public void A_number_that_reads_two_ways_is_settled_by_the_file_or_the_option(string csv, string options, double expected) =>
        Assert.Equal([expected], Read(csv, options: options).Of());

    [Theory]
    [InlineData("load (W)", "", 0.5)]
    [InlineData("Load [MW]", "", 500_000)]
    [InlineData("load_kWh", "", 2_000)]
    [InlineData("load in Wh", "", 2)]
    [InlineData("load (€/MWh)", "", 0.5)]
    [InlineData("load (%)", "", 5)]
    [InlineData("load (W/m2)", "", 500)]
    [InlineData("load\n,kWh", "", 2_000)]
    [InlineData("load (kWh)", "profile-units=as-written", 500)]
    public void A_stated_unit_is_converted_and_said_so(string heading, string options, double expected)
    {
        var loaded = Read($"time,{heading}\n00:00,500\n00:15,500\n", Settings(minutes: 15), options);

        Assert.Equal([expected, expected], loaded.Of());
        Assert.Equal(expected != 500, loaded.Notices.Any(notice => notice.Contains("multiplied by")));
    }

    [Fact]
    public void A_profile_named_with_its_unit_is_used_as_written()
    {
        var loaded = ProfileTable.Read(Csv("load_MW\n2\n"), Settings(), TableOptions.None, ["load_MW"]);

        Assert.Equal([2], loaded.Of("load_MW"));
        Assert.Contains("used as written", Assert.Single(loaded.Notices));
    }

    [Fact]
    public void Other_columns_are_kept_if_sound_and_left_out_with_a_notice_if_not()
    {
        var loaded = Read("load,spare,broken,note\n1,3,5,ok\n2,4,n/a,ok\n");

        Assert.Equal(["load", "spare"], loaded.Profiles.All.Select(profile => profile.Name));
        Assert.Contains("row 3, column C ('broken')", Assert.Single(loaded.Notices));
    }

    [Fact]
    public void A_column_may_end_early_if_it_lasts_the_run() =>
        Assert.Equal([1, 2], Read("a,load\n5,1\n5,2\n5,\n", Settings(rounds: 2)).Of());

    [Fact]
    public void An_empty_row_in_a_table_without_times_is_pointed_out() =>
        Assert.Contains("row 4 is round 1", Assert.Single(Read("load\n1\n\n2\n").Notices));

    private static void AssertClean(InputFile file)
    {
        string[] used = ["Café load", "price"];
        var loaded = ProfileTable.Read(file, Settings(rounds: 3), TableOptions.None, used);

        Assert.Equal(used, loaded.Profiles.All.Select(profile => profile.Name).Order(StringComparer.Ordinal));
        Assert.Equal([1234.5, 987, 2100], loaded.Of("Café load"));
        Assert.Equal([-0.02, 0.14, 0.3], loaded.Of("price"));
        Assert.Equal(Instant("2026-06-21T23:00Z"), loaded.Start);
    }
}
