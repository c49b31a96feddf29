using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Plans;

/// <summary>One variable's range, cost and scale.</summary>
/// <param name="Size">Half its range, or the traded volume if that is less.</param>
/// <param name="Margin">How far inside its range it starts.</param>
/// <param name="Widening">How far it may pass its range, so that a plan with no slack still has an interior.</param>
internal readonly record struct Box(
    Interval Range, double Linear, double Quadratic, double Size, double Weight, double Margin, double Widening)
{
    /// <summary>It starts as near to this as its margin allows.</summary>
    public double Guess { get; init; }

    public double Start => new Interval(Range.Low + Margin, Range.High - Margin).Clamp(Guess);

    /// <summary>The slack to its lower bound at the start.</summary>
    public double Below => Math.Max(Margin, Start - Range.Low) + Widening;

    public double Above => Math.Max(Margin, Range.High - Start) + Widening;

    public static Box Of(Interval range, PlanScale scale, double linear = 0, double quadratic = 0)
    {
        var size = Math.Min(range.Width / 2, scale.Volume);
        return new Box(range, linear, quadratic, size, Math.Sqrt(size), Margin: size, Widening: 5e-10 * size);
    }
}
