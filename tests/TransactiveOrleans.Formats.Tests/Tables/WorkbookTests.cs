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
        ["a title and a margin"] = book => book.Sheet("Data", [["Oak Street, 2026"], [], .. Readings.Select(row => row.Prepend(Blank.Value).ToArray())]),
        ["a merged title"] = book => book.Sheet("Data", [["Oak Street"], .. Readings]).Range("A1:B1").Merge(),
        ["a total"] = book => book.Sheet("Data", [.. Readings, ["Total", 6.234]]),
        ["sums at the side"] = book => book.Sheet("Data", Readings).Cell("E3").Value = 6.234,
        ["a number stored as text"] = book => book.Sheet("Data", Readings).Cell("B3").Value = "2,0",
        ["a date stored as text"] = book => book.Sheet("Data", Readings).Cell("A3").Value = "2026-06-22 00:00",
        ["times that have drifted"] = book => book.Sheet("Data", Readings).Cell("A3").Value = Late.AddHours(1).AddMilliseconds(-5),
        ["dates without their format"] = book => book.Sheet("Data", [Readings[0], .. Readings[1..].Select(row => new XLCellValue[] { row[0].GetDateTime().ToOADate(), row[1] })]),
        ["dates and times apart"] = book => book.Sheet("Data", [["date", "time", "load"], .. Readings[1..].Select(row => new XLCellValue[] { row[0].GetDateTime().Date, row[0].GetDateTime().TimeOfDay, row[1] })]),
        ["a number shown with its unit"] = book => book.Sheet("Data", Readings).Range("B2:B4").Style.NumberFormat.Format = "[Red]0.0 \"kWh\"\\d",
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
        var file = Workbook(book => book.Sheet("Data", ["time", "load"], [0, 1], [0.5, 2], [1, 3]).Range("A2:A4").Style.NumberFormat.Format = format);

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

    private static LoadedProfiles ReadBook(InputFile file, string options = "") => ProfileTable.Read(file, Settings(), Options(options), ["load"]);

    private static InputFile WithRows(string rows) => WithPart("xl/worksheets/sheet1.xml", $"<worksheet><sheetData>{rows}</sheetData></worksheet>");

    private static InputFile WithPart(string part, string content) => WithPart(part, stream => stream.Write(Encoding.UTF8.GetBytes(content)));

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
