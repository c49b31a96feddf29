using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>
/// Makes one table of blocks that each repeat the header: days or months that follow each other, or series that each have a title.
/// </summary>
internal static class Blocks
{
    private const int MostTitleRows = 20;

    public static Table Join(Table table, List<string> notices)
    {
        var again = Array.FindIndex(table.Body, row => row.Repeats(table.Header));
        if (again < 1 || !HasTime(table.Body[0]))
        {
            return table;
        }

        var blocks = Split(table);
        var place = $"{table.Sheet.Place}: the header comes again in row {table.Body[again].Number}";
        var beginAlike = blocks.DistinctBy(block => FirstTime(block.Rows)).Count() < blocks.Count;
        if (!beginAlike || blocks.Exists(block => block.Title is not { } title || IsTime(title)))
        {
            // Times of day that begin again would run on into a next day, which only a date can justify.
            if (beginAlike && !table.Body.Any(row => SparseDates.DateIn(row) is not null))
            {
                return table;
            }

            notices.Add($"{place}, so its {blocks.Count:N0} blocks are read as one table.");
            return table with { Body = [.. blocks.SelectMany(block => block.Rows)] };
        }

        notices.Add($"{place}, so each block is named by its title.");
        var width = table.Headings.Length;
        Row Titled(Block block, Row row) =>
            row with { Cells = [.. Enumerable.Range(0, width).Select(column => row[column]), block.Title!.Value] };
        table.CheckWidths();
        return table with
        {
            Headings = [.. table.Headings, Heading.Of(new Cell("title"))],
            Body = [.. blocks.SelectMany(block => block.Rows, (block, row) => HasTime(row) ? Titled(block, row) : row)],
        };
    }

    private static List<Block> Split(Table table)
    {
        var above = table.Sheet.Rows.TakeWhile(row => row.Number < table.Body[0].Number).TakeLast(MostTitleRows).ToArray();

        // A line that may give a block another unit stays, to be refused.
        bool IsKnown(Row row) => Array.Exists(above, row.Repeats);
        bool IsTitle(Row row) => IsKnown(row) || !(HasTime(row) || row.Filled.Any(NamesUnit));

        List<Block> blocks = [new(TitleIn(above.Where(row => row.Number < table.Header.Number)), [])];
        foreach (var row in table.Body)
        {
            var rows = blocks[^1].Rows;
            if (row.Repeats(table.Header))
            {
                var titles = rows.TakeLast(MostTitleRows).Reverse().TakeWhile(IsTitle).Reverse().ToArray();
                rows.RemoveRange(rows.Count - titles.Length, titles.Length);
                blocks.Add(new Block(TitleIn(titles), []));
            }
            else if (rows.Count > 0 || HasTime(row) || !IsKnown(row))
            {
                rows.Add(row);
            }
        }

        return blocks;
    }

    private static Cell? TitleIn(IEnumerable<Row> lines) =>
        lines.TakeLast(1).SelectMany(row => row.Filled).ToArray() is [var only] ? only : null;

    private static bool NamesUnit(Cell cell) => Unit.Find(cell.ToString()) is not null || UnitText.Mentions(cell.ToString()).Any();

    private static bool IsTime(Cell cell) => NumberText.Parse(cell) is null && StampText.Parse(cell.Text) is not null;

    private static bool HasTime(Row row) => row.Filled.Any(IsTime);

    private static string FirstTime(List<Row> rows) => string.Join(' ', rows.Take(1).SelectMany(row => row.Filled).Where(IsTime));

    private sealed record Block(Cell? Title, List<Row> Rows);
}
