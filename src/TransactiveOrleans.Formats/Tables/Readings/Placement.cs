using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>The rounds that profiles are read for.</summary>
/// <param name="Zone">The market's time zone, if it has one.</param>
/// <param name="Needed">How many rounds a profile must last. Further ones may repeat it.</param>
/// <param name="Run">How many rounds are run, in which no reading may be missing; null holds all readings to that.</param>
internal sealed record RoundSpan(DateTimeOffset? Start, long Round, Zone? Zone, int Needed, int? Run)
{
    /// <summary>Whether the start was taken from the readings, since the market has none.</summary>
    public bool IsStartFound { get; init; }

    public int Most => Math.Max(Needed, Run ?? 0);

    public static long TicksOf(MarketSettings settings) =>
        Math.Max(1, (long)Math.Round(settings.MinutesPerRound * TimeSpan.TicksPerMinute));
}

/// <summary>Where in a series each round falls. Times are in ticks.</summary>
/// <param name="Rounds">How many whole rounds there is room for.</param>
/// <param name="Position">The time in the series at which a round begins.</param>
/// <param name="Period">After how long the series begins again, if it is a typical day or year.</param>
internal sealed record Placement(long Round, long Rounds, Func<int, long> Position, long? Period = null)
{
    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>By how many days the readings were moved onto the market's dates.</summary>
    public int Shift { get; init; }

    /// <summary>Places the rounds; null if the market's start is outside the series.</summary>
    public static Placement? Of(Slot[] slots, Timeline? line, RoundSpan span, DateShift? shift)
    {
        if (slots.Length == 0)
        {
            return new Placement(span.Round, 0, _ => 0);
        }

        var (from, until) = (slots[0].From, slots[^1].Until);
        Placement? From(long first) =>
            first >= from && first < until
                ? new Placement(span.Round, (until - first) / span.Round, round => first + (round * span.Round))
                : null;
        if (line is { Dating: Dating.None })
        {
            return ByTimeOfDay(from, until, line, span);
        }

        if (line is null || span.Start is not { } start)
        {
            return From(from);
        }

        if (line.Dating != Dating.Full && shift != DateShift.Start)
        {
            return ByDayOfYear(from, until, line, span, start);
        }

        var days = shift is { } how ? DaysToShift(line, start, how) : 0;
        return From(start.UtcTicks - (days * Day) + ClockDifference(line, start, days, span.Zone)) is { } placed
            ? placed with { Shift = days }
            : null;
    }

    /// <summary>Moving from summer to winter must not move the morning, so on a clock that changes the time of day is kept.</summary>
    private static long ClockDifference(Timeline line, DateTimeOffset start, int days, Zone? zone)
    {
        var changes = Array.Exists(line.Times, time => time.Offset != TimeSpan.Zero);
        return days == 0 || zone is null || !changes ? 0 : (zone.OffsetAt(start) - zone.OffsetAt(start.AddDays(-days))).Ticks;
    }

    private static int DaysToShift(Timeline line, DateTimeOffset start, DateShift how)
    {
        var local = start.ToOffset(line.First.Offset);
        if (how == DateShift.Start)
        {
            return (int)Math.Floor((local - line.First).TotalDays);
        }

        // Of the years in the file, the nearest that holds the market's first day.
        var years = Enumerable.Range(line.First.Year, line.End.Year - line.First.Year + 1)
            .OrderBy(year => Math.Abs(year - local.Year));
        var shifts = years.Select(year => (local - local.AddYears(year - local.Year)).Days).ToArray();
        bool Holds(int days) => start.AddDays(-days) >= line.First && start.AddDays(-days) < line.End;
        int[] Near(int days) =>
            how == DateShift.Year
                ? [days]
                : [.. Enumerable.Range(days - 6, 13).Where(near => near % 7 == 0).OrderBy(near => Math.Abs(near - days))];
        return shifts.SelectMany(Near).FirstOrDefault(Holds, shifts[0]);
    }

    /// <summary>A typical year. A 29 February that it lacks repeats the day before.</summary>
    private static Placement? ByDayOfYear(long from, long until, Timeline line, RoundSpan span, DateTimeOffset start)
    {
        var local = start.ToOffset(line.First.Offset);
        var lastRound = (DateTimeOffset.MaxValue.AddYears(-2) - local).Ticks / span.Round;
        long Position(int round)
        {
            var time = local.AddTicks(Math.Min(round, Math.Max(0, lastRound)) * span.Round);
            var laid = time.AddYears(line.First.Year - time.Year).UtcTicks;
            return laid >= from ? laid : time.AddYears(line.First.Year + 1 - time.Year).UtcTicks;
        }

        if (until - from >= 365 * Day)
        {
            return new Placement(span.Round, Math.Max((until - from) / span.Round, span.Most), Position, until - from);
        }

        // The run may take a day longer to pass February than the file does.
        var leapDay = line.First.Month <= 2 && line.End.Month > 2 && DateTime.IsLeapYear(local.Year) && local.Month <= 2 ? Day : 0;
        return Position(0) < until ? new Placement(span.Round, (until - Position(0) + leapDay) / span.Round, Position) : null;
    }

    /// <summary>Times of day. If they fill whole days they come round again, in a market with a time zone by its clocks.</summary>
    private static Placement? ByTimeOfDay(long from, long until, Timeline line, RoundSpan span)
    {
        var period = until - from;
        var start = span.Start is { } given ? span.Zone?.Show(given) ?? given : (DateTimeOffset?)null;
        var skip = start is null ? 0 : (start.Value.TimeOfDay - line.First.TimeOfDay + TimeSpan.FromDays(1)).Ticks % Day;
        if (period % Day != 0)
        {
            return skip < period
                ? new Placement(span.Round, (period - skip) / span.Round, round => from + skip + (round * span.Round))
                : null;
        }

        // The hours of a whole year count the time that has passed, whatever the clocks do.
        var zone = start is not null && period <= 7 * Day && span.Zone is { IsFixed: false } ? span.Zone : null;
        var wanted = zone is not null ? span.Most : period == Day ? span.Needed : 0;
        if ((Int128)wanted * span.Round > 200 * 365 * Day)
        {
            (zone, wanted) = (null, 0);
        }

        long Moved(long elapsed) => zone is null ? 0 : (zone.OffsetAt(start!.Value.AddTicks(elapsed)) - start.Value.Offset).Ticks;
        long Position(int round) => from + ((skip + period + (round * span.Round) + Moved(round * span.Round)) % period);

        // Whole periods, so that a market that goes on can repeat them. A period with an hour missing is not enough to repeat.
        var elapsed = wanted * span.Round;
        var periods = Math.Max(Moved(period) > 0 ? 2 : 1, (elapsed + Moved(elapsed) + period - 1) / period);
        return new Placement(span.Round, ((periods * period) - Moved(periods * period)) / span.Round, Position, period);
    }
}
