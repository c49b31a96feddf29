using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>
/// Columns of numbers that make a date: month and day, or the day or hour of the year, each with or without the year.
/// </summary>
/// <param name="Columns">Those that it reads, the finest last.</param>
internal sealed record CalendarColumns(int[] Columns, Func<Row, Stamp?> Read)
{
    /// <summary>Where days are counted and no year is given, they are those of a year without 29 February.</summary>
    private const int CommonYear = 2001;

    /// <param name="headed">Finds the column with one of some headings.</param>
    public static CalendarColumns? Find(Row[] rows, Func<string[], int?> headed)
    {
        var year = headed(TimeHeadings.Year);
        int[] With(params int[] others) => year is { } column ? [column, .. others] : others;
        int? YearOf(Row row, int otherwise) => year is { } column ? Whole(row[column]) : otherwise;
        Stamp Dated(int y, int month, int day) => new(new WrittenDate(y, month, day) { LacksYear = year is null });
        Stamp? AfterNewYear(Row row, int? days) => YearOf(row, CommonYear) is >= 1000 and < 9000 and var y && days is >= 0 and <= 366
            && new DateTime(y, 1, 1).AddDays(days.Value) is var date
                ? Dated(date.Year, date.Month, date.Day)
                : null;

        if (headed(TimeHeadings.Month) is { } month && headed(TimeHeadings.Day) is { } day && Whole(rows[0][day]) is not null)
        {
            return new(With(month, day), row =>
                (YearOf(row, WrittenDate.AnyYear), Month(row[month]), Whole(row[day])) is ({ } y, { } m, { } d)
                    ? Dated(y, m, d)
                    : null);
        }

        if (headed(TimeHeadings.DayOfYear) is { } days)
        {
            return new(With(days), row => AfterNewYear(row, Whole(row[days]) - 1));
        }

        if (headed(TimeHeadings.HourOfYear) is not { } hours)
        {
            return null;
        }

        var first = rows.Any(row => Whole(row[hours]) == 0) ? 0 : 1;
        return new(With(hours), row => Whole(row[hours]) - first is { } passed && AfterNewYear(row, passed / 24) is { } date
            ? date with { Time = TimeSpan.FromHours(passed % 24), Length = TimeSpan.FromHours(1) }
            : null);
    }

    private static int? Whole(Cell cell) => NumberText.Parse(cell)?.Value is >= 0 and < 1e4 and var number ? (int)number : null;

    private static int? Month(Cell cell) => Whole(cell) ?? (StampText.Month(cell.ToString()) is > 0 and var named ? named : null);
}
