namespace TransactiveOrleans.Core.Clearing;

internal static class Prices
{
    private const int Digits = 12;

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static ReadOnlySpan<double> Tens =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Rounds a price to twelve digits, so that 0.1 and 0.3/3 are a tie. Every machine gives the same bits.</summary>
    public static double Tidy(double price)
    {
        var size = Math.Abs(price);
        var decimals = 0;
        while (decimals < Tens.Length - 1 && size * Tens[decimals] < Tens[Digits - 1])
        {
            decimals++;
        }

        return (Math.Round(price * Tens[decimals]) / Tens[decimals]) + 0.0;
    }
}
