using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>Plots a price so that rounds at the cap or the floor, which may be a hundred times the rest, do not flatten it.</summary>
internal static class PriceFigure
{
    private const double Headroom = 0.12;

    /// <summary>The market's price, inside the spread of its buses' prices where it has lines.</summary>
    public static Figure OfMarket(PlottedRounds plotted)
    {
        if (!plotted.State.HasLines)
        {
            return Of(plotted, plotted.Line("Price", "ink", round => round.Price));
        }

        var spread = plotted.Line("Lowest to highest bus", "accent", round => round.Grid?.HighestPrice) with
        {
            Style = SeriesStyle.Band,
            Stepped = true,
            Low = Series.Values(plotted.Rounds, round => round.Grid?.LowestPrice),
        };
        return Of(plotted, plotted.Line("Mean price", "ink", round => round.Price), spread);
    }

    public static Figure Of(PlottedRounds plotted, Series price, Series? spread = null)
    {
        var settings = plotted.Settings;
        var line = price with { Stepped = true };
        var figure = plotted.Plot(
            $"Price by round, {settings.PriceUnit()}", settings.PriceUnit(), spread is null ? [line] : [line, spread]);
        float?[][] edges = spread is null ? [price.Y] : [spread.Y, spread.Low!];

        // A mean of buses is swept along by any one that is at the cap, so the spread alone sets the scale.
        var usual = edges.SelectMany(edge => edge).OfType<float>().Where(value => Edge(value, settings) is null).ToArray();
        if (usual.Length == 0)
        {
            return figure;
        }

        // Measured against the price's size too, so that the last digits of a steady price don't fill the plot.
        double least = usual.Min(), most = usual.Max();
        var margin = Math.Max(Headroom * (most - least), 0.02 * Math.Max(Math.Abs(least), Math.Abs(most)));
        margin = margin > 0 ? margin : 1e-3 * (settings.Cap - settings.Floor);

        var spikes = edges.SelectMany(edge => Spikes(price.X ?? figure.X, edge, settings).TakeLast(SpellMarks.Most))
            .DistinctBy(spike => (spike.X, spike.Shape))
            .ToArray();
        return figure with
        {
            Range = [least - margin, most + margin],
            Marks = [.. figure.Marks, .. spikes],
            Note = spikes.Length == 0
                ? null
                : string.Join(" ", spikes.Select(spike => spike.Shape).Distinct().Select(shape => Explain(shape, settings))),
        };
    }

    /// <summary>Which bound a price is at, if any.</summary>
    public static MarkShape? Edge(float price, MarketSettings settings) =>
        price >= (float)settings.Cap ? MarkShape.Above : price <= (float)settings.Floor ? MarkShape.Below : null;

    /// <summary>One mark for each run of rounds at the cap or the floor.</summary>
    private static IEnumerable<Mark> Spikes(double[] rounds, float?[] prices, MarketSettings settings)
    {
        for (var i = 0; i < prices.Length; i++)
        {
            if (prices[i] is { } price && Edge(price, settings) is { } shape && (i == 0 || prices[i - 1] != price))
            {
                yield return SpellMarks.From(rounds[i], shape, Explain(shape, settings));
            }
        }
    }

    private static string Explain(MarkShape shape, MarketSettings settings) => shape == MarkShape.Above
        ? $"{SpellMarks.Sign(shape)} Off the scale, at the cap of {settings.Price(settings.Cap)}."
        : $"{SpellMarks.Sign(shape)} Off the scale, at the floor of {settings.Price(settings.Floor)}.";
}
