using NodaTime;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>A time zone. The rules come with the program, so a file reads the same on every machine.</summary>
internal sealed class Zone
{
    public static readonly TimeSpan LargestOffset = TimeSpan.FromHours(14);

    private readonly DateTimeZone _zone;

    private Zone(DateTimeZone zone) => _zone = zone;

    public static IEnumerable<Zone> All => DateTimeZoneProviders.Tzdb.Ids.Select(id => new Zone(DateTimeZoneProviders.Tzdb[id]));

    public string Name => _zone.Id;

    public bool IsFixed => _zone.MinOffset == _zone.MaxOffset;

    /// <summary>Finds the zone of the option time-zone, by its IANA name or its offset.</summary>
    public static Zone? Of(TableOptions options) => options.TimeZone is not { } name
        ? null
        : Named(name) ?? At(StampText.Offset(name)) ?? throw TableOption.Refusal(
            "time-zone",
            $"{Cells.Quoting.Quote(name)} is not a time zone; give a name such as Europe/Berlin, or an offset such as +01:00");

    /// <summary>The zone with an IANA name, in any letter case.</summary>
    public static Zone? Named(string name) =>
        DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known
            ? new Zone(DateTimeZoneProviders.Tzdb[known])
            : null;

    /// <summary>The zone that keeps one offset all year.</summary>
    public static Zone? At(TimeSpan? offset) =>
        offset?.Duration() <= LargestOffset ? new Zone(DateTimeZone.ForOffset(Offset.FromTimeSpan(offset.Value))) : null;

    /// <summary>The offset without summer time, in the year of an instant.</summary>
    public TimeSpan StandardOffsetAt(DateTimeOffset instant) =>
        WholeMinutes(_zone.GetZoneInterval(Instant.FromDateTimeOffset(instant)).StandardOffset);

    /// <summary>When the clocks change within two days of a time; null if they don't.</summary>
    public DateTimeOffset? ChangeNear(DateTime clock)
    {
        var from = Instant.FromDateTimeOffset(new DateTimeOffset(clock, TimeSpan.Zero)) - Duration.FromDays(2);
        var interval = _zone.GetZoneInterval(from);
        return interval.HasEnd && interval.End - from < Duration.FromDays(4) ? interval.End.ToDateTimeOffset() : null;
    }

    /// <summary>An instant as the zone's clocks show it.</summary>
    public DateTimeOffset Show(DateTimeOffset instant) => instant.ToOffset(OffsetAt(instant));

    /// <summary>The offset at an instant, in the whole minutes that every zone has kept for decades.</summary>
    public TimeSpan OffsetAt(DateTimeOffset instant) => WholeMinutes(_zone.GetUtcOffset(Instant.FromDateTimeOffset(instant)));

    /// <summary>
    /// The offsets at which the clocks show a time, earlier instant first: none if they skip it, two if they repeat it.
    /// </summary>
    public TimeSpan[] OffsetsOf(DateTime clock)
    {
        var mapping = _zone.MapLocal(LocalDateTime.FromDateTime(clock));
        return mapping.Count switch
        {
            0 => [],
            1 => [WholeMinutes(mapping.EarlyInterval.WallOffset)],
            _ => [WholeMinutes(mapping.EarlyInterval.WallOffset), WholeMinutes(mapping.LateInterval.WallOffset)],
        };
    }

    /// <summary>The instants of a clock time, the earlier first.</summary>
    /// <param name="endsInterval">Whether it may be the moment of a change as the clocks showed it just before.</param>
    public DateTimeOffset[] InstantsOf(DateTime clock, bool endsInterval = false)
    {
        var offsets = endsInterval ? [.. OffsetsOf(clock).Union(OffsetsOf(clock.AddTicks(-1))).OrderDescending()] : OffsetsOf(clock);
        return Array.ConvertAll(offsets, offset => new DateTimeOffset(clock, offset));
    }

    /// <summary>The first instant of a clock time; null if the clocks skip it.</summary>
    public DateTimeOffset? Locate(DateTime clock) => InstantsOf(clock) is [var first, ..] ? first : null;

    private static TimeSpan WholeMinutes(Offset offset) => TimeSpan.FromMinutes(Math.Clamp(offset.Seconds / 60, -14 * 60, 14 * 60));
}
