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

    /// <summary>Finds the zone of the option time-zone, by its IANA name or its offset.</summary>
    public static Zone? Of(TableOptions options)
    {
        if (options.TimeZone is not { } name)
        {
            return null;
        }

        var zones = DateTimeZoneProviders.Tzdb;
        if (zones.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return new Zone(zones[known]);
        }

        return StampText.Offset(name) is { } offset && offset.Duration() <= LargestOffset
            ? new Zone(DateTimeZone.ForOffset(Offset.FromTimeSpan(offset)))
            : throw TableOption.Refusal("time-zone", $"{Cells.Quoting.Quote(name)} is not a time zone; give a name such as Europe/Berlin, or an offset such as +01:00");
    }

    /// <summary>The offset at an instant, in the whole minutes that every zone has kept for decades.</summary>
    public TimeSpan OffsetAt(DateTimeOffset instant) => WholeMinutes(_zone.GetUtcOffset(Instant.FromDateTimeOffset(instant)));

    /// <summary>The offsets at which the clocks show a time, earlier instant first: none if they skip it, two if they repeat it.</summary>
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

    /// <summary>The instant of a clock time; of a repeated one, the first that follows <paramref name="previous"/>. Null if the clocks skip it.</summary>
    /// <param name="endsInterval">Whether it may be the moment of a change as the clocks showed it just before.</param>
    public DateTimeOffset? Locate(DateTime clock, DateTimeOffset? previous = null, bool endsInterval = false)
    {
        var offsets = endsInterval ? [.. OffsetsOf(clock).Union(OffsetsOf(clock.AddTicks(-1))).OrderDescending()] : OffsetsOf(clock);
        DateTimeOffset? found = null;
        foreach (var offset in offsets)
        {
            found = new DateTimeOffset(clock, offset);
            if (previous is null || found > previous)
            {
                break;
            }
        }

        return found;
    }

    private static TimeSpan WholeMinutes(Offset offset) => TimeSpan.FromMinutes(Math.Clamp(offset.Seconds / 60, -14 * 60, 14 * 60));
}
