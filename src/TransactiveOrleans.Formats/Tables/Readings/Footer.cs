using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>
/// Takes rows of totals and notes off the end of a table of readings. A row that may be a faulty reading stays, to be named.
/// </summary>
internal static class Footer
{
    private const int MostRows = 100;

    public static Table Remove(Table table, TimeColumns times)
    {
        var body = table.Body;

        // A column that says "average" in every row labels no total.
        var labels = Enumerable.Range(0, table.Headings.Length).Where(column => !Words.IsSummary(body[0][column])).ToArray();
        bool IsSummary(Row row) => labels.Any(column => Words.IsSummary(row[column]));
        bool IsAside(Row row) => Enumerable.Range(0, table.Headings.Length).All(column => row[column].IsEmpty);
        bool IsFooter(int index) => times.Exist
            ? !times.IsTimed(body[index])
                && (IsSummary(body[index]) || IsAside(body[index]) || IsLabelled(body[index], times) || SumsUp(body, index))
            : IsSummary(body[index]) || IsAside(body[index]) || IsNote(body[index]);

        var count = body.Length;
        while (count > Math.Max(1, body.Length - MostRows) && IsFooter(count - 1))
        {
            count--;
        }

        // Where no row above has a time either, the times are in an unknown spelling, and that is what to report.
        return count == body.Length || (times.Exist && !body.Take(count).Any(times.IsTimed))
            ? table
            : table with { Body = body[..count] };
    }

    /// <summary>Whether a row is one cell of several words, such as "Source: the meter operator".</summary>
    public static bool IsNote(Row row) =>
        row.Filled.ToArray() is [var only] && IsWords(only) && (only.Text.Count(' ') > 1 || only.Text.Contains(':'));

    public static string Notice(Sheet sheet, Row first) =>
        $"{sheet.Place}: from row {first.Number} on it holds totals or notes, which are left out.";

    private static bool IsLabelled(Row row, TimeColumns times) =>
        IsWords(row[times.DateColumn]) || IsWords(row[times.TimeColumn]) || row.Filled.All(IsWords);

    private static bool IsWords(Cell cell) =>
        cell.Text is [var first, ..] && !char.IsDigit(first) && NumberText.Parse(cell) is null && !Words.IsMissingValue(cell);

    /// <summary>Whether each cell of a row is the sum of those above it, as AutoSum leaves it.</summary>
    private static bool SumsUp(Row[] body, int index)
    {
        bool IsSum(int column, Func<NumberText, double> value)
        {
            var numbers = body.Take(index + 1)
                .Select(row => NumberText.Parse(row[column]) is { } number ? value(number) : double.NaN)
                .ToArray();
            return Math.Abs(numbers[..index].Sum() - numbers[index]) <= 1e-3 * Math.Abs(numbers[index]);
        }

        return index > 1 && Enumerable.Range(0, body[index].Cells.Length)
            .All(column =>
                body[index][column].IsEmpty
                    || IsSum(column, number => number.WithPoint)
                    || IsSum(column, number => number.WithComma));
    }
}
