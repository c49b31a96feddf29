using System.Globalization;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>One CSV file of a network, as pandas wrote it or as a spreadsheet saved it again.</summary>
internal sealed class NetworkTable
{
    private const int Missing = -1;
    private const int TitleRows = 10;

    private readonly Table _table;
    private readonly NumberReader _numbers;
    private readonly bool _isPlain;
    private readonly ILookup<string, int> _columns;

    /// <param name="isSeries">Whether its headings are the names of parts, whose letter case counts, and not attributes.</param>
    public NetworkTable(Sheet sheet, TableOptions options, bool isSeries)
    {
        // A title above the headings fills one cell. Headings do not begin with a number.
        var rows = Array.FindAll(sheet.Rows, row => !Words.IsComment(row));
        var top = Math.Max(
            0, Array.FindIndex(rows, 0, Math.Min(rows.Length, TitleRows), row => row.Cells.Skip(1).Any(cell => !cell.IsEmpty)));
        top = rows.Length > 0 && NumberText.Parse(rows[top][0]) is not null ? 0 : top;
        var header = rows.Length > 0 ? rows[top] : new Row(1, []);
        Heading[] headings = [.. header.Cells.Select(cell => new Heading(cell.ToString(), cell.ToString(), Unit: null))];
        _table = new Table(sheet, header, headings, [.. rows.Skip(top + 1)]);
        _table.CheckWidths();
        _columns = headings.Index().Skip(isSeries ? 1 : 0).ToLookup(
            heading => isSeries ? Names.Uniform(heading.Item.Text) : heading.Item.Text.Replace(' ', '_'),
            heading => heading.Index,
            isSeries ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        _numbers = new NumberReader(sheet, options, Rows.SelectMany(row => row.Cells.Skip(1)));
        _isPlain = sheet.Separator == ',' && options.DecimalMark is null;
    }

    public string FileName => _table.Sheet.FileName;

    public Row[] Rows => _table.Body;

    public IEnumerable<string> Headings => _columns.Select(column => column.Key).Where(heading => heading.Length > 0);

    public bool Has(string heading) => _columns.Contains(heading);

    /// <summary>What a row is called. pandas writes that first, under whatever heading the index had.</summary>
    public string NameOf(Row row) => Names.Uniform(row[Math.Max(0, Column("name"))].ToString());

    public string Text(Row row, string heading) =>
        Column(heading) is var column and not Missing ? Names.Uniform(row[column].ToString()) : "";

    /// <summary>NaN where the column or the value is missing. It may be infinite.</summary>
    public double Number(Row row, string heading) => Number(row, Column(heading));

    /// <summary>A whole column, as <see cref="Number(Row, string)"/> reads each cell.</summary>
    public double[] Numbers(Row[] rows, string heading)
    {
        var column = Column(heading);
        return Array.ConvertAll(rows, row => Number(row, column));
    }

    public bool Flag(Row row, string heading, bool whereLeftOut = false) => Text(row, heading).ToUpperInvariant() switch
    {
        "" or "NAN" => whereLeftOut,
        "TRUE" or "1" or "1.0" or "YES" or "WAHR" or "VRAI" => true,
        "FALSE" or "0" or "0.0" or "NO" or "FALSCH" or "FAUX" => false,
        _ => throw Refusal(row, heading, $"{Quoting.Quote(Text(row, heading))} is neither True nor False; write one of those"),
    };

    public Problem Problem(Row row, string heading, string message) => Column(heading) is var column and not Missing
        ? _table.Problem(row, column, message)
        : new Problem($"{FileName}, row {row.Number}", message);

    public Problem HeadingProblem(string heading, string message) => Problem(_table.Header, heading, message);

    public InvalidInputException Refusal(Row row, string heading, string message) => new(Problem(row, heading, message));

    private double Number(Row row, int column)
    {
        var cell = column == Missing ? default : row[column];
        if (cell.IsEmpty)
        {
            return double.NaN;
        }

        if (_isPlain && double.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain))
        {
            return plain;
        }

        return cell.ToString().ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            "NAN" => double.NaN,
            _ => Typed(row, column),
        };
    }

    /// <summary>A number as a person or a spreadsheet writes it.</summary>
    private double Typed(Row row, int column) => (_numbers.Read(row[column], out var value, out var unit), unit) switch
    {
        (null, null) => value,
        (null, { Measure: Measure.Percent }) => value / 100,
        (null, _) => throw _table.Refusal(row, column, $"{Quoting.Quote(row[column])} has a unit; give a plain number in PyPSA's unit"),
        ({ } fault, _) => throw _table.Refusal(row, column, fault),
    };

    private int Column(string heading) => _columns[heading].Count() switch
    {
        0 => Missing,
        1 => _columns[heading].First(),
        _ => throw _table.Refusal(_table.Header, _columns[heading].Last(), "an earlier column has this heading too; remove one"),
    };
}
