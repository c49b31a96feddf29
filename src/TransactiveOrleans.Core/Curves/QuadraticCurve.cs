using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Curves;

/// <summary>constant + linear·P + quadratic·P².</summary>
[GenerateSerializer, Immutable, Alias("transactive.curve.quadratic")]
public sealed record QuadraticCurve(
    [property: Id(0)] double Constant = 0,
    [property: Id(1)] double Linear = 0,
    [property: Id(2)] double Quadratic = 0) : Curve
{
    internal override int PieceCount => 1;

    public override double ValueAt(double power, PaperScale scale = default) =>
        Constant + (Linear * power) + (Quadratic * power * power);

    public override double SlopeAt(double power, PaperScale scale = default) => Linear + (2 * Quadratic * power);

    internal override CurvePiece Piece(int index, double low, double high) => new(low, high, SlopeAt(low), SlopeAt(high));

    internal override string? Fault(CurveRole role)
    {
        if (!Limits.IsNumber(Constant) || !Limits.IsNumber(Linear) || !Limits.IsNumber(Quadratic))
        {
            return $"has a coefficient that is not {Limits.NumberRule}";
        }

        return role switch
        {
            CurveRole.Cost when Quadratic < 0 => $"is not convex: quadratic is {Quadratic}; make it zero or more",
            CurveRole.Utility when Quadratic > 0 => $"is not concave: quadratic is {Quadratic}; make it zero or less",
            _ => null,
        };
    }
}
