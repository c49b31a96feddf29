using System.Text;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Workbooks;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables;

/// <summary>A CSV file or a workbook, and the limits on one.</summary>
public static class TableFile
{
    /// <summary>The most cells in a file, counting empty ones that stand before or between others.</summary>
    public const int MostCells = 25_000_000;

    /// <summary>The most columns in a CSV file. A workbook has at most 16,384.</summary>
    public const int MostColumns = 250_000;

    /// <summary>The most that a workbook may unzip to.</summary>
    public const int MostUnzippedBytes = 512 * 1024 * 1024;

    public static IReadOnlyList<string> Extensions { get; } = [".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".epw"];

    public static bool IsTable(string fileName) => Extensions.Contains(Path.GetExtension(fileName), StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads the sheets of a workbook, or a CSV file as one sheet. The content decides which it is, not the name.</summary>
    /// <param name="expected">Names that the file should hold, by which its code page can be told.</param>
    internal static Sheet[] Read(InputFile file, TableOptions options, IEnumerable<string>? expected = null)
    {
        InputFile.CheckLength(file.Name, file.Bytes.Length);
        return file.Bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Read(file),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => OldWorkbook.Read(file),
            _ when IsMarkup(file) =>
                throw Refusal(
                    file.Name, "it is a web page or XML, whatever its name; open it in a spreadsheet and save it as .xlsx or CSV"),
            _ => [ReadCsv(file, CodePage.Of(file, options.For(file.Name), expected ?? []))],
        };
    }

    /// <summary>The sheet that an option names, or else the only visible one that suits; null where none does.</summary>
    internal static Sheet? Choose(Sheet[] sheets, string option, string? wanted, Func<Sheet, bool> suits)
    {
        if (wanted is not null && sheets is [{ Name: not null }, ..])
        {
            return Array.Find(sheets, sheet => wanted.Equals(sheet.Name?.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw Refusal(
                    sheets[0].FileName,
                    $"it has no sheet {Quoting.Quote(wanted)}; set the option {option} to one of {Names(sheets)}");
        }

        var suiting = Array.FindAll(sheets, sheet => !sheet.IsHidden && suits(sheet));
        return suiting.Length <= 1
            ? suiting.FirstOrDefault()
            : throw Refusal(sheets[0].FileName, $"several sheets could be meant; set the option {option} to one of {Names(suiting)}");
    }

    internal static InvalidInputException TooManyCells(string place) =>
        Refusal(place, $"it has more than the limit of {MostCells:N0} cells; delete the rows and columns that are not needed");

    internal static InvalidInputException Refusal(string place, string message) => new(new Problem(place, message));

    /// <summary>Some portals offer a web page under the name of a workbook.</summary>
    private static bool IsMarkup(InputFile file)
    {
        var start = Encoding.UTF8.GetString(file.Bytes, 0, Math.Min(file.Bytes.Length, 100)).TrimStart('\ufeff').TrimStart();
        return ((string[])["<html", "<!doctype", "<?xml", "<table"])
            .Any(tag => start.StartsWith(tag, StringComparison.OrdinalIgnoreCase));
    }

    private static Sheet ReadCsv(InputFile file, Encoding? codePage) =>
        CsvSheet.Read(file.Name, TextDecoding.Decode(file, codePage)) with
        {
            IsCodePageAssumed = TextDecoding.AssumesCodePage(file, codePage),
        };

    private static string Names(Sheet[] sheets) => Quoting.List(sheets.Select(sheet => sheet.Name ?? sheet.FileName));
}
