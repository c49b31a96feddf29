// Each variable x lies in a box, with slacks s = x − low and t = high − x, and multipliers z and u of those bounds.
// With gain = worth − linear − quadratic·x, where worth is what a unit of x earns at the present prices, Newton's step
// toward s·z = lowerAim and t·u = upperAim is
//   Δx = D·(gain + lowerAim/s − upperAim/t + Δworth),     D = 1/(quadratic + z/s + u/t)
//   Δz = (lowerAim − z·Δx)/s − z,     Δu = (upperAim + u·Δx)/t − u.
// The aims are in proportion to each variable's weight, so that large and small variables converge together.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Plans;

/// <summary>The interior-point arithmetic of some bounded variables: an agent's own, or the grid's flows.</summary>
internal sealed class BoxedVariables
{
    /// <summary>A value within this share of its size from a bound is put on the bound.</summary>
    private const double Snap = 1e-8;

    /// <summary>An s·z within this factor of its aim is near enough the centre.</summary>
    private const double Band = 10;

    private readonly Box[] _boxes;
    private readonly Point[] _points;
    private readonly double[] _kept;
    private readonly double _damping;

    /// <param name="damping">
    /// Caps D at a variable's size over this share of a typical price, which keeps the equations well conditioned.
    /// </param>
    public BoxedVariables(Box[] boxes, PlanScale scale, double damping)
    {
        _boxes = boxes;
        _damping = damping * scale.Price;
        _points = new Point[boxes.Length];
        _kept = new double[boxes.Length];
        Values = new double[boxes.Length];
        Spreads = new double[boxes.Length];
        Moves = new double[boxes.Length];
        for (var j = 0; j < boxes.Length; j++)
        {
            var box = boxes[j];
            Values[j] = new Interval(box.Range.Low + box.Margin, box.Range.High - box.Margin).Clamp(box.Guess);
            ref var point = ref _points[j];
            point.Below = Math.Max(box.Margin, Values[j] - box.Range.Low) + box.Widening;
            point.Above = Math.Max(box.Margin, box.Range.High - Values[j]) + box.Widening;
            point.Lower = scale.FirstAim * box.Weight / point.Below;
            point.Upper = scale.FirstAim * box.Weight / point.Above;
        }
    }

    public int Count => _boxes.Length;

    /// <summary>x.</summary>
    public double[] Values { get; }

    /// <summary>D: how far each variable moves for a unit change in its worth.</summary>
    public double[] Spreads { get; }

    /// <summary>Δx. The owner completes it with the effect of the price steps.</summary>
    public double[] Moves { get; }

    public double SizeOf(int variable) => _boxes[variable].Size;

    /// <summary>Sets up the predictor's equations at the present point, and says how far that is from the optimum.</summary>
    public Residuals Linearise(ReadOnlySpan<double> worth)
    {
        double gap = 0, weight = 0, dualError = 0, curvature = 0;
        for (var j = 0; j < Count; j++)
        {
            ref readonly var box = ref _boxes[j];
            ref var point = ref _points[j];
            point.Gain = worth[j] - box.Linear - (box.Quadratic * Values[j]);
            point.LowerAim = point.UpperAim = 0;
            Spreads[j] = 1 / (box.Quadratic + (point.Lower / point.Below) + (point.Upper / point.Above) + (_damping / box.Size));

            gap += (point.Below * point.Lower) + (point.Above * point.Upper);
            weight += 2 * box.Weight;
            dualError += Math.Abs(point.Gain + point.Lower - point.Upper) * Math.Max(box.Size, Math.Abs(box.Guess - Values[j]));
            curvature += box.Quadratic;
        }

        return new Residuals { Gap = gap, Weight = weight, DualError = dualError, IsCurved = curvature > 0 };
    }

    /// <summary>Sets <see cref="Moves"/> to what they would be if no price or multiplier of a row changed.</summary>
    public void MoveAtPresentPrices()
    {
        for (var j = 0; j < Count; j++)
        {
            ref readonly var point = ref _points[j];
            Moves[j] = Spreads[j] * (point.Gain + (point.LowerAim / point.Below) - (point.UpperAim / point.Above));
        }
    }

    /// <summary>Sets <see cref="Moves"/> to the part that each unit of <see cref="Centre"/> would add, at the present prices.</summary>
    public void MoveTowardCentre()
    {
        for (var j = 0; j < Count; j++)
        {
            Moves[j] = Spreads[j] * _boxes[j].Weight * ((1 / _points[j].Below) - (1 / _points[j].Above));
        }
    }

    /// <summary>How far the step may go, and what it would do to the gap.</summary>
    public StepLimits Measure()
    {
        double primal = 0, dual = 0, byPrimal = 0, byDual = 0, byBoth = 0;
        for (var j = 0; j < Count; j++)
        {
            ref readonly var point = ref _points[j];
            var move = Moves[j];
            var (lower, upper) = point.DualMoves(move);
            primal = Math.Max(primal, move < 0 ? -move / point.Below : move / point.Above);
            dual = Math.Max(dual, Math.Max(-lower / point.Lower, -upper / point.Upper));
            byPrimal += move * (point.Lower - point.Upper);
            byDual += (point.Below * lower) + (point.Above * upper);
            byBoth += move * (lower - upper);
        }

        return new StepLimits(primal, dual, byPrimal, byDual, byBoth);
    }

    /// <summary>Takes the present step as the predictor, and aims to cancel the products that Newton's step left out.</summary>
    public void AimPastPredictor()
    {
        for (var j = 0; j < Count; j++)
        {
            ref var point = ref _points[j];
            var (lower, upper) = point.DualMoves(Moves[j]);
            point.LowerAim = -Moves[j] * lower;
            point.UpperAim = Moves[j] * upper;
        }
    }

    /// <summary>Raises every aim by so much for each unit of weight.</summary>
    public void Centre(double aim)
    {
        for (var j = 0; j < Count; j++)
        {
            _points[j].LowerAim += aim * _boxes[j].Weight;
            _points[j].UpperAim += aim * _boxes[j].Weight;
        }
    }

    /// <summary>
    /// Gondzio's corrector: looks at where a longer step would end, and shifts the aims of the bounds whose s·z would be far from the
    /// others' there, since those are what cut the step short.
    /// </summary>
    public void Recentre(StepLength trial, double aim)
    {
        for (var j = 0; j < Count; j++)
        {
            ref var point = ref _points[j];
            var (move, wanted) = (trial.Primal * Moves[j], aim * _boxes[j].Weight);
            var (lower, upper) = point.DualMoves(Moves[j]);
            point.LowerShift = Shift((point.Below + move) * (point.Lower + (trial.Dual * lower)), wanted);
            point.UpperShift = Shift((point.Above - move) * (point.Upper + (trial.Dual * upper)), wanted);
            point.LowerAim += point.LowerShift;
            point.UpperAim += point.UpperShift;
        }

        static double Shift(double product, double wanted) =>
            Math.Max(Math.Clamp(product, wanted / Band, wanted * Band) - product, -wanted * Band);
    }

    /// <summary>Takes back the last <see cref="Recentre"/>.</summary>
    public void UndoRecentre()
    {
        foreach (ref var point in _points.AsSpan())
        {
            point.LowerAim -= point.LowerShift;
            point.UpperAim -= point.UpperShift;
        }
    }

    public void Advance(StepLength length)
    {
        for (var j = 0; j < Count; j++)
        {
            ref var point = ref _points[j];
            var (lower, upper) = point.DualMoves(Moves[j]);
            point.Lower += length.Dual * lower;
            point.Upper += length.Dual * upper;
            point.Below += length.Primal * Moves[j];
            point.Above -= length.Primal * Moves[j];
        }

        Vectors.Add(Values, Moves, length.Primal);
    }

    /// <summary>Remembers the present values as the best so far.</summary>
    public void Keep() => Values.CopyTo(_kept, 0);

    /// <summary>The present values or the kept ones, inside their true ranges.</summary>
    public double[] Finish(bool fromKept)
    {
        var values = fromKept ? _kept : Values;
        for (var j = 0; j < Count; j++)
        {
            var (range, snap) = (_boxes[j].Range, Snap * _boxes[j].Size);
            values[j] = values[j] < range.Low + snap ? range.Low : values[j] > range.High - snap ? range.High : values[j];
        }

        return values;
    }

    /// <summary>The slacks are kept beside x, since near a bound they have digits that x has lost.</summary>
    private struct Point
    {
        public double Below;
        public double Above;
        public double Lower;
        public double Upper;
        public double Gain;
        public double LowerAim;
        public double UpperAim;
        public double LowerShift;
        public double UpperShift;

        public readonly (double Lower, double Upper) DualMoves(double move) =>
            (((LowerAim - (Lower * move)) / Below) - Lower, ((UpperAim + (Upper * move)) / Above) - Upper);
    }
}

/// <summary>One variable's range, cost and scale.</summary>
/// <param name="Size">Half its range, or the traded volume if that is less.</param>
/// <param name="Margin">How far inside its range it starts.</param>
/// <param name="Widening">How far it may pass its range, so that a plan with no slack still has an interior.</param>
internal readonly record struct Box(
    Interval Range, double Linear, double Quadratic, double Size, double Weight, double Margin, double Widening)
{
    /// <summary>It starts as near to this as its margin allows.</summary>
    public double Guess { get; init; }

    public static Box Of(Interval range, PlanScale scale, double linear = 0, double quadratic = 0)
    {
        var size = Math.Min(range.Width / 2, scale.Volume);
        return new Box(range, linear, quadratic, size, Math.Sqrt(size), Margin: size, Widening: 5e-10 * size);
    }
}
