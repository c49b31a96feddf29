using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Web.Forms;

internal enum CurveShape
{
    Formula,
    Points,
    Paper,
}

/// <summary>A cost or utility as it is being typed. Each shape keeps its own text, so that trying another loses nothing.</summary>
internal sealed class CurveDraft
{
    private static readonly char[] Separators = [' ', '\t', ';'];

    public CurveDraft(Curve? curve)
    {
        switch (curve)
        {
            case QuadraticCurve formula:
                Constant = Coefficient(formula.Constant);
                Linear = Coefficient(formula.Linear);
                Quadratic = Coefficient(formula.Quadratic);
                break;
            case PiecewiseCurve piecewise:
                Shape = CurveShape.Points;
                Points = string.Join(
                    '\n', piecewise.Points.Select(point => $"{TypedNumber.Write(point.Power)}  {TypedNumber.Write(point.Value)}"));
                break;
            case PaperCurve:
                Shape = CurveShape.Paper;
                PaperFactor = TypedNumber.Write(curve is PaperCost cost ? cost.PowerCost : ((PaperUtility)curve).Value);
                break;
        }
    }

    public CurveShape Shape { get; set; }

    public string Constant { get; set; } = "";

    public string Linear { get; set; } = "";

    public string Quadratic { get; set; } = "";

    /// <summary>One a line: a power, then the money per hour at it.</summary>
    public string Points { get; set; } = "";

    /// <summary>The paper's power cost c, or its value V.</summary>
    public string PaperFactor { get; set; } = "";

    /// <exception cref="FormatException">The text is not a curve.</exception>
    public Curve Read(FieldType type) => Shape switch
    {
        CurveShape.Formula =>
            new QuadraticCurve(TypedNumber.Read(Constant) ?? 0, TypedNumber.Read(Linear) ?? 0, TypedNumber.Read(Quadratic) ?? 0),
        CurveShape.Points =>
            new PiecewiseCurve(
                [.. Points.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(ReadPoint)]),
        _ when type == FieldType.Cost => new PaperCost(TypedNumber.Read(PaperFactor) ?? 0),
        _ => new PaperUtility(TypedNumber.Read(PaperFactor) ?? 0),
    };

    private static string Coefficient(double value) => value == 0 ? "" : TypedNumber.Write(value);

    private static CurvePoint ReadPoint(string line)
    {
        // Where spaces, tabs or semicolons part the two numbers, a comma inside one is its decimal mark.
        var parts = line.Replace(", ", " ")
            .Split(line.ContainsAny(Separators) ? Separators : [','], StringSplitOptions.RemoveEmptyEntries);
        return parts is [var power, var value] && (TypedNumber.Read(power), TypedNumber.Read(value)) is ({ } at, { } money)
            ? new CurvePoint(at, money)
            : throw new FormatException(
                $"'{line}' is not a point; put a power and the money per hour at it on each line, with a space between");
    }
}
