namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>Times without offsets, in the order of their rows, and the ways to make instants of them.</summary>
/// <param name="MarksEnds">Whether each ends its interval.</param>
internal sealed record FileClock(DateTime[] Times, bool MarksEnds)
{
    public DateTimeOffset[] At(TimeSpan offset) => Array.ConvertAll(Times, time => new DateTimeOffset(time, offset));

    /// <summary>The instants in a zone, up to the first time that its clocks skip.</summary>
    public DateTimeOffset[] In(Zone zone)
    {
        // Rows of whole days are as even as the calendar, though some of those days have 23 hours.
        var areDays = Array.TrueForAll(Times, time => time.TimeOfDay == Times[0].TimeOfDay);
        return areDays && zone.Locate(Times[0]) is { } first ? At(first.Offset) : [.. Walk(zone, 0, Times.Length)];
    }

    /// <summary>
    /// The instants, if the first break in <paramref name="steady"/> falls on the very day and hour at which some zone changed its clocks,
    /// and that zone has the offset of <paramref name="start"/>. Otherwise null: the break is a fault in the file.
    /// </summary>
    public DateTimeOffset[]? AcrossChanges(DateTimeOffset[] steady, DateTimeOffset? start)
    {
        var step = Spacing.Step(steady);
        if (!(step <= TimeSpan.FromHours(1)) || Spacing.Breaks(steady, step).FirstOrDefault() is not (> 0 and var firstBreak))
        {
            return null;
        }

        // Hundreds of zones share a few sets of rules, so one of each is walked in full.
        var times = Zone.All
            .Where(zone => start is not { } instant || zone.OffsetAt(instant) == instant.Offset)
            .Where(zone => Walk(zone, firstBreak - 1, firstBreak + 1).ToArray() is [var before, var after] && after - before == step)
            .DistinctBy(zone => (zone.OffsetAt(steady[0]), zone.OffsetAt(steady[steady.Length / 2]), zone.OffsetAt(steady[^1])))
            .Select(In)
            .Where(located => located.Length == Times.Length)
            .MinBy(located => Spacing.Breaks(located, step).Count());
        if (times is null || start is not null)
        {
            return times;
        }

        // Several zones change at the same time on the clock, so with no start the offset stays unknown.
        return Array.ConvertAll(times, time => new DateTimeOffset(time.DateTime, time.Offset - times[0].Offset));
    }

    private IEnumerable<DateTimeOffset> Walk(Zone zone, int from, int until)
    {
        DateTimeOffset? previous = null;
        for (var i = from; i < until && zone.Locate(Times[i], previous, MarksEnds) is { } time; i++)
        {
            previous = time;
            yield return time;
        }
    }
}
