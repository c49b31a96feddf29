using System.Globalization;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>The rows of a CSV file, or of one sheet of a workbook, without the empty ones.</summary>
internal sealed record Sheet(string FileName, Row[] Rows)
{
    /// <summary>Null for a CSV file.</summary>
    public string? Name { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>Null for a workbook, and for a CSV file of one column.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether it is not Unicode, and was read as Windows-1252 for want of anything that says otherwise.</summary>
    public bool IsCodePageAssumed { get; init; }

    public string Place => Name is null ? FileName : $"{FileName}, sheet {Quoting.Quote(Name)}";

    /// <summary>A, B … Z, AA, as a spreadsheet labels its columns.</summary>
    public static string Letter(int column) => (column < 26 ? "" : Letter((column / 26) - 1)) + (char)('A' + (column % 26));
}

/// <summary>A row and its number, from 1, as an editor or a spreadsheet shows it.</summary>
internal readonly record struct Row(int Number, Cell[] Cells)
{
    /// <summary>As a column: the row's own <see cref="Interval"/>.</summary>
    public const int IntervalColumn = -1;

    /// <summary>Where a row holds a whole day, it stands once for each interval. This is the column of that interval.</summary>
    public int Interval { get; init; }

    public IEnumerable<Cell> Filled => Cells.Where(cell => !cell.IsEmpty);

    public Cell this[int column] => column == IntervalColumn ? this[Interval] : column < Cells.Length ? Cells[column] : default;

    /// <summary>Whether it holds the same as another row.</summary>
    public bool Repeats(Row other) => this[0].Text.SequenceEqual(other[0].Text)
        && Cells.Select(cell => cell.ToString()).SequenceEqual(other.Cells.Select(cell => cell.ToString()));
}

/// <summary>Trimmed text, or a workbook's number. Text points into the file's, since a table may have millions of cells.</summary>
internal readonly struct Cell
{
    private const int NumberLength = -1;

    private readonly string? _source;
    private readonly int _start;
    private readonly int _length;
    private readonly double _number;

    public Cell(double number)
    {
        _number = number;
        _length = NumberLength;
    }

    public Cell(string text)
        : this(text, 0, text.Length)
    {
    }

    public Cell(string source, int start, int length)
    {
        var text = source.AsSpan(start, length);
        _source = source;
        _start = start + length - text.TrimStart().Length;
        _length = text.Trim().Length;
    }

    public bool IsEmpty => _length == 0;

    public double? Number => _length == NumberLength ? _number : null;

    /// <summary>Empty for a workbook's number.</summary>
    public ReadOnlySpan<char> Text => _length > 0 ? _source.AsSpan(_start, _length) : default;

    public override string ToString() => Number?.ToString(CultureInfo.InvariantCulture) ?? Text.ToString();
}
