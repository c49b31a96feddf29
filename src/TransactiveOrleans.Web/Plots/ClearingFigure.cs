using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>A round's summed supply and demand, price over power, with the point at which it cleared.</summary>
internal static class ClearingFigure
{
    public static Figure Of(RoundCurves curves, double price, MarketSettings settings)
    {
        var prices = Series.Values(curves.Prices, value => value);
        Series[] series =
        [
            new("Supply", "generator", prices) { X = curves.Supply },
            new("Demand", "consumer", prices) { X = curves.Demand },
            new("Cleared", "ink", [(float)price]) { X = [curves.Traded], Style = SeriesStyle.Dots },
        ];

        // The curves run on to the cap and the floor, which would flatten all that lies between.
        double[] notable = [price, .. curves.Prices.Where(one => one > Math.BitIncrement(settings.Floor) && one < settings.Cap)];
        var (low, high) = CurveFigures.PricesOfNote(notable, settings);
        return new Figure($"Supply and demand at each price, {settings.PriceUnit()}", settings.PriceUnit(), curves.Supply, series)
        {
            Across = $"power, {settings.PowerUnit()}",
            Range = [low, high],
        };
    }
}
