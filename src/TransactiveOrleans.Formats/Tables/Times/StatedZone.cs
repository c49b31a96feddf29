using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>A zone that a file names, in a heading or beside its times.</summary>
/// <param name="Text">As written: "CET/CEST".</param>
/// <param name="Winter">
/// Where only winter time is named, as in "CET", its offset: a file may keep that all year, or change its clocks.
/// </param>
internal sealed partial record StatedZone(string Text, Zone Zone, TimeSpan? Winter = null)
{
    private const int MostCells = 50;

    /// <summary>A place for the names of clocks that change. Winter time comes first, where it is commonly used for both.</summary>
    private static readonly (string Place, string[] Names)[] Changing =
    [
        ("Europe/Brussels", ["CET", "CEST"]),
        ("Europe/Berlin", ["MEZ", "MESZ"]),
        ("Europe/Helsinki", ["EET", "EEST"]),
        ("Europe/Lisbon", ["WET", "WEST"]),
        ("Europe/London", ["BST"]),
        ("America/New_York", ["EDT", "EPT"]),
        ("America/Chicago", ["CDT", "CPT"]),
        ("America/Denver", ["MDT", "MPT"]),
        ("America/Los_Angeles", ["PDT", "PPT"]),
        ("Australia/Sydney", ["AEDT"]),
        ("Pacific/Auckland", ["NZDT"]),
    ];

    private static readonly (string Words, string Place)[] Spelt =
    [
        ("Central European Time", "Europe/Brussels"),
        ("UK time", "Europe/London"),
        ("Eastern Time", "America/New_York"),
        ("Central Time", "America/Chicago"),
        ("Mountain Time", "America/Denver"),
        ("Pacific Time", "America/Los_Angeles"),
    ];

    public bool IsUtc => Zone.IsFixed && Zone.OffsetAt(DateTimeOffset.UnixEpoch) == TimeSpan.Zero;

    /// <summary>Finds a zone in some text: an IANA name, CET/CEST, UTC+1 or EST.</summary>
    public static StatedZone? Find(string text)
    {
        if (Place().Match(text) is { Success: true } place && Zone.Named(place.Value) is { } named)
        {
            return new StatedZone(place.Value, named);
        }

        if (Shifted().Match(text) is { Success: true } shifted && Zone.At(StampText.Offset(shifted.Value)) is { } steady)
        {
            return new StatedZone(shifted.Value, steady);
        }

        if (Array.Find(Spelt, zone => text.Contains(zone.Words, StringComparison.OrdinalIgnoreCase)) is ({ } spelt, { } city)
            && !text.Contains("Australia", StringComparison.OrdinalIgnoreCase))
        {
            return new StatedZone(spelt, Zone.Named(city)!);
        }

        // "west" and "est" are words too, so only a few names count in lower case.
        var words = Name().Matches(text).Select(word => word.Value.ToUpperInvariant()).Distinct().ToArray();
        foreach (var (id, names) in Changing)
        {
            if (names.Intersect(words).ToArray() is { Length: > 0 } found)
            {
                var winter = names.Length == 2 && found is ["CET" or "MEZ" or "EET" or "WET"] ? StampText.Offset(found[0]) : null;
                return new StatedZone(string.Join('/', found), Zone.Named(id)!, winter);
            }
        }

        var label = Universal().Match(text) is { Success: true } universal
            ? universal.Value.ToUpperInvariant()
            : Array.Find(words, word => StampText.Offset(word) is not null);
        return label is null ? null : new StatedZone(label, Zone.At(StampText.Offset(label))!);
    }

    /// <summary>Finds a name that zones on several continents go by.</summary>
    public static string? SharedName(string text) =>
        Name().Matches(text).Select(word => word.Value).FirstOrDefault(word => word is "CST" or "IST" or "AST");

    /// <summary>
    /// Finds a zone in the lines around a table: "All times are CET", "Load (UTC)", or under or beside a cell "Time zone".
    /// </summary>
    public static StatedZone? InNotes(Row[] rows) => rows.Select((row, i) => InNote(row, i + 1 < rows.Length ? rows[i + 1] : null))
        .FirstOrDefault(zone => zone is not null);

    private static StatedZone? InNote(Row row, Row? next)
    {
        var line = string.Join(' ', row.Filled.Take(MostCells));
        if (!AboutTimes().IsMatch(line))
        {
            return TimeHeadings.IsPublication(new Heading(line, line, null)) ? null : Find(Aside().Match(line).Groups["zone"].Value);
        }

        // A label with one cell beside it has its value there. Among many labels, the values are in the next row.
        Cell ValueOf(string key) => Array.FindIndex(row.Cells, cell => Words.Key(cell.ToString()) == key) is >= 0 and var label
            ? row.Filled.Count() == 2 ? row[label + 1] : next?[label] ?? default
            : default;
        var value = ValueOf("timezone");
        var hours = (NumberText.Parse(ValueOf("utcoffsetseconds"))?.Value / 3600) ?? NumberText.Parse(value)?.Value;
        return hours is >= -14 and <= 14 && Zone.At(TimeSpan.FromHours(Math.Round(hours.Value * 4) / 4)) is { } zone
            ? new StatedZone(zone.Name, zone)
            : Find(value.ToString()) ?? Find(line);
    }

    [GeneratedRegex(@"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)(?:/[A-Za-z_-]+){1,2}")]
    private static partial Regex Place();

    [GeneratedRegex(@"(?:UTC|GMT) ?[-+][0-9]{1,2}(?::?[0-5][0-9])?", RegexOptions.IgnoreCase)]
    private static partial Regex Shifted();

    [GeneratedRegex(@"(?<!\p{Lu})\p{Lu}{3,4}(?!\p{L})|(?<!\p{L})(?:ces?t|ees?t|mes?z|ept)(?!\p{L})")]
    private static partial Regex Name();

    // "Dutch" holds no zone.
    [GeneratedRegex(@"utc(?!h\b)|gmt", RegexOptions.IgnoreCase)]
    private static partial Regex Universal();

    // A zone straight after a time of day is that of this one time.
    [GeneratedRegex(@"(?:\bin |(?<!:[0-9]{2} ?)\(| - )(?<zone>(?:UTC|GMT)(?:[-+][0-9:]+)?|CET/CEST|EET/EEST|CES?T|EES?T|MES?Z)\b")]
    private static partial Regex Aside();

    [GeneratedRegex(@"time ?zone|zeitzone|tijdzone|fuseau|zona horaria|\btime(?:stamp)?s (?:are|in)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTimes();
}
