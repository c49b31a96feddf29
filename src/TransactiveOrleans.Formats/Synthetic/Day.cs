namespace TransactiveOrleans.Formats.Synthetic;

/// <summary>A day in quarter hours, and the shapes of made-up profiles over it.</summary>
/// <remarks>Only + − × ÷ and rounding are used, so they have the same bits on every machine.</remarks>
internal static class Day
{
    public const int Rounds = 96;
    public const int MinutesPerRound = 24 * 60 / Rounds;

    /// <param name="at">The value at an hour of the day.</param>
    public static double[] Values(Func<double, double> at) =>
        [.. Enumerable.Range(0, Rounds).Select(round => Math.Round(at(round * 24.0 / Rounds), 5))];

    /// <summary>1 at the hour <paramref name="peak"/>, and a quarter of that <paramref name="width"/> hours from it.</summary>
    public static double Bump(double hour, double peak, double width)
    {
        var apart = Math.Abs(hour - peak);
        var away = Math.Min(apart, 24 - apart) / width;
        var spread = 1 + (away * away);
        return 1 / (spread * spread);
    }

    /// <summary>1 at the hour <paramref name="noon"/>, and 0 from six hours either side of it.</summary>
    public static double Sun(double hour, double noon)
    {
        var away = (hour - noon) / 6;
        var height = Math.Max(0, 1 - (away * away));
        return height * height;
    }
}
