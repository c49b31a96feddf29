using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The price cap and floor for another tool's file, which has none of its own.</summary>
internal static class PriceRange
{
    /// <summary>Widens the usual range on each side that a marginal cost passes.</summary>
    public static MarketSettings Fitted(MarketSettings settings, IEnumerable<double> marginalCosts, Findings findings)
    {
        double[] slopes = [0, .. marginalCosts.Where(double.IsFinite)];
        var widened = settings with
        {
            PriceCap = slopes.Max() > settings.Cap ? RoundAbove(slopes.Max()) : null,
            PriceFloor = slopes.Min() < settings.Floor ? -RoundAbove(-slopes.Min()) : null,
        };
        if (widened != settings)
        {
            findings.Notices.Add($"To fit the costs, prices may range from {widened.Floor:N0} to {widened.Cap:N0} per MWh.");
        }

        return widened;
    }

    /// <summary>The next number above with one significant digit.</summary>
    public static double RoundAbove(double value)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return (Math.Floor(value / step) + 1) * step;
    }
}
