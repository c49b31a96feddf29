using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>What the heading of a column says about the times in it, in the languages of the usual publishers.</summary>
internal static partial class TimeHeadings
{
    public static readonly string[] Year = ["year", "yr", "yyyy", "jahr", "jaar", "année", "annee", "año", "ano", "anno"];
    public static readonly string[] Month = ["month", "mo", "mon", "monat", "maand", "mois", "mes", "mês", "mese"];
    public static readonly string[] Day = ["day", "dy", "dd", "dayofmonth", "tag", "dag", "jour", "día", "dia", "giorno"];
    public static readonly string[] DayOfYear = ["doy", "dayofyear", "julianday"];
    public static readonly string[] HourOfYear = ["hoy", "hourofyear", "houroftheyear"];
    public static readonly string[] Hour = ["hour", "hours", "hr", "hourending", "hourofday", "stunde"];
    public static readonly string[] Minute = ["minute", "minutes"];
    public static readonly string[] Second = ["second", "seconds"];

    /// <summary>Whether a heading says that its column holds times, and nothing else.</summary>
    public static bool IsTime(Heading heading) => Time().IsMatch(heading.Key);

    /// <summary>Whether a heading speaks of a time or a date, so that a number under it may be one.</summary>
    public static bool MentionsTime(Heading heading) => IsTime(heading) || Has(heading, TimeWord());

    /// <summary>Whether a column beside a date may hold the hours of that day.</summary>
    public static bool MentionsHour(Heading heading) =>
        heading.Unit is null or { Measure: Measure.Other } && Has(heading, HourWord());

    /// <summary>Whether a column beside a date may number the periods of that day.</summary>
    public static bool MentionsPeriod(Heading heading) =>
        heading.Unit is null or { Measure: Measure.Other } && Has(heading, PeriodWord());

    public static bool MentionsZone(Heading heading) => Has(heading, ZoneWord());

    public static bool IsEnd(Heading heading) => Has(heading, EndWord()) && !Has(heading, StartWord());

    /// <summary>Whether a column says when a row was written, and not when it applies.</summary>
    public static bool IsPublication(Heading heading) => Has(heading, PublicationWord());

    /// <summary>Whether a column says when a value changed, so that the value holds until the next change.</summary>
    public static bool IsChange(Heading heading) => heading.Key is "lastchanged" or "lastupdated" or "lastreported";

    /// <summary>Whether a heading names a part of the calendar.</summary>
    public static bool IsCalendar(Heading heading) =>
        IsTime(heading) || Month.Contains(heading.Key) || Day.Contains(heading.Key);

    private static bool Has(Heading heading, Regex word) => heading.Text.Length <= 200 && word.IsMatch(Words.Spaced(heading.Text));

    [GeneratedRegex("""
        ^(?:utc|local|start|end|unix)?
        (?:time|date|datetime|timestamp|epoch|zeit|uhrzeit|zeitpunkt|zeitstempel|datum|tijd|heure|horodate|fecha|hora)
        (?:utc|local)?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Time();

    [GeneratedRegex(@"\b(?:time|date|datetime|timestamp|utc|datum|fecha|dato|giorno|yyyymmdd\w*|ddmmyyyy)\b|^(?:ts|dt|day|data)$")]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"\b(?:hours?|hr|stunde|hora|ora|heure|uur|godzina|hodina|saat|timme)\b|^(?:he|hh)$")]
    private static partial Regex HourWord();

    [GeneratedRegex(@"\b(?:period[eo]?|per[ií]odo|interval|slot|quarter|cuarto|quarto|viertelstunde|half ?hour"
        + @"|block|isp|pte|ptu|mtu|時刻\w*|コマ)\b|^(?:sp|tp|hh|qh)$")]
    private static partial Regex PeriodWord();

    [GeneratedRegex(@"\b(?:time ?zone|tz|zeitzone|offset)\b")]
    private static partial Regex ZoneWord();

    [GeneratedRegex(@"\b(?:end|ending|ende|to|until|bis|tot|til|fin|hasta|eind|einde)\b|^he$")]
    private static partial Regex EndWord();

    [GeneratedRegex(@"\b(?:start|from|von|van)\b")]
    private static partial Regex StartWord();

    [GeneratedRegex(@"\b(?:publish\w*|publication|created|creation|issued?|updated?|modified|revis\w+|exported|downloaded"
        + @"|generated|forecast (?:date ?time|made))\b")]
    private static partial Regex PublicationWord();
}
