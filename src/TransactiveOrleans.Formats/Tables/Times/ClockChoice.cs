using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>Rows with their instants, and what says which clock they are on; null if nothing does.</summary>
internal sealed record LocatedRows(TimedRow[] Rows, DateTimeOffset[] Times, string? ZoneSource);

/// <summary>
/// Chooses the clock of a table's times. Their own offsets count most, then a zone given for this very file, then one that the
/// file names, then the market's. With none of those they are at the offset of the market's start.
/// </summary>
internal sealed class ClockChoice(TimeSource source, List<string> notices)
{
    private readonly Table _table = source.Table;
    private readonly TimeColumns _columns = source.Columns;

    public LocatedRows Locate(FileClock clock, Dating dating)
    {
        if (Array.TrueForAll(clock.Rows, row => row.Stamp.Offset is not null))
        {
            return new LocatedRows(clock.Rows, clock.At(TimeSpan.Zero), "the offsets in the file");
        }

        var given = Zone.Of(source.Options);
        var stated = Stated(clock);
        var isOverruled = source.Options.IsZoneOfFile || (given is { IsFixed: true } && stated is { IsUtc: false });
        stated = isOverruled ? null : stated;
        if (stated is null && !isOverruled && _columns.SharedZoneName is { } shared)
        {
            notices.Add($"{_table.Sheet.Place}: several zones are called {shared}, so its times are read on the market's clock; "
                + "if they are on another, set the option time-zone for this file.");
        }

        if (dating == Dating.None || (stated?.Zone ?? given) is not { } zone)
        {
            return Unstated(clock, dating, stated);
        }

        var named = stated is null ? zone.Name : $"{stated.Text}, as the file says";
        if (dating != Dating.Full)
        {
            return InStandardTime(clock, zone, named);
        }

        if (stated is { IsUtc: false } && source.Start is { } start && zone.OffsetAt(start) != start.Offset)
        {
            notices.Add($"{_table.Sheet.Place}: its times are in {stated.Text}, so the market's start, {start:HH:mmzzz}, "
                + $"is {zone.Show(start):HH:mm} there.");
        }

        var kept = clock.WithoutSkipped(zone, source.IsPlaceholder);
        var times = kept.In(zone);
        if (stated?.Winter is { } winter)
        {
            var steady = clock.At(winter);
            if (times.Length < kept.Rows.Length || Spacing.Roughness(steady) < Spacing.Roughness(times))
            {
                return new LocatedRows(clock.Rows, steady, $"{stated.Text} all year, as the file says");
            }

            NoteSummerTime(stated, times);
        }

        return times.Length == kept.Rows.Length
            ? new LocatedRows(kept.Rows, times, named)
            : throw Skipped(kept.Rows[times.Length], zone);
    }

    private StatedZone? Stated(FileClock clock)
    {
        var labels = string.Join(' ', clock.Rows.Select(row => row.Stamp.ZoneLabel).OfType<string>().Distinct().Take(5));
        var hasOffsets = Array.Exists(clock.Rows, row => row.Stamp.Offset is not null);
        var labelled = StatedZone.Find(labels) is { } found ? found with { Winter = hasOffsets ? null : found.Winter } : null;
        var lines = _table.Sheet.Rows.TakeWhile(row => row.Number < _table.Header.Number).Take(100);
        var below = _table.Sheet.Rows.TakeLast(20)
            .Where(row => row.Number > _table.Body[^1].Number && row.Filled.All(cell => NumberText.Parse(cell) is null));
        return _columns.HeadedZone
            ?? (labelled is { Zone.IsFixed: false } || !hasOffsets ? labelled : null)
            ?? StatedZone.InNotes([.. lines, .. below])
            ?? (_columns.AreSatelliteTimes ? StatedZone.Find("UTC") : null);
    }

    private LocatedRows Unstated(FileClock clock, Dating dating, StatedZone? stated)
    {
        if (Array.FindIndex(clock.Rows, row => row.Stamp.Offset is null != clock.Rows[0].Stamp.Offset is null) is > 0 and var odd)
        {
            var fault =
                $"only one of this row and row {clock.Rows[0].Row.Number} has an offset from UTC; give one in every row or in none";
            throw _table.Refusal(clock.Rows[odd].Row, _columns.TimeColumn, $"{fault}, or set the option time-zone");
        }

        if (dating == Dating.Full && clock.AcrossChanges(source.Start, source.IsBlank) is var (kept, times))
        {
            var change = kept.Rows[Math.Max(0, Array.FindIndex(times, time => time.Offset != times[0].Offset))];
            var place = _table.Place(change.Row, _columns.TimeColumn);
            notices.Add($"{place}: the times jump just as clocks changed that night, so this is read as a clock change.");
            return new LocatedRows(kept.Rows, times, ZoneSource: null);
        }

        if (dating == Dating.Full && source.Start is { } given && clock.AcrossChanges(start: null, source.IsBlank) is not null)
        {
            notices.Add($"{_table.Sheet.Place}: its times jump as a zone's clocks do, but no such zone is at the start's offset, "
                + $"{given:zzz}. "
                + "They are read at that offset; set the option time-zone to place them exactly.");
        }

        if (stated is not null && source.Start is { } start && stated.Zone.OffsetAt(start) != start.Offset)
        {
            notices.Add($"{_table.Sheet.Place}: its times are in {stated.Text} but have no dates, "
                + "so they are read on the market's clock.");
        }

        return new LocatedRows(clock.Rows, clock.At(source.Start?.Offset ?? TimeSpan.Zero), ZoneSource: null);
    }

    /// <summary>A typical year has no days on which the clocks change.</summary>
    private LocatedRows InStandardTime(FileClock clock, Zone zone, string named)
    {
        var offset = zone.StandardOffsetAt(source.Start ?? new DateTimeOffset(clock.Rows[0].Clock, TimeSpan.Zero));
        if (!zone.IsFixed)
        {
            notices.Add($"{_table.Sheet.Place}: a typical year has no summer time, so it "
                + $"is read in the standard time of {zone.Name}; "
                + "if it is at another offset, set the option time-zone to that for this file.");
        }

        return new LocatedRows(clock.Rows, clock.At(offset), zone.IsFixed ? named : $"standard time of {named}");
    }

    private void NoteSummerTime(StatedZone stated, DateTimeOffset[] times)
    {
        if (Array.TrueForAll(times, time => time.Offset != stated.Winter))
        {
            notices.Add($"{_table.Sheet.Place}: {stated.Text} is read as local time, which is summer time on these dates; "
                + $"if the file keeps winter time all year, set the option time-zone to +{stated.Winter:hh\\:mm}.");
        }
    }

    private Core.Markets.InvalidInputException Skipped(TimedRow row, Zone zone) => _table.Refusal(
        row.Row,
        _columns.TimeColumn,
        $"the clocks of {zone.Name} skip {Timeline.Show(new DateTimeOffset(row.Clock, TimeSpan.Zero), withDate: true)}; "
            + $"if the file keeps one offset all year, set the option time-zone to that, such as {_table.Sheet.FileName}=+01:00");
}
