// An agent's rows A·x = b have multipliers y. With M = A·D·Aᵀ, a move Δx is made to keep the rows by
//   Δy = M⁻¹·(b − A·x − A·Δx),     Δx += D·Aᵀ·Δy.
// Its power then follows a change of prices by H = B·D·Bᵀ − G·M⁻¹·Gᵀ, with G = B·D·Aᵀ.
// M is tridiagonal, so H costs T² and everything else T.
using System.Buffers;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Plans;

/// <summary>The rows that tie an agent's rounds together, and their elimination from its step.</summary>
internal sealed class OwnRows
{
    /// <summary>A pivot is kept above this share of its diagonal, below which it is all rounding.</summary>
    private const double LeastPivot = 1e-15;

    private readonly RowTerms[] _terms;
    private readonly double[] _rightSides;

    // Each of these has a spare row at its end, so that a variable's next row is always there.
    private readonly double[] _multipliers;
    private readonly double[] _multiplierMoves;
    private readonly double[] _residuals;
    private readonly double[] _pivots;
    private readonly double[] _below;
    private readonly double[] _solution;

    public OwnRows(RowTerms[] terms, double[] rightSides)
    {
        _terms = terms;
        _rightSides = rightSides;
        _multipliers = new double[Count + 1];
        _multiplierMoves = new double[Count + 1];
        _residuals = new double[Count + 1];
        _pivots = new double[Count + 1];
        _below = new double[Count + 1];
        _solution = new double[Count + 1];
    }

    private int Count => _rightSides.Length;

    /// <summary>Adds Aᵀ·y to what each variable is worth.</summary>
    public void AddWorth(Span<double> worth)
    {
        for (var j = 0; j < _terms.Length; j++)
        {
            worth[j] += Through(_terms[j], _multipliers);
        }
    }

    /// <summary>Factorises M as L·P·Lᵀ at the present point, and returns the most that a row is out by.</summary>
    public double Linearise(BoxedVariables variables)
    {
        Array.Clear(_pivots);
        Array.Clear(_below);
        _rightSides.CopyTo(_residuals, 0);
        Subtract(variables.Values, _residuals);
        for (var j = 0; j < _terms.Length; j++)
        {
            var (row, here, next) = _terms[j];
            _pivots[row] += variables.Spreads[j] * here * here;
            _pivots[row + 1] += variables.Spreads[j] * next * next;
            _below[row] += variables.Spreads[j] * here * next;
        }

        var eliminated = 0.0;
        for (var row = 0; row < Count; row++)
        {
            // A row all of whose variables are fixed holds already.
            var isEmpty = _pivots[row] == 0;
            _residuals[row] = isEmpty ? 0 : _residuals[row];
            _pivots[row] = isEmpty ? 1 : Math.Max(_pivots[row] - eliminated, LeastPivot * _pivots[row]);
            eliminated = _below[row] * _below[row] / _pivots[row];
            _below[row] /= _pivots[row];
        }

        return Vectors.Largest(_residuals);
    }

    /// <summary>Changes the variables' moves so that the rows hold at the end of the step.</summary>
    /// <param name="isAddition">
    /// Whether the moves come on top of a step that makes the rows hold, so that they must leave them as they are.
    /// </param>
    public void Enforce(BoxedVariables variables, bool isAddition = false)
    {
        Vectors.Scale(_solution, _residuals, isAddition ? 0 : 1);
        Subtract(variables.Moves, _solution);
        for (var row = 1; row < Count; row++)
        {
            _solution[row] -= _below[row - 1] * _solution[row - 1];
        }

        for (var row = Count - 1; row >= 0; row--)
        {
            _solution[row] = (_solution[row] / _pivots[row]) - (_below[row] * _solution[row + 1]);
        }

        for (var j = 0; j < _terms.Length; j++)
        {
            variables.Moves[j] += variables.Spreads[j] * Through(_terms[j], _solution);
        }

        Vectors.Add(_multiplierMoves, _solution);
    }

    public void BeginStep() => Array.Clear(_multiplierMoves);

    public void Advance(double length) => Vectors.Add(_multipliers, _multiplierMoves, length);

    /// <summary>Writes the lower triangle of −G·M⁻¹·Gᵀ, row by row.</summary>
    /// <param name="powers">The rows of G: for each step, its powers' terms, each times its sign and spread, added up.</param>
    public void WriteCoupling(ReadOnlySpan<RowTerms> powers, Span<double> triangle)
    {
        var length = powers.Length;
        var buffer = ArrayPool<double>.Shared.Rent((Count + 1) * length);
        Array.Clear(buffer, 0, (Count + 1) * length);
        Span<double> Row(int row) => buffer.AsSpan(row * length, length);

        // M⁻¹·Gᵀ, for all of its columns at once.
        for (var step = 0; step < length; step++)
        {
            Row(powers[step].Row)[step] = powers[step].InRow;
            Row(powers[step].Row + 1)[step] = powers[step].InNextRow;
        }

        for (var row = 1; row < Count; row++)
        {
            Vectors.Add(Row(row), Row(row - 1), -_below[row - 1]);
        }

        for (var row = Count - 1; row >= 0; row--)
        {
            Vectors.Scale(Row(row), Row(row), 1 / _pivots[row]);
            Vectors.Add(Row(row), Row(row + 1), -_below[row]);
        }

        for (var step = 0; step < length; step++)
        {
            var (row, here, next) = powers[step];
            var target = triangle.Slice(step * (step + 1) / 2, step + 1);
            Vectors.Scale(target, Row(row), -here);
            if (next != 0)
            {
                Vectors.Add(target, Row(row + 1), -next);
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    private static double Through(RowTerms terms, double[] byRow) =>
        (terms.InRow * byRow[terms.Row]) + (terms.InNextRow * byRow[terms.Row + 1]);

    private void Subtract(double[] values, double[] byRow)
    {
        for (var j = 0; j < _terms.Length; j++)
        {
            var (row, here, next) = _terms[j];
            byRow[row] -= here * values[j];
            byRow[row + 1] -= next * values[j];
        }
    }
}
