using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

public sealed class WorkbookTests
{
    private static readonly DateTime Late = new(2026, 6, 21, 23, 0, 0);
    private static readonly XLCellValue[][] Readings = [["time", "load"], [Late, 1.234], [Late.AddHours(1), 2], [Late.AddHours(2), 3]];

    private static readonly Dictionary<string, Action<XLWorkbook>> Forms = new()
    {
        ["clean"] = book => book.Sheet("Data", Readings),
        ["a title and a margin"] = book =>
            book.Sheet("Data", [["Oak Street, 2026"], [], .. Readings.Select(row => row.Prepend(Blank.Value).ToArray())]),
        ["a merged title"] = book => book.Sheet("Data", [["Oak Street"], .. Readings]).Range("A1:B1").Merge(),
        ["a total"] = book => book.Sheet("Data", [.. Readings, ["Total", 6.234]]),
        ["sums at the side"] = book => book.Sheet("Data", Readings).Cell("E3").Value = 6.234,
        ["a number stored as text"] = book => book.Sheet("Data", Readings).Cell("B3").Value = "2,0",
        ["a date stored as text"] = book => book.Sheet("Data", Readings).Cell("A3").Value = "2026-06-22 00:00",
        ["times that have drifted"] = book => book.Sheet("Data", Readings).Cell("A3").Value = Late.AddHours(1).AddMilliseconds(-5),
        ["dates without their format"] = book =>
            book.Sheet(
                "Data",
                [Readings[0], .. Readings[1..].Select(row => new XLCellValue[] { row[0].GetDateTime().ToOADate(), row[1] })]),
        ["dates and times apart"] = book => book.Sheet("Data", [["date", "time", "load"], .. Readings[1..].Select(row => new XLCellValue[] { row[0].GetDateTime().Date, row[0].GetDateTime().TimeOfDay, row[1] })]),
        ["a number shown with its unit"] = book =>
            book.Sheet("Data", Readings).Range("B2:B4").Style.NumberFormat.Format = "[Red]0.0 \"kWh\"\\d",
        ["a stray cell in the far corner"] = book => book.Sheet("Data", Readings).Cell("XFD1048576").Value = 7,
        ["days counted from 1904"] = book =>
        {
            var rows = Readings[1..].Select(row => new XLCellValue[] { row[0].GetDateTime().ToOADate() - 1462, row[1] });
            book.SetUse1904DateSystem().Sheet("Data", [Readings[0], .. rows]).Range("A2:A4").Style.NumberFormat.NumberFormatId = 22;
        },
        ["notes on the first sheet"] = book =>
        {
            book.Sheet("Read me", ["Exported on 2026-07-01"], ["Meter", 12345]);
            book.Sheet("Data", Readings);
        },
        ["a hidden copy"] = book =>
        {
            book.Sheet("Data", Readings);
            book.Sheet("Old", ["load"], [9]).Hide();
        },
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_form_gives_the_clean_result(string form)
    {
        var loaded = ReadBook(Workbook(Forms[form]));

        Assert.Equal([1.234, 2, 3], Assert.Single(loaded.Profiles.All).Values);
        Assert.Equal(Instant("2026-06-21T23:00Z"), loaded.Start);
    }

    [Theory]
    [InlineData("hh:mm")]
    [InlineData("[h]:mm")]
    public void Times_of_day_are_fractions_of_a_day(string format)
    {
        var file = Workbook(book =>
            book.Sheet("Data", ["time", "load"], [0, 1], [0.5, 2], [1, 3]).Range("A2:A4").Style.NumberFormat.Format = format);

        var loaded = ProfileTable.Read(file, Settings(minutes: 360), TableOptions.None);

        Assert.Equal([1, 1, 2, 2, 3, 3], loaded.Of());
        Assert.Null(loaded.Start);
    }

    [Fact]
    public void Of_several_sheets_that_would_do_one_must_be_named()
    {
        var file = Workbook(book =>
        {
            book.Sheet("Summer", ["load"], [1]);
            book.Sheet("Winter", ["load"], [2]);
        });

        Refused(() => ReadBook(file), "option profile-sheet", "'Summer', 'Winter'");
        Refused(() => ReadBook(file, "profile-sheet=Spring"), "no sheet 'Spring'", "'Summer', 'Winter'");
        Assert.Equal([2], ReadBook(file, "profile-sheet=winter").Of());
    }

    [Fact]
    public void A_formulas_error_is_named_by_sheet_row_and_column() => Refused(
        () => ReadBook(Workbook(book => book.Sheet("Data", [["Title"], [], .. Readings]).Cell("B5").Value = XLError.DivisionByZero)),
        "data.xlsx, sheet 'Data', row 5, column B ('load')",
        "'#DIV/0!' is not a number");

    [Fact]
    public void A_cut_off_workbook_is_refused()
    {
        var file = Workbook(Forms["clean"]);

        Refused(() => ReadBook(file with { Bytes = file.Bytes[..^200] }), "damaged", "save it again");
    }

    [Theory]
    [InlineData("xl/workbook.xml", "")]
    [InlineData("xl/worksheets/sheet1.xml", "<worksheet")]
    [InlineData("xl/worksheets/sheet1.xml", "<worksheet><row><c t='s'><v>99</v></c></row></worksheet>")]
    [InlineData("xl/worksheets/sheet1.xml", "<!DOCTYPE worksheet [<!ENTITY a 'b'>]><worksheet/>")]
    [InlineData("xl/_rels/workbook.xml.rels", "<nothing/>")]
    public void A_workbook_with_a_broken_part_is_refused(string part, string content) =>
        Refused(() => ReadBook(WithPart(part, content)), "data.xlsx", "damaged");

    [Fact]
    public void An_old_or_locked_workbook_is_refused() =>
        Refused(() => ReadBook(new InputFile("old.xls", [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1])), "save it as .xlsx");

    [Fact]
    public void A_workbook_that_unzips_past_the_limit_is_refused()
    {
        var block = new byte[1 << 20];
        var file = WithPart("xl/sharedStrings.xml", stream =>
        {
            for (var written = 0; written <= TableFile.MostUnzippedBytes; written += block.Length)
            {
                stream.Write(block);
            }
        });

        Refused(() => ReadBook(file), "unzips to more than the limit of 512 MB");
    }

    [Fact]
    public void Rows_that_reach_the_last_column_count_against_the_limit()
    {
        var rows = string.Concat(Enumerable.Repeat("<row><c r='XFD1'><v>1</v></c></row>", 2_000));

        Refused(() => ReadBook(WithRows(rows)), "sheet 'Data'", "limit of 25,000,000 cells");
    }

    [Fact]
    public void Cells_are_read_as_other_programs_write_them()
    {
        var loaded = ReadBook(WithRows(
            """
            <row><c t="inlineStr"><is><t>time</t></is></c><c t="inlineStr"><is><r><t>lo</t></r><r><t>ad</t></r><rPh><t>guide</t></rPh></is></c></row>
            <row><c t="d"><v>2026-06-21T23:00:00</v></c><c><f>1+1</f><v>2</v></c><c s="0"/></row>
            <row/>
            <row><c t="str"><f>A2+1/24</f><v>2026-06-22 00:00</v></c><c t="n"><v>3E-1</v></c></row>
            """));

        Assert.Equal([2, 0.3], loaded.Of());
    }

    [Theory]
    [InlineData("<c t='e'><f>1/0</f><v>#DIV/0!</v></c>", "'#DIV/0!' is not a number")]
    [InlineData("<c><f>2*3</f><v/></c>", "its formula has no stored value")]
    public void A_formula_without_a_value_never_passes_for_an_agents_default(string cell, string message)
    {
        static string Text(params string[] words) => string.Concat(words.Select(word => $"<c t='str'><v>{word}</v></c>"));
        var file = WithRows($"<row>{Text("id", "kind", "max")}</row><row>{Text("g", "generator")}{cell}</row>");

        Refused(() => AgentTable.Read(file, null, Settings(), TableOptions.None), "row 2, column C ('max')", message);
    }

    [Theory]
    [InlineData("./worksheets/sheet1.xml")]
    [InlineData("../xl/worksheets/sheet1.xml")]
    [InlineData("/xl/other/../worksheets/sheet%31.xml")]
    public void A_part_may_be_named_by_any_path_that_leads_to_it(string target)
    {
        static string Part(string id, string type, string path) => $"<Relationship Id='{id}' Type='x/{type}' Target='{path}'/>";
        var sheets = string.Concat(Enumerable.Range(1, 9).Select(id => Part($"rId{id}", "worksheet", target)));
        var parts = $"<r>{sheets}{Part("a", "sharedStrings", "./sharedStrings.xml")}{Part("b", "styles", "styles.xml")}</r>";

        Assert.Equal([1.234, 2, 3], ReadBook(WithPart("xl/_rels/workbook.xml.rels", parts)).Of());
    }

    [Fact]
    public void Escaped_characters_are_read_as_they_were_typed()
    {
        static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        var file =
            WithRows($"<row>{Text("caf_x00E9__x000D_")}{Text("a_x005F_x0041_")}</row><row><c><v>1</v></c><c><v>2</v></c></row>");

        Assert.Equal(
            ["café", "a_x0041_"],
            ProfileTable.Read(file, Settings(), TableOptions.None).Profiles.All.Select(profile => profile.Name));
    }

    [Fact]
    public void An_xls_workbook_gives_its_dates_numbers_texts_and_formulas()
    {
        var file = OldBook();

        var loaded = ProfileTable.Read(file, Settings(), TableOptions.None, ["load", "zużycie", "twice"]);

        Assert.Equal(Instant("2026-06-21T23:00Z"), loaded.Start);
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => hour + 0.25), loaded.Of());
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => 0.0 - hour), loaded.Of("zużycie"));
        Assert.Equal(loaded.Of().Select(load => 2 * load), loaded.Of("twice"));
        Assert.Equal($"note 23 {new string('ż', 400)}", TableFile.Read(file, TableOptions.None)[0].Rows[^1][5].ToString());
        Assert.Equal([9], ReadBook(file, "profile-sheet=Old").Of());
        Refused(
            () => ProfileTable.Read(file, Settings(), TableOptions.None, ["broken"]), "sheet 'Data', row 4, column E", "'#DIV/0!'");
    }

    [Fact]
    public void An_ods_workbook_gives_its_dates_numbers_and_repeated_cells()
    {
        var file = OpenBook("<t:table-cell o:value-type='float' o:value='3' t:number-columns-repeated='2'/>");

        var loaded = ProfileTable.Read(file, Settings(), TableOptions.None, ["base load", "spare"]);

        Assert.Equal(Instant("2026-06-21T23:00Z"), loaded.Start);
        Assert.Equal([1.5, 3], loaded.Of("base load"));
        Assert.Equal([0.2, 3], loaded.Of("spare"));
    }

    [Theory]
    [InlineData(
        "<t:table-cell t:formula='of:=1/0' o:value-type='float' o:value='0'><p>#DIV/0!</p></t:table-cell>",
        "'#DIV/0!' is not a number")]
    [InlineData("<t:table-cell t:formula='of:=2*3'/>", "its formula has no stored value")]
    public void A_formula_without_a_value_is_named_in_an_ods_workbook(string cell, string message) =>
        Refused(
            () => ProfileTable.Read(OpenBook(cell), Settings(), TableOptions.None, ["base load"]),
            "sheet 'Data', row 5, column C",
            message);

    [Fact]
    public void A_web_page_with_the_name_of_a_workbook_is_refused() =>
        Refused(() => ReadBook(Csv("<html><table><tr><td>load</td></tr></table>", "export.xls")), "web page", "save it as .xlsx");

    internal static InputFile OldBook() =>
        new("readings.xls", File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Tables/readings.xls")));

    /// <summary>Two rows of readings under two empty ones, with the values of the second as given.</summary>
    internal static InputFile OpenBook(string cells)
    {
        static string When(string day, int hour) =>
            $"<t:table-cell o:value-type='date' o:date-value='{day}'/><t:table-cell "
                + $"o:value-type='time' o:time-value='PT{hour:00}H00M00S'/>";
        const string Space = "urn:oasis:names:tc:opendocument:xmlns";
        var content = $"""
            <o:document-content xmlns:o='{Space}:office:1.0' xmlns:t='{Space}:table:1.0'><t:table t:name='Data'>
            <t:table-row t:number-rows-repeated='2'><t:table-cell t:number-columns-repeated='16384'/></t:table-row>
            <t:table-row><t:table-cell><p>date</p></t:table-cell><t:table-cell><p>time</p></t:table-cell>
            <t:table-cell><o:annotation><p>checked</p></o:annotation><p>base<s/><span>load</span></p></t:table-cell>
            <t:table-cell><p>spare</p></t:table-cell></t:table-row>
            <t:table-row>{When("2026-06-21", 23)}<t:table-cell o:value-type='float' o:value='1.5'><p>1,50</p></t:table-cell>
            <t:table-cell o:value-type='percentage' o:value='0.2'><p>20 %</p></t:table-cell></t:table-row>
            <t:table-row>{When("2026-06-22", 0)}{cells}</t:table-row>
            <t:table-row t:number-rows-repeated='1048571'><t:table-cell t:number-columns-repeated='16384'/></t:table-row>
            </t:table></o:document-content>
            """;
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("content.xml", CompressionLevel.NoCompression).Open())
        {
            entry.Write(Encoding.UTF8.GetBytes(content));
        }

        return new InputFile("data.ods", bytes.ToArray());
    }

    private static LoadedProfiles ReadBook(InputFile file, string options = "") =>
        ProfileTable.Read(file, Settings(), Options(options), ["load"]);

    private static InputFile WithRows(string rows) =>
        WithPart("xl/worksheets/sheet1.xml", $"<worksheet><sheetData>{rows}</sheetData></worksheet>");

    private static InputFile WithPart(string part, string content) =>
        WithPart(part, stream => stream.Write(Encoding.UTF8.GetBytes(content)));

    /// <summary>The clean workbook with one part written anew.</summary>
    private static InputFile WithPart(string part, Action<Stream> write)
    {
        using var source = new ZipArchive(new MemoryStream(Workbook(Forms["clean"]).Bytes));
        using var changed = new MemoryStream();
        using (var target = new ZipArchive(changed, ZipArchiveMode.Create))
        {
            foreach (var entry in source.Entries)
            {
                using var original = entry.Open();
                using var copy = target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                (entry.FullName == part ? write : original.CopyTo)(copy);
            }
        }

        return new InputFile("data.xlsx", changed.ToArray());
    }
}
