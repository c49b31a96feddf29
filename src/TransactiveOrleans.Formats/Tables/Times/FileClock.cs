using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>A row, what it says of its time, and the time on the clock that this comes to.</summary>
internal readonly record struct TimedRow(Row Row, Stamp Stamp, DateTime Clock)
{
    /// <summary>The midnight from which its time counts: for 24:00, that of the day before.</summary>
    public DateTime Day => (Clock - (Stamp.Time ?? TimeSpan.Zero) + TimeSpan.FromMinutes(1)).Date;
}

/// <summary>Times on a clock, in the order of their rows, and the ways to make instants of them.</summary>
/// <param name="MarksEnds">Whether each ends its interval.</param>
internal sealed record FileClock(TimedRow[] Rows, bool MarksEnds)
{
    private const int MostJumpsTried = 200;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly TimeSpan FullDay = TimeSpan.FromDays(1);

    public DateTimeOffset[] At(TimeSpan offset) =>
        Array.ConvertAll(Rows, row => new DateTimeOffset(row.Clock, row.Stamp.Offset ?? offset));

    /// <summary>The instants in a zone, up to the first time that its clocks skip.</summary>
    public DateTimeOffset[] In(Zone zone)
    {
        // Rows of whole days are as even as the calendar, though some of those days have 23 hours.
        var areDays = Rows.Select(row => row.Clock.TimeOfDay).Distinct().Count() == 1
            && (Rows.Length == 1 || Rows[0].Clock != Rows[1].Clock);
        return areDays && zone.Locate(Rows[0].Clock) is { } first ? At(first.Offset) : [.. Walk(zone)];
    }

    /// <summary>Without the rows that only hold a place for the hour that a zone skips in spring.</summary>
    public FileClock WithoutSkipped(Zone zone, Func<Row, bool> isPlaceholder)
    {
        bool IsSkipped(TimedRow row) => zone.OffsetsOf(MarksEnds ? row.Clock.AddTicks(-1) : row.Clock).Length == 0;
        var kept = Array.FindAll(Rows, row => !(isPlaceholder(row.Row) && IsSkipped(row)));
        return kept.Length == 0 ? this : this with { Rows = kept };
    }

    /// <summary>
    /// The rows and their instants, if the times jump or have blank rows on the very day and hour at which some zone changed its
    /// clocks, and that zone has the offset of <paramref name="start"/>. Otherwise null: any jump is a fault in the file.
    /// </summary>
    public (FileClock Clock, DateTimeOffset[] Times)? AcrossChanges(DateTimeOffset? start, Func<Row, bool> isBlank)
    {
        var steady = At(TimeSpan.Zero);
        var jumps = Jumps(steady, isBlank).Select(i => Rows[i].Clock.Date).Distinct().Take(MostJumpsTried).ToArray();
        if (jumps.Length == 0)
        {
            return null;
        }

        // Blank rows count as missing here, so that a zone which explains them is the smoother.
        static int Roughness(FileClock clock, DateTimeOffset[] times, Func<Row, bool> isBlank) =>
            Spacing.Roughness([.. times.Where((_, i) => !isBlank(clock.Rows[i].Row))]);

        static (TimeSpan, TimeSpan) OffsetsAround(Zone zone, DateTimeOffset change) =>
            (zone.OffsetAt(change - Hour), zone.OffsetAt(change));

        // Hundreds of zones share a few sets of rules, so one of each is walked in full.
        var best = Zone.All
            .Where(zone => start is not { } instant || zone.OffsetAt(instant) == instant.Offset)
            .Select(zone => (Zone: zone, Change: jumps.Select(zone.ChangeNear).FirstOrDefault(change => change is not null)))
            .Where(found => found.Change is not null)
            .DistinctBy(found => (found.Change, OffsetsAround(found.Zone, found.Change!.Value), found.Zone.OffsetAt(steady[^1])))
            .Select(found => (Clock: WithoutSkipped(found.Zone, isBlank), found.Zone))
            .Select(found => (found.Clock, Times: found.Clock.In(found.Zone)))
            .Where(found => found.Times.Length == found.Clock.Rows.Length)
            .OrderBy(found => Roughness(found.Clock, found.Times, isBlank))
            .FirstOrDefault();
        if (best.Times is not { } times || Roughness(best.Clock, times, isBlank) >= Roughness(this, steady, isBlank))
        {
            return null;
        }

        // Several zones change at the same time on the clock, so with no start the offset stays unknown.
        var unknown = start is null ? times[0].Offset : TimeSpan.Zero;
        return (best.Clock, Array.ConvertAll(times, time => new DateTimeOffset(time.DateTime, time.Offset - unknown)));
    }

    /// <summary>
    /// The rows at which the clocks may have changed: the time repeats, leaps by an hour or so, or has no readings.
    /// </summary>
    private IEnumerable<int> Jumps(DateTimeOffset[] steady, Func<Row, bool> isBlank)
    {
        var rises = Spacing.Rises(steady);
        var step = Spacing.Usual(rises);
        bool Leaps(int i) => rises[i] != step && rises[i].Duration() <= 2 * Hour && (i == 0 || rises[i] != rises[i - 1]);
        bool BeginsBlank(int i) => Rows[i + 1].Clock.Hour <= 4 && isBlank(Rows[i + 1].Row) && !isBlank(Rows[i].Row);
        var keepsStep = step <= Hour && 3 * rises.Count(rise => rise == step) >= rises.Length;
        return keepsStep ? Enumerable.Range(0, rises.Length).Where(i => Leaps(i) || BeginsBlank(i)).Select(i => i + 1) : [];
    }

    private IEnumerable<DateTimeOffset> Walk(Zone zone)
    {
        var counted = CountedDays(zone);
        var passed = new HashSet<DateTime>();
        var twice = Rows.CountBy(row => row.Clock).Where(count => count.Value == 2).Select(count => count.Key).ToHashSet();
        var previous = DateTimeOffset.MinValue;
        foreach (var row in Rows)
        {
            DateTimeOffset[] instants = row.Stamp.Offset is { } offset ? [new(row.Clock, offset)]
                : counted.TryGetValue(row.Day, out var atMidnight) ? [zone.Show(new DateTimeOffset(row.Clock, atMidnight))]
                : zone.InstantsOf(row.Clock, MarksEnds);
            if (instants.Length == 0)
            {
                yield break;
            }

            // Of a time that comes twice, the first row is the earlier, whether the two hours follow each other or are interleaved.
            var isEarlier = twice.Contains(row.Clock) ? passed.Add(row.Clock) : instants[0] > previous;
            previous = isEarlier ? instants[0] : instants[^1];
            yield return previous;
        }
    }

    /// <summary>
    /// The days of a change whose rows count on from midnight, to 23 or 25 hours, each with the offset at its beginning.
    /// </summary>
    private Dictionary<DateTime, TimeSpan> CountedDays(Zone zone)
    {
        var days = new Dictionary<DateTime, TimeSpan>();
        foreach (var day in MarksEnds ? Rows.GroupBy(row => row.Day, row => row.Stamp.Time ?? TimeSpan.Zero) : [])
        {
            if (zone.Locate(day.Key) is not { } begins || zone.Locate(day.Key + FullDay) - begins is not { } length
                || length == FullDay)
            {
                continue;
            }

            var ends = day.Order().ToArray();
            var steps = ends.Zip(ends.Skip(1), (earlier, later) => later - earlier).Distinct().ToArray();
            if (steps is [var step] && (ends[^1] == length || (ends[0] == step && ends[^1] != FullDay)))
            {
                days[day.Key] = begins.Offset;
            }
        }

        return days;
    }
}
