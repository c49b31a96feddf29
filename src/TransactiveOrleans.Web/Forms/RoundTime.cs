using System.Globalization;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Forms;

/// <summary>A round as a field for a date and time holds it: on the market's own clock.</summary>
internal static class RoundTime
{
    private const string Format = "yyyy-MM-dd'T'HH:mm";

    /// <summary>Whether such a field, which counts minutes, can name every round.</summary>
    public static bool Suits(MarketSettings settings) => settings.Start is { Second: 0 } && double.IsInteger(settings.MinutesPerRound);

    public static string Write(MarketSettings settings, int round) =>
        settings.TimeOf(round)?.ToString(Format, CultureInfo.InvariantCulture) ?? "";

    /// <summary>The round under way at a time; −1 before the market's start, and null for text that is no time.</summary>
    public static int? Read(MarketSettings settings, string text)
    {
        if (!DateTime.TryParse(text, CultureInfo.InvariantCulture, out var time))
        {
            return null;
        }

        long begun = -1, later = int.MaxValue;
        while (later - begun > 1)
        {
            var middle = (begun + later) / 2;
            (begun, later) = settings.TimeOf((int)middle)?.DateTime <= time ? (middle, later) : (begun, middle);
        }

        return (int)begun;
    }
}
