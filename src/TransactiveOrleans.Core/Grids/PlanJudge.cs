using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Grids;

/// <summary>Turns the end of an iteration into a result: tells residues from shortages, and rounds off the digits that are only noise.</summary>
/// <param name="volume">The power traded in a mean round.</param>
internal sealed class PlanJudge(PlanGrid grid, MarketSettings settings, double typicalPrice, double volume)
{
    /// <summary>An imbalance under this share of the volume is never a shortage or a surplus.</summary>
    private const double Residue = 2e-8;

    /// <summary>One over this share must be, or the plan has failed.</summary>
    private const double Tolerated = 8e-8;

    /// <summary>A price within this share of the price range from the cap or floor is there.</summary>
    private const double Edge = 2e-6;

    /// <summary>A line binds if its limit is worth more than this share of a typical price.</summary>
    private const double LeastShadowPrice = 1e-6;

    /// <summary>Prices are rounded to whole ticks, of which there are this many to a unit: eight digits of a typical price.</summary>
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
        var openest = Enumerable.Range(count, imbalance.Length - count).DefaultIfEmpty(-1).MaxBy(i => i < 0 ? 0 : Math.Abs(imbalance[i]));
        return new PlanOutcome(
            new PlanPrices(grid.Length, tidy, statuses),
            [.. statuses.Select((_, i) => IsExcused(i) ? imbalance[i] : 0)],
            flows,
            [.. worth.Select((value, i) => ShadowPrice(i, flows[i], value))])
        {
            IsBalanced = imbalance.Index().All(one => Math.Abs(one.Item) <= Tolerated * volume || IsExcused(one.Index)),
            OpenLoop = openest >= 0 && Math.Abs(imbalance[openest]) > 1e-5 * volume ? grid.Shape.Loops[(openest - count) / grid.Length] : null,
        };
    }

    private static double Ticks(double price)
    {
        var ticks = 1.0;
        while (ticks < 1e22 && ticks * price < 1e7)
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
}
