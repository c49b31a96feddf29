using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>A curve spread over columns: its coefficients, or its points in one cell, or the paper's one figure.</summary>
internal static partial class CurveCells
{
    public const string Linear = "linear";
    public const string Points = "points";

    private const string Constant = "constant";
    private const string Quadratic = "quadratic";
    private const string PowerCost = "powerCost";
    private const string Value = "value";

    public static string[] PartsOf(Field field) =>
        [Constant, Linear, Quadratic, Points, field.Type == FieldType.Cost ? PowerCost : Value];

    /// <summary>Sets one part of a curve; null if the curve has another form already. A zero changes nothing.</summary>
    public static Curve? With(Curve? curve, string part, double number) => (curve ?? Curve.Zero, part) switch
    {
        (var same, _) when number == 0 => same,
        (QuadraticCurve quadratic, Constant) => quadratic with { Constant = number },
        (QuadraticCurve quadratic, Linear) => quadratic with { Linear = number },
        (QuadraticCurve quadratic, Quadratic) => quadratic with { Quadratic = number },
        (_, PowerCost) when IsUnset(curve) => new PaperCost(number),
        (_, Value) when IsUnset(curve) => new PaperUtility(number),
        _ => null,
    };

    public static bool IsUnset(Curve? curve) => curve is null || curve == Curve.Zero;

    /// <summary>The pairs in "0 0; 10 1; 30 5", "0:0 | 10:1" or "[[0, 0], [10, 1]]", each split into its numbers.</summary>
    public static IEnumerable<Cell[]> Pairs(Cell cell)
    {
        var text = Words.Plain(cell.ToString());
        var pairs = text is ['[' or '(', ..]
            ? Bracketed().Matches(text).Select(match => match.Groups[1].Value)
            : text.Split([';', '|', '\n']);
        return pairs.Where(pair => !string.IsNullOrWhiteSpace(pair))
            .Take(Limits.CurvePoints + 1)
            .Select(pair =>
                Array.ConvertAll(
                    Between().Split(pair.Trim()) is [_, _, ..] halves ? halves : pair.Split(','), half => new Cell(half)));
    }

    /// <summary>Reads a cell of points, or says what is wrong.</summary>
    public static string? ReadPoints(Cell cell, NumberReader numbers, out PiecewiseCurve curve)
    {
        var points = new List<CurvePoint>();
        curve = new PiecewiseCurve([]);
        foreach (var pair in Pairs(cell))
        {
            if (pair is not [var first, var second])
            {
                return $"point {points.Count + 1} is not a power and its money per hour; write the points like 0 0; 10 1; 30 5";
            }

            var powerFault = numbers.Read(first, out var power, out _);
            var moneyFault = numbers.Read(second, out var money, out _);
            if ((powerFault ?? moneyFault) is { } fault)
            {
                return $"in point {points.Count + 1}, {fault}";
            }

            points.Add(new CurvePoint(power, money));
        }

        curve = new PiecewiseCurve([.. points]);
        return null;
    }

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\s*[:;]\s*|,?\s+")]
    private static partial Regex Between();
}
