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

        var label = text.Contains("UTC", StringComparison.OrdinalIgnoreCase) ? "UTC"
            : text.Contains("GMT", StringComparison.OrdinalIgnoreCase) ? "GMT"
            : Array.Find(words, word => StampText.Offset(word) is not null);
        return label is null ? null : new StatedZone(label, Zone.At(StampText.Offset(label))!);
    }

    /// <summary>Finds a zone in the lines above a table: "All times are CET", or under or beside a cell "Time zone".</summary>
    public static StatedZone? InNotes(Row[] rows) => rows.Select((row, i) => InNote(row, i + 1 < rows.Length ? rows[i + 1] : null))
        .FirstOrDefault(zone => zone is not null);

    private static StatedZone? InNote(Row row, Row? next)
    {
        var line = string.Join(' ', row.Filled.Take(MostCells));
        if (!AboutTimes().IsMatch(line))
        {
            return null;
        }

        // A label with one cell beside it has its value there. Among many labels, the values are in the next row.
        var label = Array.FindIndex(row.Cells, cell => Words.Key(cell.ToString()) == "timezone");
        var value = label < 0 ? default : row.Filled.Count() == 2 ? row[label + 1] : next?[label] ?? default;
        var hours = NumberText.Parse(value)?.Value is >= -14 and <= 14 and var number ? Math.Round(number * 4) / 4 : (double?)null;
        return hours is { } ahead && Zone.At(TimeSpan.FromHours(ahead)) is { } zone
            ? new StatedZone(zone.Name, zone)
            : Find(line) ?? Find(value.ToString());
    }

    [GeneratedRegex(@"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)(?:/[A-Za-z_-]+){1,2}")]
    private static partial Regex Place();

    [GeneratedRegex(@"(?:UTC|GMT) ?[-+][0-9]{1,2}(?::?[0-5][0-9])?", RegexOptions.IgnoreCase)]
    private static partial Regex Shifted();

    [GeneratedRegex(@"(?<!\p{Lu})\p{Lu}{3,4}(?!\p{L})|(?<!\p{L})(?:ces?t|ees?t|mes?z|ept)(?!\p{L})")]
    private static partial Regex Name();

    [GeneratedRegex(@"time ?zone|zeitzone|tijdzone|fuseau|zona horaria|\btime(?:stamp)?s (?:are|in)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTimes();
}
