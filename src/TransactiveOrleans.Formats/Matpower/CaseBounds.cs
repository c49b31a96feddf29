// A market needs finite limits, and a price range that holds every curve; a case may give neither.
//
// Let S be the sum of the sizes of all loads, finite limits and corners of unlimited units. If the unlimited units all
// supply, or all draw, none passes S. If some do each, the price lies between two of their slopes at zero, a and b,
// so a unit with quadratic term q stays within (b − a)/2q, and the straight ones take up at most the rest.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Matpower;

internal static class CaseBounds
{
    /// <summary>Puts a bound that no optimum needs to reach in place of each infinite PMAX and PMIN.</summary>
    public static Generator[] Limited(Generator[] generators, Consumer[] consumers, Findings findings)
    {
        Generator[] unlimited = [.. generators.Where(unit => NoMax(unit) || NoMin(unit))];
        if (unlimited.Length == 0)
        {
            return generators;
        }

        var reach = consumers.Sum(consumer => Math.Abs(consumer.BaseLoad.Value))
            + generators.SelectMany(unit => new[] { unit.Min.Value, unit.Max.Value }).Where(double.IsFinite).Sum(Math.Abs)
            + unlimited.Sum(unit => Corners(unit.Cost).Select(Math.Abs).DefaultIfEmpty().Max());
        if (unlimited.Any(NoMax) && unlimited.Any(NoMin))
        {
            var spread = unlimited.Max(unit => unit.Cost.SlopeAt(0)) - unlimited.Min(unit => unit.Cost.SlopeAt(0));
            reach += unlimited.Sum(unit =>
                unit.Cost is QuadraticCurve { Quadratic: > 0 and var quadratic } ? spread / (2 * quadratic) : 0);
            RefuseEndlessTrade(unlimited, findings);
        }

        var bound = PriceRange.RoundAbove(Math.Max(reach, 1));
        var who = unlimited.Length == 1 ? $"{unlimited[0].Id} has" : $"{unlimited[0].Id} and {unlimited.Length - 1:N0} more have";
        findings.Notices.Add($"{who} an infinite PMAX or PMIN, for which {bound:N0} MW stands in: more than the case can call for.");
        return Array.ConvertAll(generators, unit =>
            unit with { Min = NoMin(unit) ? -bound : unit.Min, Max = NoMax(unit) ? bound : unit.Max });
    }

    public static MarketSettings WithPriceRange(MarketSettings settings, Generator[] generators, Findings findings) =>
        PriceRange.Fitted(settings, generators.SelectMany(Slopes), findings);

    private static bool NoMax(Generator unit) => double.IsPositiveInfinity(unit.Max.Value);

    private static bool NoMin(Generator unit) => double.IsNegativeInfinity(unit.Min.Value);

    private static IEnumerable<double> Corners(Curve cost) =>
        cost is PiecewiseCurve piecewise ? piecewise.Points.Select(point => point.Power) : [];

    private static IEnumerable<double> Slopes(Generator unit)
    {
        // A slope is that of the piece above a power, and the piece above the maximum is out of reach.
        var (min, max) = (unit.Min.Value, unit.Max.Value);
        return Corners(unit.Cost)
            .Append(min)
            .Append(Math.BitDecrement(max))
            .Where(power => power >= min && power < max)
            .Select(power => unit.Cost.SlopeAt(power));
    }

    private static void RefuseEndlessTrade(Generator[] unlimited, Findings findings)
    {
        Generator[] straight = [.. unlimited.Where(unit => unit.Cost is not QuadraticCurve { Quadratic: not 0 })];
        var seller = straight.Where(NoMax).MinBy(unit => unit.Cost.SlopeAt(Limits.Magnitude));
        var buyer = straight.Where(NoMin).MaxBy(unit => unit.Cost.SlopeAt(-Limits.Magnitude));
        if (seller?.Cost.SlopeAt(Limits.Magnitude) < buyer?.Cost.SlopeAt(-Limits.Magnitude))
        {
            findings.Add(new Problem(seller!.Label, $"it sells without limit for less than {buyer!.Id} pays without limit, so there is no optimum; give PMAX or PMIN a finite value", "max"));
        }
    }
}
