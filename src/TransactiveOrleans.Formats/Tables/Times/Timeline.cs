using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>How much of the calendar a table's times give.</summary>
internal enum Dating
{
    /// <summary>Times of day alone, laid on <see cref="Stamp.AnyDay"/>.</summary>
    None,

    /// <summary>Day and month, which fit any year.</summary>
    NoYear,

    /// <summary>Months from different years, which stand for any year.</summary>
    MixedYears,

    Full,
}

/// <summary>The intervals that some rows stand for, earliest first. There may be gaps between them, and some may overlap.</summary>
/// <param name="Times">When each begins.</param>
/// <param name="Lengths">How long each is; zero where nothing shows it.</param>
/// <param name="Step">The usual length; null where there is only one row, or the rows are uneven.</param>
internal sealed record Timeline(Row[] Rows, DateTimeOffset[] Times, TimeSpan[] Lengths, TimeSpan? Step)
{
    public Dating Dating { get; init; }

    /// <summary>Whether the file names each interval by its end.</summary>
    public bool MarksEnds { get; init; }

    /// <summary>Whether each row holds until the next, however long that is.</summary>
    public bool IsUneven { get; init; }

    /// <summary>What says which clock the times are on, such as "CET, as the heading says"; null if nothing does.</summary>
    public string? ZoneSource { get; init; }

    /// <summary>What was inferred on the way, to be told to the user.</summary>
    public string[] Notices { get; init; } = [];

    public bool HasDates => Dating != Dating.None;

    public DateTimeOffset First => Times[0];

    public DateTimeOffset End => Times[^1] + Lengths[^1];

    /// <summary>The rows that do not begin where the one before ends.</summary>
    public IEnumerable<int> Breaks => Enumerable.Range(1, Times.Length - 1).Where(IsBreak);

    /// <summary>How a message shows a time.</summary>
    public static string Show(DateTimeOffset time, bool withDate) =>
        time.ToString(
            (withDate ? "yyyy-MM-dd " : "") + (time.Second == 0 ? "HH:mm" : "HH:mm:ss"),
            System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>How a message shows a length of time.</summary>
    public static string Show(TimeSpan span) => span.TotalMinutes switch
    {
        1 => "1 minute",
        < 1 => $"{span.TotalSeconds:G6} seconds",
        < 48 * 60 => $"{span.TotalMinutes:G6} minutes",
        _ => $"{span.TotalDays:G6} days",
    };

    /// <summary>How a message shows one of these times: without the parts of the date that were made up for it.</summary>
    public string Show(DateTimeOffset time) => Dating is Dating.NoYear or Dating.MixedYears
        ? FormattableString.Invariant($"{time:d MMMM} {Show(time, withDate: false)}")
        : Show(time, HasDates);

    public bool IsBreak(int row) => Times[row] != Times[row - 1] + Lengths[row - 1] || (Times[row] == Times[row - 1] && !IsUneven);

    /// <summary>The instant at which the file's clock shows a time.</summary>
    public DateTimeOffset Locate(DateTime clock) =>
        new(clock, Times[Math.Max(0, Array.FindLastIndex(Times, time => time.DateTime <= clock))].Offset);

    /// <summary>Says what is wrong at one of the <see cref="Breaks"/>, and how to mend it.</summary>
    public string DescribeBreak(int row)
    {
        var jump = Times[row] - Times[row - 1] - Lengths[row - 1];
        var mayBeClockChange = Dating == Dating.Full && ZoneSource is null && jump.Duration() == TimeSpan.FromHours(1);
        return Describe(row) + (mayBeClockChange
            ? ". If the clocks changed here, set the option time-zone, such as Europe/Berlin"
            : "");
    }

    private string Describe(int row)
    {
        var time = Show(Times[row]);
        var previous = $"{Show(Times[row - 1])} in row {Rows[row - 1].Number}";
        var rise = Times[row] - Times[row - 1];
        var step = Lengths[row - 1];
        if (Array.IndexOf(Times, Times[row], 0, row) is >= 0 and var twin)
        {
            var areDays = HasDates && !(Step < TimeSpan.FromDays(1));
            return $"{time} is a duplicate of the time in row {Rows[twin].Number}; keep one row for each time, "
                + "with a column for each profile"
                + (areDays ? ", or add the time of day" : "");
        }

        if (rise < TimeSpan.Zero || step == TimeSpan.Zero)
        {
            return $"{time} comes before {previous}; sort the rows by time";
        }

        if (rise.Ticks % step.Ticks != 0)
        {
            return $"{time} is {Show(rise)} after {previous}, but the other rows are {Show(step)} apart; "
                + "space the rows evenly, or set the option spacing to uneven if each holds until the next";
        }

        var missing = (rise.Ticks / step.Ticks) - 1;
        var from = Show(Times[row - 1] + step);
        return $"there is a gap: {time} follows {previous}, and rows are {Show(step)} apart; "
            + (missing == 1 ? $"add the missing row for {from}" : $"add the {missing:N0} missing rows from {from}")
            + ", or set the option fill-gaps to linear, previous or zero";
    }
}
