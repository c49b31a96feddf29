using System.Globalization;
using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>Reads dates and times in their usual spellings, leaving the order of day and month open.</summary>
internal static partial class StampText
{
    private const int Longest = 100;

    /// <summary>How each month begins in English, German, French, Spanish, Italian and Dutch.</summary>
    private static readonly string[][] Months =
    [
        ["jan", "ene", "gen", "jän"], ["feb", "fév"], ["mar", "mär", "mrz", "mrt", "maa"], ["apr", "avr", "abr"],
        ["may", "mai", "mag", "mei"], ["jun", "juin", "giu"], ["jul", "juil", "lug"], ["aug", "aoû", "ago"],
        ["sep", "set"], ["oct", "okt", "ott"], ["nov"], ["dec", "dez", "déc", "dic"],
    ];

    /// <summary>Hours ahead of UTC. Names that several places share, such as CST and IST, are left out.</summary>
    private static readonly Dictionary<string, int> ZoneNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["BST"] = 1,
        ["CET"] = 1,
        ["MEZ"] = 1,
        ["CEST"] = 2,
        ["MESZ"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["EDT"] = -4,
        ["EST"] = -5,
        ["MDT"] = -6,
        ["MST"] = -7,
        ["PDT"] = -7,
        ["PST"] = -8,
        ["AWST"] = 8,
        ["JST"] = 9,
        ["AEST"] = 10,
        ["AEDT"] = 11,
        ["NZST"] = 12,
        ["NZDT"] = 13,
    };

    /// <summary>
    /// Reads a date, a time of day or both. Of a range such as 00:00 - 00:15 it takes the beginning and the length.
    /// </summary>
    public static Stamp? Parse(ReadOnlySpan<char> written)
    {
        if (written.Length > Longest || !written.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        var text = Words.Plain(written.ToString());
        var ending = Ending().Match(text);
        if (!ending.Success)
        {
            return Single(text);
        }

        var end = ending.Groups["end"] is { Success: true } group ? Single(group.Value) : null;

        // A zone after the end is that of the whole range.
        return Single(text[..ending.Index])?.Until(end?.Time) is { } range
            ? range with
            {
                Offset = range.Offset ?? (end?.ZoneLabel is null ? end?.Offset : null),
                ZoneLabel = range.ZoneLabel ?? end?.ZoneLabel,
            }
            : null;
    }

    /// <summary>Reads a range of whole hours, such as 00 - 01 or 23-24.</summary>
    public static Stamp? HourRange(Cell cell)
    {
        var match = cell.Text.Length <= Longest ? Hours().Match(Words.Plain(cell.ToString())) : Match.Empty;
        return match.Success && Whole(match, "from") < 25 && Whole(match, "to") <= 25
            ? new Stamp(Time: TimeSpan.FromHours(Whole(match, "from"))).Until(TimeSpan.FromHours(Whole(match, "to")))
            : null;
    }

    /// <summary>Reads eight digits that end in the year, such as 15012025. A spreadsheet may have dropped a leading zero.</summary>
    public static Stamp? YearLast(double number)
    {
        var (first, second, year) = ((int)(number / 1e6), (int)(number / 1e4 % 100), (int)(number % 1e4));
        return double.IsInteger(number) && first is >= 1 and <= 31 && second is >= 1 and <= 31 && year is >= 1970 and < 2100
            ? new Stamp(new WrittenDate(first, second, year, '/'))
            : null;
    }

    /// <summary>The month, from 1, that a word such as "Jan" or "März" names; 0 if none.</summary>
    public static int Month(string word) =>
        Array.FindIndex(Months, starts => starts.Any(start => word.StartsWith(start, StringComparison.OrdinalIgnoreCase))) + 1;

    /// <summary>
    /// Reads a number that stands for a date: a spreadsheet's count of days, Unix time, or digits such as 202606210015.
    /// </summary>
    public static Stamp? FromNumber(double number) => number switch
    {
        >= 20_000 and < 80_000 => Stamp.Of(new DateTime(1899, 12, 30).AddSeconds(Math.Round(number * 86_400))),
        >= 6e8 and < 1.99e9 => Stamp.Of(DateTime.UnixEpoch.AddSeconds(number), TimeSpan.Zero),
        >= 6e11 and < 4e12 => Stamp.Of(DateTime.UnixEpoch.AddMilliseconds(number), TimeSpan.Zero),
        >= 6e17 and < 4e18 => FromNumber(Math.Round(number / 1e6)),
        _ => double.IsInteger(number) ? Parse(number.ToString("F0", CultureInfo.InvariantCulture)) : null,
    };

    /// <summary>Reads Z, UTC, CEST, +02:00, +0200 or UTC+2.</summary>
    public static TimeSpan? Offset(string text)
    {
        if (ZoneNames.TryGetValue(text, out var hours))
        {
            return TimeSpan.FromHours(hours);
        }

        var match = SignedOffset().Match(text);
        return match.Success
            ? (match.Groups["sign"].Value == "-" ? -1 : 1) * new TimeSpan(Whole(match, "h"), Whole(match, "m"), 0)
            : null;
    }

    private static Stamp? Single(string text)
    {
        var match = Date().Match(text) is { Success: true } dated ? dated : DayAndMonth().Match(text);
        var date = match.Success ? ToDate(match) : null;
        if (date is null)
        {
            return TimeOfDay(text, afterDate: false);
        }

        var rest = text[(match.Length + BeforeTime().Match(text[match.Length..]).Length)..];
        return rest.Length == 0 ? new Stamp(date) : TimeOfDay(rest, afterDate: true) is { } time ? time with { Date = date } : null;
    }

    private static WrittenDate? ToDate(Match match)
    {
        var lacksYear = !match.Groups["y"].Success;
        var year = lacksYear ? WrittenDate.AnyYear : Whole(match, "y");
        if (match.Groups["mark"] is { Success: true } mark)
        {
            return new WrittenDate(Whole(match, "d"), Whole(match, "m"), year, mark.Value[0]) { LacksYear = lacksYear };
        }

        var month = match.Groups["name"] is { Success: true } name ? Month(name.Value) : Whole(match, "m");
        return month == 0 ? null : new WrittenDate(year, month, Whole(match, "d")) { LacksYear = lacksYear };
    }

    private static Stamp? TimeOfDay(string text, bool afterDate)
    {
        var match = Time().Match(text);
        var half = match.Groups["half"];

        // By itself 12.30 or 1230 is a number.
        if (!match.Success || !(afterDate || half.Success || match.Groups["mark"].Value is ":" or "h" or "H"))
        {
            return null;
        }

        var hour = Whole(match, "h");
        var zone = match.Groups["zone"].Value.Trim(' ', '(', ')');
        var offset = Offset(zone);

        // These mark the two passes of the hour that is repeated in autumn, which the order of the rows tells as well.
        var isPass = zone is "A" or "B" or "DST";
        var isNamed = zone.Split('/').All(ZoneNames.ContainsKey);
        if ((zone.Length > 0 && offset is null && !isPass && !isNamed) || (half.Success && hour > 12) || (afterDate && hour > 25))
        {
            return null;
        }

        hour = half.Success ? (hour % 12) + (half.Value is "p" or "P" ? 12 : 0) : hour;
        var seconds = match.Groups["s"] is { Success: true } group
            ? double.Parse(group.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        var time = new TimeSpan(hour, Whole(match, "m"), 0) + TimeSpan.FromMilliseconds(Math.Round(seconds * 1000));
        return new Stamp(Time: time, Offset: offset) { ZoneLabel = isNamed ? zone : null };
    }

    private static int Whole(Match match, string name) =>
        match.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        # Perhaps a weekday
        ^(?:\p{L}{2,10}[.,]*\s+)??
        (?: # 2026-06-21
            (?<y>[0-9]{4})[-/.年]\s?(?:(?<m>[0-9]{1,2})|(?<name>\p{L}{3,10}))[-/.月]\s?(?<d>[0-9]{1,2})[.日]?
          | # 20260621
            (?<y>(?:19|20)[0-9]{2})(?<m>[01][0-9])(?<d>[0-3][0-9])
          | # June 21, 2026
            (?<name>\p{L}{3,10})\.?\s+(?<d>[0-9]{1,2})(?:st|nd|rd|th)?,?\s+(?<y>[0-9]{4})
          | # 21/06/2026, 6/21/26 or 21 Jun 2026. In 21 Jun 13:00 the hour is no year.
            (?<d>[0-9]{1,2})
            (?: (?<mark>[-/.])\s?(?<m>[0-9]{1,2})\k<mark>\s? | (?:st|nd|rd|th|\.)?[-/\s]?(?<name>\p{L}{3,10})\.?[-/\s,]* )
            (?<y>[0-9]{4}|[0-9]{2}(?![:.h]?[0-9]))
        )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Date();

    // 06/21 or Jun 21 before a time, as building and solar simulators write a typical year.
    [GeneratedRegex(@"^(?:(?<d>[0-9]{1,2})(?<mark>[-/])(?<m>[0-9]{1,2})|(?<name>\p{L}{3,10})\.? (?<d>[0-9]{1,2}),?)(?=[ T]+[0-9]{1,2}:)")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(@"^(?<from>[0-9]{1,2})[hAB]? ?- ?(?<to>[0-9]{1,2}) ?(?:[hAB]|Uhr)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Hours();

    [GeneratedRegex(
        """
        ^(?: (?<h>[0-9]{1,4})(?<mark>[:.h])(?<m>[0-5][0-9])(?:[:.](?<s>[0-5][0-9](?:[.,][0-9]+)?))?  # 13:15:00
           | (?<h>[0-9]{2})(?<m>[0-5][0-9])(?<s>[0-5][0-9])?                                         # 1315
           | (?<h>[0-9]{1,2})                                                                        # 1, as in 1 PM
         )
        \s*(?:(?<half>[ap])\.?\s?m\.?|Uhr|h\b)?
        (?<zone>\s*[-+(A-Z].*)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Time();

    [GeneratedRegex(@"^(?:UTC|GMT)?\s*(?<sign>[-+])(?<h>[0-9]{1,2}?)(?::?(?<m>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex SignedOffset();

    [GeneratedRegex(@"^(?: (?:at|um|om|à|kl\.?|klo) |[ ,Tt_:-]*)")]
    private static partial Regex BeforeTime();

    // The end of a range, or the zone's name that Java and JavaScript put after an offset.
    [GeneratedRegex(@"(?<=:[0-9]{2}\b.*)\s+(?:-|to|bis)\s+(?<end>[0-9].*)$"
        + @"|(?<=[-+][0-9]{2}:[0-9]{2}|Z)\[[\w/+-]+\]$|(?<=GMT[-+][0-9]{4}) \([^()]+\)$")]
    private static partial Regex Ending();
}
