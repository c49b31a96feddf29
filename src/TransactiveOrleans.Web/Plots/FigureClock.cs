using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Plots;

/// <param name="StartMilliseconds">The clock time of round 0, since 1970 on the same clock.</param>
/// <param name="Changes">Where the clocks of the market's time zone change, earliest first.</param>
internal sealed record FigureClock(long StartMilliseconds, double MinutesPerRound, ClockChange[] Changes)
{
    private const int MostDays = 20 * 366;

    /// <summary>The clock of a market up to some round; null if its rounds have no times.</summary>
    public static FigureClock? Of(MarketSettings settings, int lastRound)
    {
        if (settings.TimeOf(0) is not { } start || settings.TimeOf(lastRound + 1) is null)
        {
            return null;
        }

        // Clocks change at most once in a week, so a week at a time is looked at, and then the round is found by halving.
        TimeSpan OffsetOf(int round) => settings.TimeOf(round)!.Value.Offset;
        var week = (int)Math.Clamp(7 * 24 / settings.HoursPerRound, 1, int.MaxValue / 2);
        var end = settings.TimeZone is null ? 0 : (int)Math.Min(lastRound + 1.0, MostDays * 24 / settings.HoursPerRound);
        var changes = new List<ClockChange>();
        for (var from = 0; from < end; from += Math.Min(week, end - from))
        {
            var (before, after) = (from, from + Math.Min(week, end - from));
            var moved = OffsetOf(after) - OffsetOf(before);
            while (moved != TimeSpan.Zero && after - before > 1)
            {
                var middle = before + ((after - before) / 2);
                (before, after) = OffsetOf(middle) == OffsetOf(before) ? (middle, after) : (before, middle);
            }

            changes.AddRange(moved == TimeSpan.Zero ? [] : [new ClockChange(after, moved.TotalMinutes)]);
        }

        return new FigureClock(
            start.ToUnixTimeMilliseconds() + (long)start.Offset.TotalMilliseconds, settings.MinutesPerRound, [.. changes]);
    }
}

/// <param name="Round">The first round after the change.</param>
/// <param name="Minutes">By how much the clocks are put forward.</param>
internal sealed record ClockChange(int Round, double Minutes);
