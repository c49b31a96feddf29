using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>Finds the step of a series of times, and the rows that break it.</summary>
internal static class Spacing
{
    private const int MostListed = 10;

    /// <summary>The most common rise from one time to the next; of equally common ones, the least.</summary>
    public static TimeSpan? Step(IReadOnlyList<DateTimeOffset> times) => times.Zip(times.Skip(1), (earlier, later) => later - earlier)
        .Where(rise => rise > TimeSpan.Zero)
        .CountBy(rise => rise)
        .OrderByDescending(rise => rise.Value)
        .ThenBy(rise => rise.Key)
        .Select(rise => (TimeSpan?)rise.Key)
        .FirstOrDefault();

    /// <summary>The positions whose time is not one step after the one before.</summary>
    public static IEnumerable<int> Breaks(DateTimeOffset[] times, TimeSpan? step) =>
        Enumerable.Range(1, times.Length - 1).Where(i => times[i] - times[i - 1] != step);

    /// <summary>Moves times that a logger or a rounded day count has put a few seconds off onto the whole minute.</summary>
    public static void Tidy(DateTime[] clocks)
    {
        var mean = (clocks.Max() - clocks.Min()) / Math.Max(1, clocks.Length - 1);
        var slack = Math.Min(5 * TimeSpan.TicksPerSecond, mean.Ticks / 50);
        if (Array.Exists(clocks, clock => (clock.Ticks + slack) % TimeSpan.TicksPerMinute > 2 * slack))
        {
            return;
        }

        for (var i = 0; i < clocks.Length; i++)
        {
            clocks[i] = new DateTime((clocks[i].Ticks + slack) / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute);
        }
    }

    /// <summary>Names each gap, repeat and stray time.</summary>
    /// <param name="mayBeClockChange">Whether the times have no offsets and no zone, so that an hour's jump may be a change of the clocks.</param>
    public static IEnumerable<Problem> Problems(Table table, int column, Row[] rows, Timeline line, bool mayBeClockChange)
    {
        var breaks = Breaks(line.Times, line.Step).ToArray();
        foreach (var i in breaks.Take(MostListed))
        {
            var jump = line.Times[i] - line.Times[i - 1] - (line.Step ?? TimeSpan.Zero);
            var hint = mayBeClockChange && jump.Duration() == TimeSpan.FromHours(1) ? ". If the clocks changed here, set the option time-zone, such as Europe/Berlin" : "";
            yield return table.Problem(rows[i], column, Describe(rows, line, i) + hint);
        }

        if (breaks.Length > MostListed)
        {
            yield return table.Problem(rows[breaks[MostListed]], column, $"from here on, {breaks.Length - MostListed:N0} more times are out of step");
        }
    }

    private static string Describe(Row[] rows, Timeline line, int i)
    {
        var time = Timeline.Show(line.Times[i], line.HasDates);
        var previous = $"{Timeline.Show(line.Times[i - 1], line.HasDates)} in row {rows[i - 1].Number}";
        var rise = line.Times[i] - line.Times[i - 1];
        if (Array.IndexOf(line.Times, line.Times[i], 0, i) is >= 0 and var twin)
        {
            var areDays = line.HasDates && !(line.Step < TimeSpan.FromDays(1));
            return $"{time} is a duplicate of the time in row {rows[twin].Number}; keep one row for each time, with a column for each profile"
                + (areDays ? ", or add the time of day" : "");
        }

        if (rise < TimeSpan.Zero || line.Step is not { } step)
        {
            return $"{time} comes before {previous}; sort the rows by time";
        }

        if (rise.Ticks % step.Ticks != 0)
        {
            return $"{time} is {Timeline.Show(rise)} after {previous}, but the other rows are {Timeline.Show(step)} apart; space the rows evenly";
        }

        var missing = (rise.Ticks / step.Ticks) - 1;
        var from = Timeline.Show(line.Times[i - 1] + step, line.HasDates);
        return $"there is a gap: {time} follows {previous}, and rows are {Timeline.Show(step)} apart; "
            + (missing == 1 ? $"add the missing row for {from}" : $"add the {missing:N0} missing rows from {from}");
    }
}
