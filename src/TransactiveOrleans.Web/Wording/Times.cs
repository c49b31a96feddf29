using System.Globalization;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Wording;

/// <summary>How the console writes times.</summary>
internal static class Times
{
    /// <summary>A market's clock time, at the offset of its start.</summary>
    public static string OnClock(DateTimeOffset time) => time.ToString("ddd d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);

    public static string Zone(DateTimeOffset time) => time.Offset == TimeSpan.Zero ? "UTC" : time.ToString("'UTC'zzz", CultureInfo.InvariantCulture);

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

    /// <summary>"Rounds 0 to 95", with their clock times where the market has them.</summary>
    public static string Stretch(MarketSettings settings, int from, int until)
    {
        var rounds = until - from == 1 ? $"Round {Numbers.Count(from)}" : $"Rounds {Numbers.Count(from)} to {Numbers.Count(until - 1)}";
        return (settings.TimeOf(from), settings.TimeOf(until)) is ({ } start, { } end)
            ? string.Create(CultureInfo.InvariantCulture, $"{rounds} ({start:d MMM HH:mm} to {end:d MMM HH:mm})")
            : rounds;
    }
}
