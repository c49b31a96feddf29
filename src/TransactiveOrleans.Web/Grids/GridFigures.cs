using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Live;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Plots;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Grids;

/// <summary>The plot of one line or one bus, through its history and on into the plan.</summary>
/// <param name="Figure">Null where the window has no round of it.</param>
internal sealed record GridFigure<T>(PlottedRounds Plotted, Trail<T> Trail, Figure? Figure);

internal static class GridFigures
{
    public static async Task<GridFigure<LineResult>> ReadLine(
        MarketHandle market, MarketState state, RoundWindow window, string id, GridFigure<LineResult>? last)
    {
        var plotted = await PlottedRounds.Read(market, state, window, last?.Plotted);
        plotted = await plotted.WithPlan(market, window, PlanQuery.RoundsOnly with { Lines = [id] });
        var trail = await Trail.Read(
            RangeOf(state, window), last?.Trail, missing => market.GetLineHistory(id, missing), line => line.Round);
        LineResult[] points = [.. trail.Items, .. plotted.PlannedGrid().SelectMany(round => round.Lines)];
        return new(plotted, trail, points.Length == 0 ? null : Flow(plotted, points, trail.Range.Stride));
    }

    public static async Task<GridFigure<BusResult>> ReadBus(
        MarketHandle market, MarketState state, RoundWindow window, string id, GridFigure<BusResult>? last)
    {
        var plotted = await PlottedRounds.Read(market, state, window, last?.Plotted);
        plotted = await plotted.WithPlan(market, window, PlanQuery.RoundsOnly with { Buses = [id] });
        var trail = await Trail.Read(
            RangeOf(state, window), last?.Trail, missing => market.GetBusHistory(id, missing), bus => bus.Round);
        BusResult[] points = [.. trail.Items, .. plotted.PlannedGrid().SelectMany(round => round.Buses)];
        var price = Series.Of("Price", "ink", points, bus => bus.Round, bus => bus.Price) with { ReadEvery = trail.Range.Stride };
        return new(plotted, trail, points.Length == 0 ? null : PriceFigure.Of(plotted, price));
    }

    private static RoundRange RangeOf(MarketState state, RoundWindow window) => window.In(state, Pace.SetPointRounds(state.Size()));

    private static Figure Flow(PlottedRounds plotted, LineResult[] points, int readEvery)
    {
        Series Stepped(string name, string colour, Func<LineResult, double?> value) =>
            Series.Of(name, colour, points, line => line.Round, value) with { Stepped = true, ReadEvery = readEvery };

        // The limit of a direction that it never flows in would only halve the scale.
        var flowsBack = points.Any(line => line.Flow < 0);
        var flowsForth = points.Any(line => line.Flow > 0) || !flowsBack;
        Series[] limits =
        [
            Stepped("Limit", "bad", line => flowsForth ? line.Limit : null),
            Stepped("Reverse limit", "bad", line => flowsBack ? -line.ReverseLimit : null),
        ];
        var unit = plotted.Settings.PowerUnit();
        return plotted.Plot(
            $"Flow from {points[^1].From} to {points[^1].To} by round, against its limit, in {unit}",
            unit,
            [
                Stepped("Flow", "accent", line => line.Flow) with { Style = SeriesStyle.Area },
                .. limits.Where(limit => limit.Y.Any(value => value is not null)).Select(limit => limit with { Dotted = true }),
            ]);
    }
}
