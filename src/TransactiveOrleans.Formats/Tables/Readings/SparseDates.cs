using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Gives every row its date where a table writes each date once: on a line of its own, or in the day's first row.</summary>
internal static class SparseDates
{
    /// <summary>The first date may stand above the header and its row of units.</summary>
    private const int MostRowsAbove = 3;

    public static Table Fill(Table table) => FromLines(table) ?? FromFirstRows(table) ?? table;

    /// <summary>The date, if that is all that a row holds.</summary>
    public static Cell? DateIn(Row row) => row.Filled.Take(2).ToArray() is [var only] && IsDate(only) ? only : null;

    private static Table? FromLines(Table table)
    {
        var first = table.Body.Take(2).LastOrDefault(table.Header);
        var column = Array.FindIndex(first.Cells, cell => TimeOfDay(cell) is not null);
        if (column < 0 || first.Filled.Any(IsDate) || !table.Body.Any(row => DateIn(row) is not null))
        {
            return null;
        }

        var above = table.Sheet.Rows.TakeWhile(row => row.Number < table.Body[0].Number).TakeLast(MostRowsAbove);
        List<(Cell? Date, List<Row> Rows)> days = [(above.Select(DateIn).LastOrDefault(date => date is not null), [])];
        foreach (var row in table.Body)
        {
            if (DateIn(row) is { } date)
            {
                days.Add((date, []));
            }
            else
            {
                days[^1].Rows.Add(row);
            }
        }

        // A lone date at the end is that of the export.
        days.RemoveAll(day => day.Rows.Count == 0);
        return days.TrueForAll(day => day.Date is not null)
            ? table with { Body = [.. days.SelectMany(day => Dated(day.Rows, column, day.Date!.Value))] }
            : null;
    }

    private static IEnumerable<Row> Dated(List<Row> rows, int column, Cell date)
    {
        // A midnight that stands beside the evening's times closes the day.
        var times = rows.ConvertAll(row => TimeOfDay(row[column]));
        bool IsEvening(int i) => times.ElementAtOrDefault(i)?.Time?.TotalHours >= 23;
        bool ClosesDay(int i) => times[i] is { Time.Ticks: 0, Length: null } && (IsEvening(i - 1) || IsEvening(i + 1));
        string Text(int i) => $"{date} {(ClosesDay(i) ? "24:00" : rows[i][column].ToString())}";
        return rows.Select((row, i) => times[i] is null ? row : With(row, column, new Cell(Text(i))));
    }

    private static Table? FromFirstRows(Table table)
    {
        var body = table.Body;
        var column = body.Length > 2 ? Array.FindIndex(body[0].Cells, IsDate) : -1;
        bool Lacks(Row row) => row[column].IsEmpty
            && (TimeOfDay(row[column + 1]) ?? StampText.HourRange(row[column + 1])) is not null;
        if (column < 0 || 2 * body.Count(Lacks) <= body.Length)
        {
            return null;
        }

        var filled = body.ToArray();
        for (var i = 1; i < filled.Length; i++)
        {
            filled[i] = Lacks(filled[i]) ? With(filled[i], column, filled[i - 1][column]) : filled[i];
        }

        return table with { Body = filled };
    }

    private static Row With(Row row, int column, Cell cell) =>
        row with { Cells = [.. row.Cells[..column], cell, .. row.Cells[(column + 1)..]] };

    private static bool IsDate(Cell cell) => StampIn(cell) is { Date: not null, Time: null };

    private static Stamp? TimeOfDay(Cell cell) => StampIn(cell) is { Date: null } stamp ? stamp : null;

    private static Stamp? StampIn(Cell cell) => NumberText.Parse(cell) is null ? StampText.Parse(cell.Text) : null;
}
