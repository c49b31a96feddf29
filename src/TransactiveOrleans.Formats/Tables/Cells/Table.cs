using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>The part of a sheet that holds data: its headings, and the rows under them.</summary>
internal sealed record Table(Sheet Sheet, Row Header, Heading[] Headings, Row[] Body)
{
    public Table(Sheet sheet, Row header, Row? units, Row[] body)
        : this(sheet, header, [.. header.Cells.Select((cell, column) => Heading.Of(cell, units?[column] ?? default))], body)
    {
    }

    /// <summary>Whether a row holds units alone, as the one under a header may.</summary>
    public static bool IsUnits(Row row) => row.Filled.All(cell =>
        !Words.IsMissingValue(cell)
            && NumberText.Parse(cell) is null
            && (cell.Text is ['(' or '[', .., ')' or ']'] || Unit.Find(cell.ToString()) is not null));

    public string Place(Row row, int column)
    {
        column = column == Row.IntervalColumn ? row.Interval : column;
        var heading = column < Headings.Length && Headings[column].Text.Length > 0 ? $" ({Quoting.Quote(Headings[column].Text)})" : "";
        return $"{Sheet.Place}, row {row.Number}, column {Sheet.Letter(column)}{heading}";
    }

    public Problem Problem(Row row, int column, string message) => new(Place(row, column), message);

    public InvalidInputException Refusal(Row row, int column, string message) => new(Problem(row, column, message));

    /// <summary>Refuses a CSV row with more cells than its header: a separator inside a value has shifted the rest.</summary>
    public void CheckWidths()
    {
        if (Sheet.Separator is not { } separator)
        {
            return;
        }

        var named = Array.FindLastIndex(Headings, heading => heading.Text.Length > 0) + 1;
        foreach (var row in Body)
        {
            for (var column = named; column < row.Cells.Length; column++)
            {
                if (!row[column].IsEmpty
                    && (column >= Headings.Length || (separator == ',' && NumberText.Parse(row[column]) is not null)))
                {
                    var cause = separator == ',' ? "a comma, such as 1,5," : "the separator";
                    throw Refusal(row, column, $"{Quoting.Quote(row[column])} has no heading above it; name the column, or put any value that holds {cause} in quotes");
                }
            }
        }
    }
}

/// <summary>A column's heading.</summary>
/// <param name="Text">As written: "Load (kW)".</param>
/// <param name="Name">Without its unit: "Load".</param>
/// <param name="Unit">From the heading, or from the row of units.</param>
internal sealed partial record Heading(string Text, string Name, Unit? Unit)
{
    public string Key { get; } = Words.Key(Name);

    public static Heading Of(Cell cell, Cell unitCell = default)
    {
        // NumPy writes its header as a comment.
        var text = cell.Text.StartsWith("# ", StringComparison.Ordinal) ? cell.Text[2..].Trim().ToString() : cell.ToString();
        var match = text.Length <= Limits.IdLength ? TrailingUnit().Match(Words.Plain(text)) : Match.Empty;
        return match.Success && Unit.Find(match.Groups["unit"].Value) is { } unit
            ? new Heading(text, text[..match.Index], unit)
            : new Heading(text, text, unitCell.IsEmpty ? null : Unit.Find(unitCell.ToString()));
    }

    // Outside brackets a lone W is no unit: roof_w may face west.
    [GeneratedRegex(@"(?<=\S)(?:\s*[(\[](?<unit>[^()\[\]]+)[)\]]|(?:\s+in\s+|[\s_,]+)(?<unit>[kM]Wh?|Wh))$", RegexOptions.IgnoreCase)]
    private static partial Regex TrailingUnit();
}
