using NodaTime;

namespace TransactiveOrleans.Core.Markets;

/// <summary>
/// A market's rounds on the clocks of its time zone. Clock time is counted in ticks from what the clocks show at round 0, so it
/// leaps in spring and goes back in autumn. The rules of the zones come with the program, so every silo has the same.
/// </summary>
internal readonly struct LocalClock
{
    private const long Day = TimeSpan.TicksPerDay;

    private static readonly Lazy<Dictionary<string, string>> Ids =
        new(() => DateTimeZoneProviders.Tzdb.Ids.ToDictionary(id => id, StringComparer.OrdinalIgnoreCase));

    private readonly DateTimeZone _zone;
    private readonly long _start;
    private readonly long _startOffset;
    private readonly long _round;

    private LocalClock(DateTimeZone zone, DateTimeOffset start, long round)
    {
        _zone = zone;
        _start = start.UtcTicks;
        _round = round;
        _startOffset = OffsetAt(zone, _start).Ticks;
    }

    /// <summary>Null for a market that has no time zone or no start.</summary>
    public static LocalClock? Of(MarketSettings settings) =>
        settings is { TimeZone: { } name, Start: { } start, MinutesPerRound: >= 1e-6 and <= Limits.MinutesPerRound }
            && Find(name) is { } zone
            ? new LocalClock(zone, start, (long)Math.Round(settings.MinutesPerRound * TimeSpan.TicksPerMinute))
            : null;

    public static bool IsZone(string name) => Find(name) is not null;

    /// <summary>An instant as the clocks show it.</summary>
    public DateTimeOffset Show(DateTimeOffset time) =>
        time.Year is > 1 and < 9999 ? time.ToOffset(OffsetAt(_zone, time.UtcTicks)) : time;

    /// <summary>Whether so many rounds make whole days, where the clocks don't change.</summary>
    public bool AreWholeDays(long rounds) => (Int128)rounds * _round % Day == 0;

    /// <summary>
    /// The round in which the clocks show what they do in <paramref name="round"/>, a number of ordinary rounds later.
    /// </summary>
    public long Later(long round, long rounds) => rounds == 0 ? round : RoundAt(ClockOf(round) + ((Int128)rounds * _round));

    /// <summary>
    /// The round of a profile that a round past its end repeats: the same time of day, if the profile has whole days.
    /// </summary>
    public int Repeated(int round, int length)
    {
        if (PeriodOf(length) is not { } period)
        {
            return round % length;
        }

        var clock = ((ClockOf(round) % period) + period) % period;
        if (ClockOf(length) != period)
        {
            return (int)(Nearest(clock) % length);
        }

        // The hour that the profile skipped in spring is taken from the day after.
        var found = RoundAt(clock);
        var isSkipped = ClockOf(found) - clock >= _round && clock + Day < period;
        return (int)Math.Clamp(isSkipped ? RoundAt(clock + Day) : found, 0, length - 1);
    }

    /// <summary>
    /// How many rounds, from one on, make whole repeats of a profile on the clock; null if it does not repeat by the clock.
    /// </summary>
    public long? WholeRepeats(int from, int length, int atLeast)
    {
        if (PeriodOf(length) is not { } period)
        {
            return null;
        }

        // One day with an hour missing is not enough to repeat.
        var begins = ClockOf(from);
        var repeats = Int128.Max(1, (ClockOf((long)from + atLeast) - begins + period - 1) / period);
        var rounds = RoundAt(begins + (repeats * period)) - from;
        return rounds < atLeast || (Int128)rounds * _round < Day ? RoundAt(begins + ((repeats + 1) * period)) - from : rounds;
    }

    private static DateTimeZone? Find(string name) => Ids.Value.TryGetValue(name, out var id) ? DateTimeZoneProviders.Tzdb[id] : null;

    private static TimeSpan OffsetAt(DateTimeZone zone, Int128 utcTicks)
    {
        var time = new DateTime((long)Int128.Clamp(utcTicks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
        return TimeSpan.FromMinutes(Math.Clamp(zone.GetUtcOffset(Instant.FromDateTimeUtc(time)).Seconds / 60, -14 * 60, 14 * 60));
    }

    /// <summary>The whole days that a profile lasts, by the clock or else by its count of rounds.</summary>
    private Int128? PeriodOf(int length) => ClockOf(length) is var shown && shown > 0 && shown % Day == 0 ? shown
        : AreWholeDays(length) ? (Int128)length * _round
        : null;

    /// <summary>By how much the clocks have been moved after some time has passed.</summary>
    private long Moved(Int128 elapsed) => OffsetAt(_zone, _start + elapsed).Ticks - _startOffset;

    private Int128 ClockOf(long round) => ((Int128)round * _round) + Moved((Int128)round * _round);

    /// <summary>
    /// The round that begins nearest to a clock time: to its first pass if it is repeated, and to the change if it is skipped.
    /// </summary>
    private long RoundAt(Int128 clock)
    {
        var (before, after) = (Moved(clock - Day), Moved(clock + Day));
        if (Moved(clock - before) == before || before == after)
        {
            return Nearest(clock - before);
        }

        if (Moved(clock - after) == after)
        {
            return Nearest(clock - after);
        }

        var skipped = new DateTime((long)Int128.Clamp(_start + clock - before, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
        return Nearest(_zone.GetZoneInterval(Instant.FromDateTimeUtc(skipped)).Start.ToDateTimeUtc().Ticks - _start);
    }

    private long Nearest(Int128 elapsed)
    {
        var halfOn = elapsed + ((_round - 1) / 2);
        return (long)((halfOn - (halfOn < 0 ? _round - 1 : 0)) / _round);
    }
}
