using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Grids;

/// <summary>
/// Turns the end of an iteration into a result: tells residues from shortages, and rounds off the digits that are only noise.
/// </summary>
/// <param name="volume">The power traded in a mean round.</param>
internal sealed class PlanJudge(PlanGrid grid, MarketSettings settings, double typicalPrice, double volume)
{
    /// <summary>An imbalance under this share of the volume is never a shortage or a surplus.</summary>
    private const double Residue = 2e-8;

    /// <summary>A price within this share of the price range from the cap or floor is there.</summary>
    private const double Edge = 2e-6;

    /// <summary>A line binds if its limit is worth more than this share of a typical price.</summary>
    private const double LeastShadowPrice = 1e-6;

    /// <summary>Prices are rounded to whole ticks, of which there are this many to a unit: nine digits of a typical price.</summary>
    private readonly double _ticks = Ticks(typicalPrice);

    /// <param name="worth">What one more unit of each flow would earn.</param>
    public PlanOutcome Outcome(double[] prices, double[] imbalance, double[] flows, double[] worth)
    {
        var count = grid.BusCount * grid.Length;
        RoundStatus[] statuses = [.. Enumerable.Range(0, count).Select(i => Status(prices[i], imbalance[i]))];
        double[] tidy = [.. statuses.Select((status, i) => status switch
        {
            RoundStatus.Shortage => settings.Cap,
            RoundStatus.Surplus => settings.Floor,
            _ => Math.Clamp(Tidy(prices[i]), settings.Floor, settings.Cap),
        })];

        bool IsExcused(int i) => i < count && statuses[i] != RoundStatus.Balanced;
        return new PlanOutcome(
            new PlanPrices(grid.Length, tidy, statuses),
            [.. statuses.Select((_, i) => IsExcused(i) ? imbalance[i] : 0)],
            flows,
            [.. worth.Select((value, i) => ShadowPrice(i, flows[i], value))])
        {
            Residue = Vectors.Largest([.. imbalance.Where((_, i) => !IsExcused(i))]),
            OpenLoop = OpenLoop(imbalance[count..], flows),
        };
    }

    private static double Ticks(double price)
    {
        var ticks = 1.0;
        while (ticks < 1e22 && ticks * price < 1e8)
        {
            ticks *= 10;
        }

        return ticks;
    }

    private double Tidy(double price) => (Math.Round(price * _ticks) / _ticks) + 0.0;

    private RoundStatus Status(double price, double imbalance)
    {
        var edge = Edge * (settings.Cap - settings.Floor);
        return imbalance < -Residue * volume && price >= settings.Cap - edge ? RoundStatus.Shortage
            : imbalance > Residue * volume && price <= settings.Floor + edge ? RoundStatus.Surplus
            : RoundStatus.Balanced;
    }

    private double ShadowPrice(int place, double flow, double worth)
    {
        var allowed = grid.Flows(place / grid.Length, place % grid.Length);
        var slack = worth > 0 ? allowed.High - flow : flow - allowed.Low;
        var binds = Math.Abs(worth) > LeastShadowPrice * typicalPrice && slack <= 1e-4 * Math.Min(volume, allowed.Width);
        return binds ? Tidy(Math.Abs(worth)) : 0;
    }

    /// <summary>Names the loop that is furthest from closing, and the lines that are at a limit in that round.</summary>
    private string? OpenLoop(double[] misclosures, double[] flows)
    {
        var worst = Vectors.Largest(misclosures);
        if (!(worst > 1e-5 * volume))
        {
            return null;
        }

        var (loop, step) = Math.DivRem(Array.FindIndex(misclosures, value => Math.Abs(value) == worst), grid.Length);
        var full = grid.Shape.Lines.Where((line, number) => !line.Tripped && line.Reactance is not null && IsAtLimit(number)).ToList();
        var named = full.Count == 0 ? "the lines" : $"lines {Loop.Names(full)}";
        return $"{grid.Shape.Loops[loop].Describe()} can't be closed within the limits of {named}. {Loop.Advice}";

        bool IsAtLimit(int line)
        {
            var (allowed, flow) = (grid.Flows(line, step), flows[(line * grid.Length) + step]);
            return Math.Min(allowed.High - flow, flow - allowed.Low) <= 0.1 * Math.Abs(flow);
        }
    }
}
