// The paper's own curves, both multiples of the hump h(P) = P − P²/Pmax:
//   cost (2)      C(P) = h(P) / c
//   utility (4)   U(P) = h(P) · V / c_Ω
// The cost is concave and the utility depends on everyone's power, so only method `paper` takes them.
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Curves;

[GenerateSerializer, Immutable, Alias("transactive.curve.paper")]
public abstract record PaperCurve : Curve
{
    public override double ValueAt(double power, PaperScale scale = default) =>
        scale.Max == 0 ? 0 : Weight(scale) * (power - (power * power / scale.Max));

    public override double SlopeAt(double power, PaperScale scale = default) =>
        scale.Max == 0 ? 0 : Weight(scale) * (1 - (2 * power / scale.Max));

    private protected abstract double Weight(PaperScale scale);
}

/// <summary>The paper's generator cost, given by its power cost c.</summary>
[GenerateSerializer, Immutable, Alias("transactive.curve.paper-cost")]
public sealed record PaperCost([property: Id(0)] double PowerCost) : PaperCurve
{
    internal override string? Fault(CurveRole role) =>
        role != CurveRole.Cost ? "has powerCost, which belongs to a cost; use value"
        : !Limits.IsNumber(PowerCost) || PowerCost < 1 / Limits.Magnitude ? $"has powerCost {PowerCost}; make it a number above zero"
        : null;

    private protected override double Weight(PaperScale scale) => 1 / PowerCost;
}

/// <summary>The paper's consumer utility, given by the value V of power to the consumer.</summary>
[GenerateSerializer, Immutable, Alias("transactive.curve.paper-utility")]
public sealed record PaperUtility([property: Id(0)] double Value) : PaperCurve
{
    internal override string? Fault(CurveRole role) =>
        role != CurveRole.Utility ? "has value, which belongs to a utility; use powerCost"
        : !Limits.IsNumber(Value) ? $"has a value that is not {Limits.NumberRule}"
        : null;

    // With nothing generated c_Ω is zero and the printed utility is undefined; it is taken as flat.
    private protected override double Weight(PaperScale scale) => scale.SystemCost == 0 ? 0 : Value / scale.SystemCost;
}
