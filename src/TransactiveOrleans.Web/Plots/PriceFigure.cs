using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>Plots a price so that rounds at the cap or the floor, which may be a hundred times the rest, do not flatten it.</summary>
internal static class PriceFigure
{
    private const double Headroom = 0.12;
    private const int MostMarks = 60;

    public static Figure Of(PlottedRounds plotted, Series price)
    {
        var settings = plotted.Settings;
        var figure = plotted.Plot($"Price by round, {settings.PriceUnit()}", settings.PriceUnit(), price with { Stepped = true });
        var points = (price.X ?? figure.X).Zip(price.Y).Where(point => point.Second is not null).Select(point => (Round: point.First, Price: point.Second!.Value)).ToArray();
        var usual = points.Select(point => point.Price).Where(value => Edge(value, settings) is null).ToArray();
        if (usual.Length == 0)
        {
            return figure;
        }

        // Measured against the price's size too, so that the last digits of a steady price don't fill the plot.
        double least = usual.Min(), most = usual.Max();
        var margin = Math.Max(Headroom * (most - least), 0.02 * Math.Max(Math.Abs(least), Math.Abs(most)));
        margin = margin > 0 ? margin : 1e-3 * (settings.Cap - settings.Floor);

        // One mark for each run of rounds at an edge.
        var spikes = points.Index()
            .Where(at => Edge(at.Item.Price, settings) is not null && (at.Index == 0 || points[at.Index - 1].Price != at.Item.Price))
            .Select(at => Spike(at.Item.Round, Edge(at.Item.Price, settings)!.Value, settings))
            .TakeLast(MostMarks)
            .ToArray();
        return figure with
        {
            Range = [least - margin, most + margin],
            Marks = [.. figure.Marks, .. spikes],
            Note = spikes.Length == 0 ? null : string.Join(" ", spikes.Select(spike => spike.Shape).Distinct().Select(shape => Explain(shape, settings))),
        };
    }

    /// <summary>Which bound a price is at, if any.</summary>
    public static MarkShape? Edge(float price, MarketSettings settings) =>
        price >= (float)settings.Cap ? MarkShape.Above : price <= (float)settings.Floor ? MarkShape.Below : null;

    private static Mark Spike(double round, MarkShape shape, MarketSettings settings) =>
        new(round, shape, [$"From round {Numbers.Count((long)round)}", Explain(shape, settings)]);

    private static string Explain(MarkShape shape, MarketSettings settings) => shape == MarkShape.Above
        ? $"▲ Off the scale, at the cap of {settings.Price(settings.Cap)}."
        : $"▼ Off the scale, at the floor of {settings.Price(settings.Floor)}.";
}
