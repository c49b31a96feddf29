using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Grids;

/// <summary>The figures of a round that come from its buses and lines.</summary>
internal static class GridTally
{
    public static RoundSummary AddTo(RoundSummary summary, Grid grid, GridReadings flows, Readings readings)
    {
        var buses = flows.Buses.ToArray();
        var prices = buses.Select(bus => bus.Price).DefaultIfEmpty(summary.Price).ToArray();
        var binding = flows.Lines.ToArray().Index().Where(line => line.Item.ShadowPrice > 0).ToList();
        var listed = binding.OrderByDescending(line => Math.Abs(line.Item.Flow) * line.Item.ShadowPrice).Take(GridSummary.LinesListed);
        return summary with
        {
            Status = buses.Select(bus => bus.Status).DefaultIfEmpty().Max(),
            Price = Math.Clamp(MeanPrice(readings) ?? prices.Average(), prices.Min(), prices.Max()),
            Shortage = buses.Sum(bus => Math.Max(0, -bus.Imbalance)),
            Surplus = buses.Sum(bus => Math.Max(0, bus.Imbalance)),
            Grid = new GridSummary
            {
                LowestPrice = prices.Min(),
                HighestPrice = prices.Max(),
                Congestion = flows.Congestion,
                BindingCount = binding.Count,
                Binding = [.. listed.Select(line => Binding(grid.Lines[line.Index], line.Item))],
            },
        };

        BindingLine Binding(Line line, LineRow row) =>
            new(row.ToResult(line, summary.Round), buses[grid.EndsOf(line).From].Price, buses[grid.EndsOf(line).To].Price);
    }

    /// <summary>Weighted by what is drawn; null where nothing is.</summary>
    private static double? MeanPrice(Readings readings)
    {
        double drawn = 0, paid = 0;
        foreach (var row in readings.Rows)
        {
            drawn -= Math.Min(0, row.Power);
            paid -= Math.Min(0, row.Power) * row.Price;
        }

        return drawn > 0 ? paid / drawn : null;
    }
}
