using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>
/// Columns that are headed by times. With a row for each day they are 0:30, 1:00 … or 00-01, 01-02 … or H1 … H24.
/// With a row for each meter or each time of day they have dates.
/// </summary>
/// <param name="Times">The time of each such column.</param>
/// <param name="Marks">Whether those are ends or beginnings; null where the headings leave it open.</param>
internal sealed partial record IntervalColumns(SortedDictionary<int, Stamp> Times, TimeMarks? Marks)
{
    private const int FewestTimes = 4;
    private const int MostInDay = 5_000;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public bool AreDated => Times.Values.First().Date is not null;

    /// <summary>The columns of intervals, if some headings are those.</summary>
    /// <param name="isAsked">Whether the user says so, which lets any word stand before the numbers.</param>
    public static IntervalColumns? Find(IReadOnlyList<Heading> headings, bool isAsked = false) =>
        ByDate(headings) ?? (headings.Count > MostInDay ? null : ByTime(headings) ?? ByCount(headings, isAsked));

    /// <summary>Each row once for every interval in which it has something. Short days leave their spare columns empty.</summary>
    public Row[] Unfold(Row[] rows)
    {
        var cells = AreDated
            ? Times.Keys.SelectMany(_ => rows, (column, row) => row with { Interval = column })
            : rows.SelectMany(_ => Times.Keys, (row, column) => row with { Interval = column });
        return [.. cells.Where(row => !row[Row.IntervalColumn].IsEmpty)];
    }

    private static IntervalColumns? ByDate(IReadOnlyList<Heading> headings)
    {
        if (headings.Count < FewestTimes || StampText.Parse(headings[headings.Count / 2].Text)?.Date is null)
        {
            return null;
        }

        var times = new SortedDictionary<int, Stamp>();
        for (var column = 0; column < headings.Count; column++)
        {
            if (StampText.Parse(headings[column].Text) is { Date: not null } stamp)
            {
                times[column] = stamp;
            }
        }

        return times.Count < FewestTimes ? null : new IntervalColumns(times, Marks: null);
    }

    private static IntervalColumns? ByTime(IReadOnlyList<Heading> headings)
    {
        var times = new SortedDictionary<int, Stamp>();
        for (var column = 0; column < headings.Count; column++)
        {
            if (TimeIn(headings[column]) is { } stamp && !QualityWord().IsMatch(headings[column].Text))
            {
                times[column] = stamp;
            }
        }

        var clocks = times.Values.Select(stamp => stamp.Time!.Value).ToArray();
        var rises = clocks.Zip(clocks.Skip(1)).Count(pair => pair.Second > pair.First);
        if (clocks.Length < FewestTimes || 4 * rises < 3 * (clocks.Length - 2))
        {
            return null;
        }

        // The midnight that closes a day may be written 0:00.
        var last = times.Keys.Last();
        if (clocks[^1] == TimeSpan.Zero && times[last].Length is null)
        {
            times[last] = new Stamp(Time: Day);
        }

        return new IntervalColumns(times, Marks: null);
    }

    private static Stamp? TimeIn(Heading heading)
    {
        if (heading.Text.Length > 60 || StampText.Parse(heading.Text) is { Date: not null })
        {
            return null;
        }

        var clocks = Clock().Matches(heading.Text).Select(clock => StampText.Parse(clock.Value)?.Time).ToArray();
        return clocks switch
        {
            [{ } time] => new Stamp(Time: time),
            [{ } time, { } end] => new Stamp(Time: time).Until(end),
            _ => StampText.HourRange(new Cell(heading.Name)) is { Length.TotalHours: 1 } hour ? hour : null,
        };
    }

    private static IntervalColumns? ByCount(IReadOnlyList<Heading> headings, bool isAsked)
    {
        var numbered = headings.Select((heading, column) => (Column: column, Match: Numbered().Match(heading.Name)))
            .Where(entry => entry.Match.Success)
            .GroupBy(
                entry => Words.Key(entry.Match.Groups["word"].Value),
                entry => (entry.Column, Count: int.Parse(entry.Match.Groups["count"].Value)))
            .FirstOrDefault(group => group.Count() >= 24 && (isAsked || IntervalWord().IsMatch(group.Key)))
            ?.ToArray();
        if (numbered is not [{ Count: 0 or 1 } first, .., var last]
            || !numbered.Zip(numbered.Skip(1)).All(pair => pair.Second.Count - pair.First.Count is 0 or 1)
            || Periods.LengthOf(last.Count + 1 - first.Count) is not { } length)
        {
            return null;
        }

        var ends = numbered.ToDictionary(
            entry => entry.Column, entry => new Stamp(Time: (entry.Count + 1 - first.Count) * length) { Length = length });
        return new IntervalColumns(new SortedDictionary<int, Stamp>(ends), TimeMarks.End);
    }

    [GeneratedRegex("(?<![0-9:])[0-9]{1,2}:[0-5][0-9](?::00)?(?: ?[AP]M)?(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Clock();

    [GeneratedRegex("^(?<word>[^0-9]{0,20})(?<count>[0-9]{1,3})(?:[AaBb]|h)?$")]
    private static partial Regex Numbered();

    [GeneratedRegex("^(?:|h|he|hh|hr|hour|hourending|hora|ora|heure|stunde|uur|p|sp|tp|period[eo]?|q|qh|interval|intervalvalue"
        + "|slot|t|kwh)$")]
    private static partial Regex IntervalWord();

    [GeneratedRegex("quality|status|flag", RegexOptions.IgnoreCase)]
    private static partial Regex QualityWord();
}
