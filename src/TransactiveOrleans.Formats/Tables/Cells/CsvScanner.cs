namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>Splits text into rows by RFC 4180, also allowing any line end, ragged rows and spaces around quotes.</summary>
internal sealed class CsvScanner(string text, char separator)
{
    private readonly List<Cell> _cells = [];
    private int _at;
    private int _line = 1;

    /// <summary>Where a quote opened that never closed, which ends the rows.</summary>
    public (int Row, int Column)? OpenQuote { get; private set; }

    /// <summary>The row that has more columns than the limit, which ends the rows.</summary>
    public int? TooWide { get; private set; }

    /// <summary>The rows that hold anything.</summary>
    public IEnumerable<Row> Rows()
    {
        while (_at < text.Length)
        {
            var number = _line;
            _cells.Clear();
            do
            {
                _cells.Add(Quoted() ?? Plain());
            }
            while (_cells.Count <= TableFile.MostColumns && Skip(separator));

            TooWide = _cells.Count > TableFile.MostColumns ? number : null;
            if (OpenQuote is not null || TooWide is not null)
            {
                yield break;
            }

            Skip('\r');
            Skip('\n');
            _line++;
            if (_cells.Exists(cell => !cell.IsEmpty))
            {
                yield return new Row(number, [.. _cells]);
            }
        }
    }

    private Cell Plain()
    {
        var start = _at;
        _at = EndOfCell(start);
        return new Cell(text, start, _at - start);
    }

    /// <summary>
    /// Reads a cell in quotes; null where it has none, or where text follows them, as in a title that begins with a quotation.
    /// </summary>
    private Cell? Quoted()
    {
        var open = _at;
        while (open < text.Length && text[open] == ' ')
        {
            open++;
        }

        if (open == text.Length || text[open] != '"')
        {
            return null;
        }

        var close = ClosingQuote(open);
        var inside = text.AsSpan(open + 1, Math.Max(0, close - open - 1));
        var lineEnds = Math.Max(inside.Count('\n'), inside.Count('\r'));
        var end = close < 0 ? text.Length : EndOfCell(close);
        if (close < 0 || !text.AsSpan(close + 1, end - close - 1).IsWhiteSpace())
        {
            OpenQuote ??= close < 0 || lineEnds > 0 ? (_line, _cells.Count) : null;
            _at = OpenQuote is null ? _at : text.Length;
            return null;
        }

        _at = end;
        _line += lineEnds;
        return inside.Contains('"')
            ? new Cell(inside.ToString().Replace("\"\"", "\"", StringComparison.Ordinal))
            : new Cell(text, open + 1, inside.Length);
    }

    private int ClosingQuote(int open)
    {
        var close = text.IndexOf('"', open + 1);
        while (close >= 0 && close + 1 < text.Length && text[close + 1] == '"')
        {
            close = text.IndexOf('"', close + 2);
        }

        return close;
    }

    private int EndOfCell(int from) =>
        text.AsSpan(from).IndexOfAny(separator, '\r', '\n') is >= 0 and var length ? from + length : text.Length;

    private bool Skip(char expected)
    {
        var found = _at < text.Length && text[_at] == expected;
        _at += found ? 1 : 0;
        return found;
    }
}
