// Each variable x lies in a box, with slacks s = x − low and t = high − x, and multipliers z and u of those bounds.
// With gain = worth − linear − quadratic·x, where worth is what a unit of x earns at the present prices, Newton's step
// toward s·z = lowerAim and t·u = upperAim is
//   Δx = D·(gain + lowerAim/s − upperAim/t + Δworth),     D = 1/(quadratic + z/s + u/t)
//   Δz = (lowerAim − z·Δx)/s − z,     Δu = (upperAim + u·Δx)/t − u.
// The aims are in proportion to each variable's weight, so that large and small variables converge together.
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace TransactiveOrleans.Core.Plans;

/// <summary>The interior-point arithmetic of some bounded variables: an agent's own, or the grid's flows.</summary>
/// <remarks>They are worked on four at a time. The last four are filled up with variables of no size, which never move.</remarks>
internal sealed class BoxedVariables
{
    /// <summary>A value within this share of its size from a bound is put on the bound.</summary>
    private const double Snap = 1e-8;

    /// <summary>An s·z within this factor of its aim is near enough the centre.</summary>
    private const double Band = 10;

    /// <summary>Keeps a filler's multiplier of zero from being divided by.</summary>
    private const double Tiny = 1e-300;

    private readonly Interval[] _ranges;
    private readonly Cost[] _costs;
    private readonly Point[] _points;
    private readonly (Four Lower, Four Upper)[] _shifts;
    private readonly double[] _kept;
    private readonly double _damping;
    private readonly bool _isCurved;

    /// <param name="damping">
    /// Caps D at a variable's size over this share of a typical price, which keeps the equations well conditioned.
    /// </param>
    public BoxedVariables(ReadOnlySpan<Box> boxes, PlanScale scale, double damping)
    {
        var fours = (boxes.Length + Vectors.Lanes - 1) / Vectors.Lanes;
        _damping = damping * scale.Price;
        _ranges = new Interval[boxes.Length];
        _costs = new Cost[fours];
        _points = new Point[fours];
        _shifts = new (Four, Four)[fours];
        _kept = new double[fours * Vectors.Lanes];
        Values = new double[_kept.Length];
        Spreads = new double[_kept.Length];
        Moves = new double[_kept.Length];
        for (var j = 0; j < _kept.Length; j++)
        {
            Place(j, j < boxes.Length ? boxes[j] : new Box { Widening = 1 }, scale.FirstAim);
        }

        for (var j = 0; j < boxes.Length; j++)
        {
            _ranges[j] = boxes[j].Range;
            _isCurved |= boxes[j].Quadratic > 0;
        }
    }

    public int Count => _ranges.Length;

    /// <summary>x.</summary>
    public double[] Values { get; }

    /// <summary>D: how far each variable moves for a unit change in its worth.</summary>
    public double[] Spreads { get; }

    /// <summary>Δx. The owner completes it with the effect of the price steps.</summary>
    public double[] Moves { get; }

    public double SizeOf(int variable) => _costs[variable / Vectors.Lanes].Size[variable % Vectors.Lanes];

    /// <summary>Sets up the predictor's equations at the present point, and says how far that is from the optimum.</summary>
    /// <remarks>The owner first writes into <see cref="Moves"/> what each variable is worth.</remarks>
    public Residuals Linearise()
    {
        var worth = Fours(Moves);
        var values = Fours(Values);
        var spreads = Fours(Spreads);
        Four gap = default, weight = default, dualError = default;
        for (var j = 0; j < _points.Length; j++)
        {
            ref readonly var cost = ref _costs[j];
            ref var point = ref _points[j];
            point.Gain = worth[j] - cost.Linear - (cost.Quadratic * values[j]);
            point.LowerAim = point.UpperAim = default;
            var stiffness = cost.Quadratic + (point.Lower / point.Below) + (point.Upper / point.Above);
            spreads[j] = cost.Size / ((stiffness * cost.Size) + Vector256.Create(_damping));

            gap += (point.Below * point.Lower) + (point.Above * point.Upper);
            weight += point.Weight;
            var reach = Vector256.MaxNative(cost.Size, Vector256.Abs(cost.Guess - values[j]));
            dualError += Vector256.Abs(point.Gain + point.Lower - point.Upper) * reach;
        }

        return new Residuals
        {
            Gap = Vectors.Total(gap),
            Weight = 2 * Vectors.Total(weight),
            DualError = Vectors.Total(dualError),
            IsCurved = _isCurved,
        };
    }

    /// <summary>Sets <see cref="Moves"/> to what they would be if no price or multiplier of a row changed.</summary>
    public void MoveAtPresentPrices()
    {
        var moves = Fours(Moves);
        var spreads = Fours(Spreads);
        for (var j = 0; j < _points.Length; j++)
        {
            ref readonly var point = ref _points[j];
            moves[j] = spreads[j] * (point.Gain + (point.LowerAim / point.Below) - (point.UpperAim / point.Above));
        }
    }

    /// <summary>Sets <see cref="Moves"/> to the part that each unit of <see cref="Centre"/> would add, at the present prices.</summary>
    public void MoveTowardCentre()
    {
        var moves = Fours(Moves);
        var spreads = Fours(Spreads);
        for (var j = 0; j < _points.Length; j++)
        {
            ref readonly var point = ref _points[j];
            moves[j] = spreads[j] * point.Weight * ((point.Above - point.Below) / (point.Below * point.Above));
        }
    }

    /// <summary>How far the step may go, and what it would do to the gap.</summary>
    public StepLimits Measure()
    {
        var moves = Fours(Moves);
        Four primal = default, dual = default, byPrimal = default, byDual = default, byBoth = default;
        var tiny = Vector256.Create(Tiny);
        for (var j = 0; j < _points.Length; j++)
        {
            ref readonly var point = ref _points[j];
            var move = moves[j];
            var (lower, upper) = (point.LowerMove(move), point.UpperMove(move));
            var slack = Vector256.ConditionalSelect(Vector256.LessThan(move, default), point.Below, point.Above);
            primal = Vector256.MaxNative(primal, Vector256.Abs(move) / slack);
            dual = Vector256.MaxNative(dual, Vector256.MaxNative(-lower / (point.Lower + tiny), -upper / (point.Upper + tiny)));
            byPrimal += move * (point.Lower - point.Upper);
            byDual += (point.Below * lower) + (point.Above * upper);
            byBoth += move * (lower - upper);
        }

        // A limit of −0 would make the longest step negative.
        var (mostPrimal, mostDual) = (Vectors.Greatest(primal), Math.Abs(Vectors.Greatest(dual)));
        return new StepLimits(mostPrimal, mostDual, Vectors.Total(byPrimal), Vectors.Total(byDual), Vectors.Total(byBoth));
    }

    /// <summary>Takes the present step as the predictor, and aims to cancel the products that Newton's step left out.</summary>
    public void AimPastPredictor()
    {
        var moves = Fours(Moves);
        for (var j = 0; j < _points.Length; j++)
        {
            ref var point = ref _points[j];
            point.LowerAim = -moves[j] * point.LowerMove(moves[j]);
            point.UpperAim = moves[j] * point.UpperMove(moves[j]);
        }
    }

    /// <summary>Raises every aim by so much for each unit of weight.</summary>
    public void Centre(double aim)
    {
        foreach (ref var point in _points.AsSpan())
        {
            point.LowerAim += aim * point.Weight;
            point.UpperAim += aim * point.Weight;
        }
    }

    /// <summary>
    /// Gondzio's corrector: looks at where a longer step would end, and shifts the aims of the bounds whose s·z would be far from the
    /// others' there, since those are what cut the step short.
    /// </summary>
    public void Recentre(StepLength trial, double aim)
    {
        var moves = Fours(Moves);
        for (var j = 0; j < _points.Length; j++)
        {
            ref var point = ref _points[j];
            var (move, wanted) = (trial.Primal * moves[j], aim * point.Weight);
            var lower = Shift((point.Below + move) * (point.Lower + (trial.Dual * point.LowerMove(moves[j]))), wanted);
            var upper = Shift((point.Above - move) * (point.Upper + (trial.Dual * point.UpperMove(moves[j]))), wanted);
            _shifts[j] = (lower, upper);
            point.LowerAim += lower;
            point.UpperAim += upper;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Four Shift(Four product, Four wanted) =>
            Vector256.MaxNative(Vector256.ClampNative(product, wanted * (1 / Band), wanted * Band) - product, wanted * -Band);
    }

    /// <summary>Takes back the last <see cref="Recentre"/>.</summary>
    public void UndoRecentre()
    {
        for (var j = 0; j < _points.Length; j++)
        {
            _points[j].LowerAim -= _shifts[j].Lower;
            _points[j].UpperAim -= _shifts[j].Upper;
        }
    }

    public void Advance(StepLength length)
    {
        var moves = Fours(Moves);
        for (var j = 0; j < _points.Length; j++)
        {
            ref var point = ref _points[j];
            point.Lower += length.Dual * point.LowerMove(moves[j]);
            point.Upper += length.Dual * point.UpperMove(moves[j]);
            point.Below += length.Primal * moves[j];
            point.Above -= length.Primal * moves[j];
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
            var (range, snap) = (_ranges[j], Snap * SizeOf(j));
            values[j] = values[j] < range.Low + snap ? range.Low : values[j] > range.High - snap ? range.High : values[j];
        }

        return values;
    }

    private static Span<Four> Fours(double[] values) => MemoryMarshal.Cast<double, Four>(values.AsSpan());

    /// <summary>Puts one variable at its start.</summary>
    private void Place(int variable, in Box box, double firstAim)
    {
        var (four, lane) = Math.DivRem(variable, Vectors.Lanes);
        ref var cost = ref _costs[four];
        ref var point = ref _points[four];
        var (below, above) = (box.Below, box.Above);
        Values[variable] = box.Start;
        Set(ref cost.Linear, lane, box.Linear);
        Set(ref cost.Quadratic, lane, box.Quadratic);
        Set(ref cost.Size, lane, box.Size);
        Set(ref cost.Guess, lane, box.Guess);
        Set(ref point.Weight, lane, box.Weight);
        Set(ref point.Below, lane, below);
        Set(ref point.Above, lane, above);
        Set(ref point.Lower, lane, firstAim * box.Weight / below);
        Set(ref point.Upper, lane, firstAim * box.Weight / above);

        static void Set(ref Four four, int lane, double value) =>
            MemoryMarshal.Cast<Four, double>(new Span<Four>(ref four))[lane] = value;
    }

    private struct Cost
    {
        public Four Linear;
        public Four Quadratic;
        public Four Size;
        public Four Guess;
    }

    /// <summary>The slacks are kept beside x, since near a bound they have digits that x has lost.</summary>
    private struct Point
    {
        public Four Below;
        public Four Above;
        public Four Lower;
        public Four Upper;
        public Four Gain;
        public Four LowerAim;
        public Four UpperAim;
        public Four Weight;

        /// <summary>Δz.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Four LowerMove(Four move) => ((LowerAim - (Lower * move)) / Below) - Lower;

        /// <summary>Δu.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Four UpperMove(Four move) => ((UpperAim + (Upper * move)) / Above) - Upper;
    }
}
