using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Readings;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>What tables with one row an agent, a line or a bus have in common.</summary>
internal static partial class ItemTable
{
    private const int MostRowsAbove = 100;

    /// <summary>The place of the header among a sheet's rows, or -1.</summary>
    public static int HeaderOf(Sheet sheet, Predicate<Row> isHeader) =>
        Array.FindIndex(sheet.Rows, 0, Math.Min(sheet.Rows.Length, MostRowsAbove), isHeader);

    /// <summary>The table under a header, without its row of units and its comments.</summary>
    public static Table Under(Sheet sheet, int header)
    {
        var rows = sheet.Rows[(header + 1)..];
        var units = rows is [var first, ..] && Table.IsUnits(first) ? first : (Row?)null;
        return new Table(sheet, sheet.Rows[header], units, [.. rows.Skip(units is null ? 0 : 1).Where(row => !Words.IsComment(row))]);
    }

    /// <summary>Takes off the totals and notes at the end, and checks what is left.</summary>
    /// <param name="items">What the rows are, such as "agents".</param>
    /// <param name="isItem">Whether a row is one, whatever words it holds.</param>
    public static Table WithoutFooter(Table whole, string items, int most, Predicate<Row> isItem, List<string> notices)
    {
        var count = Array.FindLastIndex(whole.Body, row => isItem(row) || !(row.Filled.Any(Words.IsSummary) || Footer.IsNote(row))) + 1;
        if (count == 0 || count > most)
        {
            throw TableFile.Refusal(
                whole.Sheet.Place,
                $"it has {count:N0} {items} under its header in row {whole.Header.Number}; give between 1 and {most:N0}, one a row");
        }

        notices.AddRange(whole.Body.Skip(count).Take(1).Select(row => Footer.Notice(whole.Sheet, row)));
        var table = whole with { Body = whole.Body[..count] };
        table.CheckWidths();
        return table;
    }

    /// <summary>
    /// Text is passed over. Numbers, or a heading near a known one, may be a limit that the user believes is in force.
    /// </summary>
    /// <param name="nobody">Such as "no line".</param>
    public static IEnumerable<Problem> UnknownColumn(Table table, int index, string nobody, string[] known, List<string> notices)
    {
        var heading = table.Headings[index];
        var cells = table.Body.Select(row => row[index]).Where(cell => !cell.IsEmpty).ToArray();
        if (cells.Length == 0 || heading.Key.Length == 0 || Remarks().IsMatch(heading.Key))
        {
            return [];
        }

        if (Names.Nearest(heading.Name, known) is null && !cells.Any(cell => NumberText.Parse(cell) is not null))
        {
            notices.Add($"{table.Place(table.Header, index)}: {nobody} has such a field, so the column is passed over.");
            return [];
        }

        var advice = Names.Advice(heading.Name, known);
        return
        [
            table.Problem(
                table.Header, index, $"{nobody} has such a field (put # before a heading to pass its column over); {advice}"),
        ];
    }

    public static Problem RepeatedColumn(Table table, int index, int earlier, string name) =>
        table.Problem(table.Header, index, $"column {Sheet.Letter(earlier)} holds {name} already; delete one of the two");

    [GeneratedRegex("^(?:notes?|remarks?|comments?|description|address|owner|label)$")]
    private static partial Regex Remarks();
}
