using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Formats.Matpower;

/// <summary>A row of gencost as a curve. Start-up and shut-down costs play no part in one round's dispatch.</summary>
internal static class CaseCosts
{
    public const int CountColumn = 4;

    private const int ModelColumn = 1;
    private const int Piecewise = 1;
    private const int Polynomial = 2;

    /// <summary>The curve; a zero one, with a problem reported, where the row can't be read.</summary>
    public static Curve Read(CaseTable costs, int row)
    {
        var model = costs[row, ModelColumn];
        var count = costs[row, CountColumn];
        var width = model == Piecewise ? 2 * count : count;
        var room = Enumerable.Range(CountColumn + 1, costs.Columns - CountColumn)
            .TakeWhile(column => !double.IsNaN(costs[row, column]))
            .Count();
        var fault = model is not (Piecewise or Polynomial) ? $"MODEL is {model}; use 1 for piecewise linear or 2 for polynomial"
            : !double.IsInteger(count) || count < 0 ? $"NCOST is {count}; give the number of points or coefficients"
            : width > room ? $"NCOST {count} calls for {width} numbers after it, and there are {room}"
            : null;
        if (fault is not null)
        {
            costs.Fail(row, fault);
            return Curve.Zero;
        }

        double[] values = [.. Enumerable.Range(CountColumn + 1, (int)width).Select(column => costs.Number(row, column, "a cost"))];
        return model == Piecewise ? ThroughPoints(values) : OfCoefficients(values, costs, row);
    }

    // A unit with a fixed output is often given one point, or the same point several times.
    private static Curve ThroughPoints(double[] values)
    {
        CurvePoint[] points = [.. values.Chunk(2).Select(pair => new CurvePoint(pair[0], pair[1])).Distinct()];
        return points.Length < 2 ? new QuadraticCurve(points.FirstOrDefault().Value) : new PiecewiseCurve(points);
    }

    private static Curve OfCoefficients(double[] highestFirst, CaseTable costs, int row)
    {
        double[] rising = [.. highestFirst.SkipWhile(coefficient => coefficient == 0).Reverse()];
        if (rising.Length <= 3)
        {
            return new QuadraticCurve(rising.ElementAtOrDefault(0), rising.ElementAtOrDefault(1), rising.ElementAtOrDefault(2));
        }

        costs.Fail(row, $"the cost of g{row + 1} is a polynomial of degree {rising.Length - 1}; give one of degree 2 at most, or points (MATPOWER's poly2pwl makes them)");
        return Curve.Zero;
    }
}
