using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Curves;

/// <summary>Straight lines through points of rising power, with the two end pieces extended.</summary>
[GenerateSerializer, Immutable, Alias("transactive.curve.piecewise")]
public sealed record PiecewiseCurve([property: Id(0)] CurvePoint[] Points) : Curve
{
    /// <summary>Slopes may be out of order by this share of their size: published curves are rounded.</summary>
    private const double Dent = 1e-3;

    internal override int PieceCount => Points.Length - 1;

    public override double ValueAt(double power, PaperScale scale = default)
    {
        var piece = PieceAt(power);
        return Points[piece].Value + (Slope(piece) * (power - Points[piece].Power));
    }

    public override double SlopeAt(double power, PaperScale scale = default) => Slope(PieceAt(power));

    public bool Equals(PiecewiseCurve? other) => other is not null && Points.AsSpan().SequenceEqual(other.Points);

    public override int GetHashCode() => Points.Length;

    internal override CurvePiece Piece(int index, double low, double high)
    {
        var from = index == 0 ? low : Math.Clamp(Points[index].Power, low, high);
        var to = index == PieceCount - 1 ? high : Math.Clamp(Points[index + 1].Power, low, high);
        var slope = Slope(index);
        return new CurvePiece(from, to, slope, slope);
    }

    internal override string? Fault(CurveRole role)
    {
        if (Points.Length is < 2 or > Limits.CurvePoints)
        {
            return $"has {Points.Length} points; give between 2 and {Limits.CurvePoints}";
        }

        for (var i = 0; i < Points.Length; i++)
        {
            if (!Limits.IsNumber(Points[i].Power) || !Limits.IsNumber(Points[i].Value))
            {
                return $"has a value in point {i + 1} that is not {Limits.NumberRule}";
            }

            if (i > 0 && Points[i].Power <= Points[i - 1].Power)
            {
                return $"has power {Points[i].Power} after {Points[i - 1].Power}; list the points by rising power";
            }
        }

        return ShapeFault(role);
    }

    private string? ShapeFault(CurveRole role)
    {
        var sign = role == CurveRole.Cost ? 1 : -1;
        var furthest = Slope(0);
        for (var i = 1; i < PieceCount; i++)
        {
            var slope = Slope(i);
            var backward = sign * (furthest - slope);
            if (backward <= 0)
            {
                furthest = slope;
            }
            else if (backward >= Dent * Math.Max(Math.Abs(furthest), Math.Abs(slope)))
            {
                var (shape, moves, rule) = role == CurveRole.Cost ? ("convex", "falls", "rise") : ("concave", "rises", "fall");
                return $"is not {shape}: its slope {moves} from {furthest:G6} to {slope:G6} at power {Points[i].Power}; slopes must {rule} or stay level";
            }
        }

        return null;
    }

    private double Slope(int piece) =>
        (Points[piece + 1].Value - Points[piece].Value) / (Points[piece + 1].Power - Points[piece].Power);

    private int PieceAt(double power)
    {
        var piece = 0;
        while (piece < PieceCount - 1 && power >= Points[piece + 1].Power)
        {
            piece++;
        }

        return piece;
    }
}

/// <summary>A power, and the money per hour at it.</summary>
[GenerateSerializer, Immutable, Alias("transactive.curve.point")]
public readonly record struct CurvePoint([property: Id(0)] double Power, [property: Id(1)] double Value);
