namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>The evenly spaced intervals that a table's rows stand for.</summary>
/// <param name="Times">When each begins, earliest first.</param>
/// <param name="Step">How long each is; null where there is only one.</param>
internal sealed record Timeline(DateTimeOffset[] Times, TimeSpan? Step)
{
    /// <summary>False where the rows give only a time of day, and are laid on <see cref="Stamp.AnyDay"/>.</summary>
    public bool HasDates { get; init; }

    /// <summary>Whether the file lists its latest row first.</summary>
    public bool IsReversed { get; init; }

    /// <summary>What was inferred on the way, to be told to the user.</summary>
    public string[] Notices { get; init; } = [];

    public DateTimeOffset First => Times[0];

    /// <summary>The instant at which the file's clock shows a time.</summary>
    public DateTimeOffset Locate(DateTime clock) =>
        new(clock, Times[Math.Max(0, Array.FindLastIndex(Times, time => time.DateTime <= clock))].Offset);

    /// <summary>How a message shows a time.</summary>
    public static string Show(DateTimeOffset time, bool withDate) =>
        time.ToString((withDate ? "yyyy-MM-dd " : "") + (time.Second == 0 ? "HH:mm" : "HH:mm:ss"), System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>How a message shows a length of time.</summary>
    public static string Show(TimeSpan span) => span.TotalMinutes switch
    {
        1 => "1 minute",
        < 1 => $"{span.TotalSeconds:G6} seconds",
        < 48 * 60 => $"{span.TotalMinutes:G6} minutes",
        _ => $"{span.TotalDays:G6} days",
    };
}
