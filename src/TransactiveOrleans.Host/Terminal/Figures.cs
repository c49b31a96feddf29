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
    public static string Rounds(MarketSettings settings) => $"{Count(settings.Rounds, "round")} of {Number(settings.MinutesPerRound)} min";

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
