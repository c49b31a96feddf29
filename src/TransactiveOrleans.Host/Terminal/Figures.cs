using System.Globalization;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Terminal;

/// <summary>Numbers as people read them.</summary>
internal static class Figures
{
    private const int UsualDigits = 6;

    /// <summary>"1 agent", "2,000 agents".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"96 rounds of 15 min".</summary>
    public static string Rounds(MarketSettings settings) =>
        $"{Count(settings.Rounds, "round")} of {Number(settings.MinutesPerRound)} min";

    /// <summary>"a horizon of 96 rounds, planned again within 4".</summary>
    public static string Horizon(MarketSettings settings)
    {
        var when = settings.ReplanEvery == 1 ? "every round" : $"within {settings.ReplanEvery:N0}";
        return $"a horizon of {Count(settings.Horizon, "round")}, planned again {when}";
    }

    /// <summary>"14 buses, 20 lines".</summary>
    public static string Grid(int buses, int lines) => $"{buses:N0} {(buses == 1 ? "bus" : "buses")}, {Count(lines, "line")}";

    /// <summary>A round as seen from another: "19:00", with its date on another day, or "round 12" in a market with no start.</summary>
    public static string When(MarketSettings settings, int round, int now) => settings.TimeOf(round) switch
    {
        null => $"round {round}",
        { } time when time.Date == settings.TimeOf(now)?.Date => $"{time:HH:mm}",
        { } time => $"{time:yyyy-MM-dd HH:mm}",
    };

    /// <summary>Some significant digits, without trailing zeros, and with an exponent only where it is very small or large.</summary>
    public static string Number(double value, int digits = UsualDigits)
    {
        var text = Aligned(value, Math.Abs(value), digits);
        return text.Contains('.') && !text.Contains('e') ? text.TrimEnd('0').TrimEnd('.') : text;
    }

    /// <summary>With the decimals that show some significant digits of <paramref name="largest"/>.</summary>
    public static string Aligned(double value, double largest, int digits = UsualDigits)
    {
        if (largest is not (>= 1e-6 and < 1e15))
        {
            return value == 0 ? "0" : value.ToString("0.##e0", CultureInfo.InvariantCulture);
        }

        var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(largest)));
        return (Math.Round(value, decimals) == 0 ? 0 : value).ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }

    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 1 => $"{Number(time.TotalMilliseconds, digits: 2)} ms",
        < 120 => $"{Number(time.TotalSeconds, digits: 2)} s",
        < 7200 => $"{time.TotalMinutes:0} min",
        _ => $"{time.TotalHours:0.#} h",
    };
}
