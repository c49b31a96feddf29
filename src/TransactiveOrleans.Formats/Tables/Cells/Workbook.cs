using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>Reads the values that an .xlsx workbook has stored. No formula is worked out, and no link followed.</summary>
internal static class Workbook
{
    /// <summary>A time with no date is stored as a time on day zero, which is this day or the next, by the workbook's date system.</summary>
    private static readonly DateTime DayZero = new(1899, 12, 31);
    private static readonly DateTime MacDayZero = new(1904, 1, 1);

    public static Sheet[] Read(InputFile file)
    {
        // ExcelDataReader asks for a Windows code page even where it needs none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            CheckUnzippedSize(file);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Bytes));
            return [.. Sheets(file.Name, reader)];
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw TableFile.Refusal(file.Name, "it is damaged, or is not an .xlsx workbook; open it in a spreadsheet and save it again as .xlsx or CSV");
        }
    }

    /// <summary>ExcelDataReader checks little, so a malformed part shows as any of these.</summary>
    private static bool IsDamage(Exception error) => error is ExcelReaderException or InvalidDataException or IOException or XmlException
        or FormatException or OverflowException or ArgumentException or InvalidOperationException or NotSupportedException
        or NullReferenceException or IndexOutOfRangeException or KeyNotFoundException;

    private static void CheckUnzippedSize(InputFile file)
    {
        // The stated sizes can be trusted: ZipArchive unpacks no more of an entry than it states.
        using var archive = new ZipArchive(new MemoryStream(file.Bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > TableFile.MostUnzippedBytes)
        {
            throw TableFile.Refusal(file.Name, $"it unzips to more than the limit of {TableFile.MostUnzippedBytes >> 20} MB; save the sheet that you need as CSV");
        }
    }

    private static IEnumerable<Sheet> Sheets(string fileName, IExcelDataReader reader)
    {
        var cells = 0L;
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            var sheet = new Sheet(fileName, []) { Name = reader.Name, IsHidden = reader.VisibleState != "visible" };
            cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
            yield return cells > TableFile.MostCells ? throw TableFile.TooManyCells(sheet.Place) : sheet with { Rows = [.. Rows(reader)] };
        }
    }

    private static IEnumerable<Row> Rows(IExcelDataReader reader)
    {
        var cells = new Cell[reader.FieldCount];
        for (var number = 1; reader.Read(); number++)
        {
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = ToCell(reader.GetValue(column));
            }

            var width = Array.FindLastIndex(cells, cell => !cell.IsEmpty) + 1;
            if (width > 0)
            {
                yield return new Row(number, cells[..width]);
            }
        }
    }

    private static Cell ToCell(object? value) => value switch
    {
        null => default,
        double number => new Cell(number),
        int number => new Cell(number),
        TimeSpan time => Elapsed(time),
        DateTime time when time < MacDayZero => Elapsed(time - DayZero),
        DateTime time when time < MacDayZero.AddYears(1) => Elapsed(time - MacDayZero),

        // Times are stored as fractions of a day, and a column filled by adding drifts by some milliseconds.
        DateTime time => new Cell(time.AddSeconds(0.5).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)),
        _ => new Cell(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private static Cell Elapsed(TimeSpan time)
    {
        var seconds = (long)Math.Round(time.TotalSeconds);
        return new Cell(FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}"));
    }
}
