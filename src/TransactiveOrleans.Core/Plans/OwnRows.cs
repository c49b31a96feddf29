// An agent's rows A·x = b have multipliers y. With M = A·D·Aᵀ, a move Δx is made to keep the rows by
//   Δy = M⁻¹·(b − A·x − A·Δx),     Δx += D·Aᵀ·Δy.
// Its power then follows a change of prices by H = B·D·Bᵀ − G·M⁻¹·Gᵀ, with G = B·D·Aᵀ.
// M is tridiagonal, and is factorised as L·P·Lᵀ with l below L's diagonal. So H costs T² and everything else T.
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Plans;

/// <summary>The rows that tie an agent's rounds together, and their elimination from its step.</summary>
internal sealed class OwnRows
{
    /// <summary>A pivot is kept above this share of its diagonal, below which it is all rounding.</summary>
    private const double LeastPivot = 1e-15;

    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Limits.Horizon)];

    private readonly Run[] _runs;
    private readonly double[] _rightSides;

    // Each of these has a spare row at its end, so that a variable's next row is always there.
    private readonly double[] _multipliers;
    private readonly double[] _multiplierMoves;
    private readonly double[] _residuals;
    private readonly double[] _inversePivots;
    private readonly double[] _below;

    public OwnRows(Run[] runs, double[] rightSides)
    {
        _runs = Array.FindAll(runs, run => run.Terms.InRow != 0 || run.Terms.InNextRow != 0);
        _rightSides = rightSides;
        _multipliers = new double[Count + 1];
        _multiplierMoves = new double[Count + 1];
        _residuals = new double[Count + 1];
        _inversePivots = new double[Count + 1];
        _below = new double[Count + 1];
    }

    private int Count => _rightSides.Length;

    /// <summary>Adds Aᵀ·y to what each variable is worth.</summary>
    public void AddWorth(double[] worth)
    {
        foreach (ref readonly var run in _runs.AsSpan())
        {
            run.AddFromRows(worth, _multipliers, run.Terms.InRow, Ones);
            run.AddFromRows(worth, _multipliers.AsSpan(1), run.Terms.InNextRow, Ones);
        }
    }

    /// <summary>Factorises M at the present point, and returns the most that a row is out by.</summary>
    public double Linearise(BoxedVariables variables)
    {
        Span<double> diagonal = stackalloc double[Count + 1];
        Array.Clear(_below);
        _rightSides.CopyTo(_residuals, 0);
        Subtract(variables.Values, _residuals);
        foreach (ref readonly var run in _runs.AsSpan())
        {
            var (_, here, next) = run.Terms;
            run.AddToRows(diagonal, variables.Spreads, here * here);
            run.AddToRows(diagonal[1..], variables.Spreads, next * next);
            run.AddToRows(_below, variables.Spreads, here * next);
        }

        var eliminated = 0.0;
        for (var row = 0; row < Count; row++)
        {
            // A row all of whose variables are fixed holds already.
            var isEmpty = diagonal[row] == 0;
            var (below, pivot) = (_below[row], isEmpty ? 1 : double.MaxNative(diagonal[row] - eliminated, LeastPivot * diagonal[row]));
            eliminated = below * below / pivot;
            _residuals[row] = isEmpty ? 0 : _residuals[row];
            _inversePivots[row] = 1 / pivot;
            _below[row] = below / pivot;
        }

        return Vectors.Largest(_residuals);
    }

    /// <summary>Changes the variables' moves so that the rows hold at the end of the step.</summary>
    /// <param name="isAddition">
    /// Whether the moves come on top of a step that makes the rows hold, so that they must leave them as they are.
    /// </param>
    public void Enforce(BoxedVariables variables, bool isAddition = false)
    {
        Span<double> solution = stackalloc double[Count + 1];
        if (!isAddition)
        {
            _residuals.CopyTo(solution);
        }

        Subtract(variables.Moves, solution);
        Solve(solution[..Count]);
        foreach (ref readonly var run in _runs.AsSpan())
        {
            run.AddFromRows(variables.Moves, solution, run.Terms.InRow, run.In(variables.Spreads));
            run.AddFromRows(variables.Moves, solution[1..], run.Terms.InNextRow, run.In(variables.Spreads));
        }

        Vectors.Add(_multiplierMoves, solution);
    }

    public void BeginStep() => Array.Clear(_multiplierMoves);

    public void Advance(double length) => Vectors.Add(_multipliers, _multiplierMoves, length);

    /// <summary>Writes the lower triangle of −G·M⁻¹·Gᵀ, column by column.</summary>
    /// <remarks>
    /// It goes from the last round to the first, and keeps one row of M⁻¹·Gᵀ. For the later rounds, each row of that is the row after
    /// it times −l, so no system is solved.
    /// </remarks>
    public void WriteCoupling(double[] spreads, int length, Span<double> triangle)
    {
        Span<RowTerms> powers = stackalloc RowTerms[length];
        AddPowerTerms(spreads, powers);

        // For the row that has been reached: its coefficients in G, the next row of M⁻¹·Gᵀ, and M⁻¹'s diagonal in that next row.
        Span<double> inRow = stackalloc double[length];
        Span<double> next = stackalloc double[length];
        var (row, inverse, sharingUntil) = (Count - 1, 0.0, length);
        for (var step = length - 1; step >= 0; step--)
        {
            var terms = powers[step];
            var column = triangle.Slice(triangle.Length - ((length - step) * (length - step + 1) / 2), length - step);
            if (terms is { InRow: 0, InNextRow: 0 })
            {
                column.Clear();
                continue;
            }

            for (; row > terms.Row; row--)
            {
                Vectors.Scale(next[(step + 1)..], next[(step + 1)..], -_below[row]);
                Vectors.Add(next[(step + 1)..sharingUntil], inRow[(step + 1)..], _inversePivots[row]);
                (inverse, sharingUntil) = (_inversePivots[row] + (_below[row] * _below[row] * inverse), step + 1);
            }

            var passedOn = terms.InNextRow - (_below[row] * terms.InRow);
            (inRow[step], next[step]) = (terms.InRow, passedOn * inverse);
            Vectors.Scale(column, next[step..], -passedOn);
            Vectors.Add(column[..(sharingUntil - step)], inRow[step..], -terms.InRow * _inversePivots[row]);
        }
    }

    /// <summary>The rows of G. All the powers of one step stand in the same rows.</summary>
    private void AddPowerTerms(double[] spreads, Span<RowTerms> powers)
    {
        foreach (ref readonly var run in _runs.AsSpan())
        {
            for (var i = 0; i < run.Count && run.Sign != 0; i++)
            {
                ref var sum = ref powers[run.Step + i];
                var factor = run.Sign * spreads[run.First + i];
                sum = new RowTerms(
                    run.RowOf(i), sum.InRow + (factor * run.Terms.InRow), sum.InNextRow + (factor * run.Terms.InNextRow));
            }
        }
    }

    /// <summary>Overwrites a right side with M⁻¹ times it.</summary>
    private void Solve(Span<double> vector)
    {
        var below = _below.AsSpan(0, vector.Length);
        var inversePivots = _inversePivots.AsSpan(0, vector.Length);
        var carried = 0.0;
        for (var row = 0; row < vector.Length; row++)
        {
            var value = vector[row] - carried;
            vector[row] = value * inversePivots[row];
            carried = below[row] * value;
        }

        carried = 0;
        for (var row = vector.Length - 1; row >= 0; row--)
        {
            carried = vector[row] -= below[row] * carried;
        }
    }

    private void Subtract(double[] values, Span<double> byRow)
    {
        foreach (ref readonly var run in _runs.AsSpan())
        {
            run.AddToRows(byRow, values, -run.Terms.InRow);
            run.AddToRows(byRow[1..], values, -run.Terms.InNextRow);
        }
    }
}
