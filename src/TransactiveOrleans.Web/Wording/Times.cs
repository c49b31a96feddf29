using System.Globalization;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Wording;

/// <summary>How the console writes times.</summary>
internal static class Times
{
    /// <summary>A market's clock time, at the offset of its start.</summary>
    public static string OnClock(DateTimeOffset time) => time.ToString("ddd d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);

    public static string Zone(DateTimeOffset time) =>
        time.Offset == TimeSpan.Zero ? "UTC" : time.ToString("'UTC'zzz", CultureInfo.InvariantCulture);

    /// <summary>When something really happened.</summary>
    public static string InUtc(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static string Length(TimeSpan length) => length switch
    {
        { TotalDays: >= 2 } => $"{length.TotalDays:0.#} days",
        { TotalHours: >= 1 } => $"{length.TotalHours:0.#} h",
        { TotalMinutes: >= 1 } => $"{length.TotalMinutes:0.#} min",
        _ => $"{length.TotalSeconds:0.###} s",
    };

    /// <summary>"round 28", with its clock time where the market has one.</summary>
    public static string Round(MarketSettings settings, int round) => round >= 0 && settings.TimeOf(round) is { } time
        ? string.Create(CultureInfo.InvariantCulture, $"round {Numbers.Count(round)} ({time:d MMM HH:mm})")
        : $"round {Numbers.Count(round)}";

    /// <summary>When a round begins, as seen from another: "19:00", "Tue 07:00" on another day, or "round 28" with no clock.</summary>
    public static string Near(MarketSettings settings, int round, int seenFrom)
    {
        if ((settings.TimeOf(round), settings.TimeOf(seenFrom)) is not ({ } time, { } now))
        {
            return $"round {Numbers.Count(round)}";
        }

        var format = Math.Abs((time.Date - now.Date).Days) switch
        {
            0 => "HH:mm",
            < 4 => "ddd HH:mm",
            _ => "d MMM HH:mm",
        };
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>Rounds up to <paramref name="until"/> − 1: "from 11:15 to 14:00", or "in rounds 45 to 55" with no clock.</summary>
    public static string Spell(MarketSettings settings, int from, int until, int seenFrom) => settings.TimeOf(until) is null
        ? $"in {Stretch(settings, from, until).ToLowerInvariant()}"
        : $"from {Near(settings, from, seenFrom)} to {Near(settings, until, from)}";

    /// <summary>"Rounds 0 to 95", with their clock times where the market has them.</summary>
    public static string Stretch(MarketSettings settings, int from, int until)
    {
        var rounds = until - from == 1 ? $"Round {Numbers.Count(from)}" : $"Rounds {Numbers.Count(from)} to {Numbers.Count(until - 1)}";
        return (settings.TimeOf(from), settings.TimeOf(until)) is ({ } start, { } end)
            ? string.Create(CultureInfo.InvariantCulture, $"{rounds} ({start:d MMM HH:mm} to {end:d MMM HH:mm})")
            : rounds;
    }
}
