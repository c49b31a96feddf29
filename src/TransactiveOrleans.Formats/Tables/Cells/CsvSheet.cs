namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>Reads CSV text, with whichever separator it was saved.</summary>
internal static class CsvSheet
{
    /// <summary>In the order that settles a tie. The comma is last because it also stands in numbers and sentences.</summary>
    private const string Separators = "\t;|,";

    /// <summary>Stands in where a file has one column. Text that holds it is refused before it is split.</summary>
    private const char NoSeparator = '\0';

    private const int SampleRows = 500;
    private const int SampleLength = 1 << 20;

    public static Sheet Read(string fileName, string text)
    {
        if (text.Contains(NoSeparator, StringComparison.Ordinal))
        {
            throw TableFile.Refusal(fileName, $"row {text.AsSpan(0, text.IndexOf(NoSeparator, StringComparison.Ordinal)).Count('\n') + 1} holds a NUL character; save the file again as CSV or .xlsx");
        }

        text = Unwrapped(text);
        var declared = DeclaredSeparator(text);
        var separator = declared ?? WidestSeparator(text) ?? FindSeparator(text[..Math.Min(text.Length, SampleLength)]);
        var span = text.AsSpan();
        if (span.Count(separator ?? NoSeparator) + Math.Max(span.Count('\n'), span.Count('\r')) > TableFile.MostCells)
        {
            throw TableFile.TooManyCells(fileName);
        }

        var scanner = new CsvScanner(text, separator ?? NoSeparator);
        var rows = scanner.Rows().Skip(declared is null ? 0 : 1).ToArray();
        if (scanner.TooWide is { } wide)
        {
            var fault = $"it has more than the limit of {TableFile.MostColumns:N0} columns; delete those that are not needed, "
                + "or give a row for each time";
            throw TableFile.Refusal($"{fileName}, row {wide}", fault);
        }

        return scanner.OpenQuote is var (row, column)
            ? throw TableFile.Refusal(
                $"{fileName}, row {row}, column {Sheet.Letter(column)}",
                "a quote opens here and never closes; close it or remove it")
            : new Sheet(fileName, rows) { Separator = separator };
    }

    /// <summary>A spreadsheet that took each line for one cell saves it in quotes, with its own quotes doubled.</summary>
    private static string Unwrapped(string text)
    {
        var first = text[..Math.Max(0, text.AsSpan(0, Math.Min(text.Length, SampleLength)).IndexOfAny('\r', '\n'))];
        var isOneCell = first is ['"', .. var inside, '"'] && !inside.Replace("\"\"", "", StringComparison.Ordinal).Contains('"');
        return isOneCell && Separators.Any(mark => first.Contains($"{mark}\"\"", StringComparison.Ordinal))
            ? string.Join('\n', text.Split('\n').Select(Unquoted))
            : text;
    }

    private static string Unquoted(string line) =>
        line.TrimEnd() is ['"', .. var inside, '"'] ? inside.Replace("\"\"", "\"", StringComparison.Ordinal) : line;

    /// <summary>The separator named by a first line such as sep=; which Excel obeys.</summary>
    private static char? DeclaredSeparator(string text)
    {
        var line = text.AsSpan().TrimStart('"');
        return line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && line.Length > 4 && line[4] is not ('\r' or '\n' or '"') ? line[4] : null;
    }

    /// <summary>A mark that some line holds more often than a row may have columns. Nothing else need be tried then.</summary>
    private static char? WidestSeparator(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            foreach (var separator in line.Length >= TableFile.MostColumns ? Separators : "")
            {
                if (line.Count(separator) >= TableFile.MostColumns)
                {
                    return separator;
                }
            }
        }

        return null;
    }

    /// <summary>Of the marks that split many rows, the one that leaves the fewest cells holding another.</summary>
    private static char? FindSeparator(string sample)
    {
        var splits =
            Separators.Select(separator => new Split(separator, [.. new CsvScanner(sample, separator).Rows().Take(SampleRows)]))
                .ToArray();
        var most = splits.Max(split => split.RowsSplit);
        var best = splits.Where(split => split.RowsSplit > 0 && 2 * split.RowsSplit >= most).MinBy(split => split.ShareUnsplit);
        return best is null || best.IsOneColumn ? null : best.Separator;
    }

    private sealed record Split(char Separator, Row[] Rows)
    {
        public int RowsSplit => Rows.Count(row => row.Cells.Length > 1);

        public double ShareUnsplit => Rows.SelectMany(row => row.Cells).Average(cell => HoldsSeparator(cell.Text) ? 1.0 : 0.0);

        /// <summary>
        /// Whether the mark is only a title's punctuation or a decimal comma: the heading above the numbers is not split by it.
        /// </summary>
        public bool IsOneColumn
        {
            get
            {
                var heading = Array.FindIndex(Rows, IsNumber) - 1;
                return heading >= 0
                    && Rows[heading].Cells.Length == 1
                    && Rows.Skip(heading).Count(IsNumber) * 2 >= Rows.Length - heading;
            }
        }

        private bool IsNumber(Row row) => NumberText.Parse(string.Join(Separator, row.Cells)) is not null;

        private static bool HoldsSeparator(ReadOnlySpan<char> text) => text.ContainsAny(Separators) && NumberText.Parse(text) is null;
    }
}
