using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>A sparse, symmetric, positive definite matrix of T × T blocks, which it overwrites with its Cholesky factor.</summary>
/// <remarks>Columns are in the order of elimination. All the blocks of one column are dense, or all are only diagonals.</remarks>
internal sealed class BlockCholesky
{
    /// <summary>3 GB.</summary>
    private const long MostValues = 400_000_000;

    private readonly EliminationOrder _order;
    private readonly int _size;
    private readonly int[] _columnOfEquation;

    /// <summary>By column, the rows of its blocks: its own first, then rising.</summary>
    private readonly int[][] _rows;

    /// <summary>By column, the earlier columns that have a block in its row, and that block's place there.</summary>
    private readonly List<(int Column, int Place)>[] _earlier;
    private readonly int[] _starts;
    private readonly double[] _values;

    public BlockCholesky(EliminationOrder order, int size)
    {
        (_order, _size) = (order, size);
        var count = order.Equations.Length;
        _columnOfEquation = new int[count];
        foreach (var (column, equation) in order.Equations.Index())
        {
            _columnOfEquation[equation] = column;
        }

        _rows = [.. order.Later.Select(RowsOf)];
        _earlier = [.. _rows.Select(_ => new List<(int, int)>())];
        _starts = new int[count];
        var values = 0L;
        for (var column = 0; column < count; column++)
        {
            _starts[column] = (int)values;
            values += (long)_rows[column].Length * BlockLength(column);
            for (var place = 1; place < _rows[column].Length; place++)
            {
                _earlier[_rows[column][place]].Add((column, place));
            }
        }

        _values = values <= MostValues ? new double[values] : throw new ClearingException(
            Fault.PlanTooLarge,
            $"Solving for the lines over {size} rounds would take {values * sizeof(double) >> 20:N0} MB, "
            + $"and the limit is {MostValues * sizeof(double) >> 20:N0} MB. Lower horizon.");
    }

    public void Clear() => Array.Clear(_values);

    /// <summary>Where the diagonal of the block of two equations lies, for <see cref="Add"/>.</summary>
    public Diagonal Find(int one, int other)
    {
        var column = Math.Min(_columnOfEquation[one], _columnOfEquation[other]);
        var row = Math.Max(_columnOfEquation[one], _columnOfEquation[other]);
        return new Diagonal(_starts[column] + (Array.BinarySearch(_rows[column], row) * BlockLength(column)), Stride(column));
    }

    public void Add(Diagonal block, int step, double value) => _values[block.Start + (step * block.Stride)] += value;

    /// <summary>Raises a diagonal by a share of itself. A zero, of an equation with no variables, becomes one.</summary>
    public void Raise(Diagonal block, double share)
    {
        for (var step = 0; step < _size; step++)
        {
            ref var value = ref _values[block.Start + (step * block.Stride)];
            value = value == 0 ? 1 : value * (1 + share);
        }
    }

    /// <summary>Adds a lower triangle, given row by row, to a coupled equation's own block.</summary>
    public void AddTriangle(int equation, ReadOnlySpan<double> triangle)
    {
        var block = Block(_columnOfEquation[equation], 0);
        for (int row = 0, next = 0; row < _size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                block[(column * _size) + row] += triangle[next++];
            }
        }
    }

    /// <summary>
    /// Returns false if the matrix is not positive definite as far as rounding can tell. It must then be filled in again.
    /// </summary>
    public bool Factorise()
    {
        var placeOfRow = new int[_rows.Length];
        for (var column = 0; column < _rows.Length; column++)
        {
            for (var place = 0; place < _rows[column].Length; place++)
            {
                placeOfRow[_rows[column][place]] = place;
            }

            foreach (var (earlier, place) in _earlier[column])
            {
                Eliminate(earlier, place, column, placeOfRow);
            }

            if (!(_order.IsDense[column] ? FinishDense(column) : FinishDiagonal(column)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Overwrites a right side, by equation and within one by round, with the solution.</summary>
    public void Solve(double[] vector)
    {
        for (var column = 0; column < _rows.Length; column++)
        {
            SolveForward(column, vector);
        }

        for (var column = _rows.Length - 1; column >= 0; column--)
        {
            SolveBackward(column, vector);
        }
    }

    private int[] RowsOf(int[] later, int column) => [column, .. later.Select(equation => _columnOfEquation[equation]).Order()];

    private int BlockLength(int column) => _order.IsDense[column] ? _size * _size : _size;

    private int Stride(int column) => _order.IsDense[column] ? _size + 1 : 1;

    private Span<double> Block(int column, int place) =>
        _values.AsSpan(_starts[column] + (place * BlockLength(column)), BlockLength(column));

    private Span<double> Part(double[] vector, int column) => vector.AsSpan(_order.Equations[column] * _size, _size);

    /// <summary>
    /// Subtracts from a column what a finished earlier one, which has a block in its row at <paramref name="first"/>, adds to it.
    /// </summary>
    private void Eliminate(int earlier, int first, int column, int[] placeOfRow)
    {
        var rows = _rows[earlier];
        var right = Block(earlier, first);
        if (_order.IsDense[earlier])
        {
            for (var place = first; place < rows.Length; place++)
            {
                DenseBlock.SubtractProduct(
                    Block(column, placeOfRow[rows[place]]), Block(earlier, place), right, _size, lowerOnly: place == first);
            }

            return;
        }

        var (stride, length) = (Stride(column), BlockLength(column));
        for (var place = first; place < rows.Length; place++)
        {
            var (target, left) = (_starts[column] + (placeOfRow[rows[place]] * length), _starts[earlier] + (place * _size));
            for (var step = 0; step < right.Length; step++)
            {
                _values[target + (step * stride)] -= _values[left + step] * right[step];
            }
        }
    }

    private bool FinishDense(int column)
    {
        if (!DenseBlock.Factorise(Block(column, 0), _size))
        {
            return false;
        }

        for (var place = 1; place < _rows[column].Length; place++)
        {
            DenseBlock.DivideByTransposed(Block(column, place), Block(column, 0), _size);
        }

        return true;
    }

    private bool FinishDiagonal(int column)
    {
        var blocks = _values.AsSpan(_starts[column], _rows[column].Length * _size);
        for (var step = 0; step < _size; step++)
        {
            if (!(blocks[step] > 0))
            {
                return false;
            }

            var inverse = 1 / Math.Sqrt(blocks[step]);
            for (var i = step; i < blocks.Length; i += _size)
            {
                blocks[i] *= inverse;
            }
        }

        return true;
    }

    private void SolveForward(int column, double[] vector)
    {
        var own = Part(vector, column);
        var (rows, isDense) = (_rows[column], _order.IsDense[column]);
        for (var step = 0; step < _size; step++)
        {
            var known = own[step] /= Block(column, 0)[step * Stride(column)];
            if (isDense)
            {
                Vectors.Add(own[(step + 1)..], Block(column, 0)[((step * _size) + step + 1)..], -known);
            }

            for (var place = 1; place < rows.Length; place++)
            {
                if (isDense)
                {
                    Vectors.Add(Part(vector, rows[place]), Block(column, place)[(step * _size)..], -known);
                }
                else
                {
                    Part(vector, rows[place])[step] -= Block(column, place)[step] * known;
                }
            }
        }
    }

    private void SolveBackward(int column, double[] vector)
    {
        var own = Part(vector, column);
        var (rows, isDense) = (_rows[column], _order.IsDense[column]);
        for (var step = _size - 1; step >= 0; step--)
        {
            var known = isDense ? DenseBlock.Dot(own[(step + 1)..], Block(column, 0)[((step * _size) + step + 1)..]) : 0;
            for (var place = 1; place < rows.Length; place++)
            {
                var other = Part(vector, rows[place]);
                known += isDense
                    ? DenseBlock.Dot(other, Block(column, place)[(step * _size)..])
                    : other[step] * Block(column, place)[step];
            }

            own[step] = (own[step] - known) / Block(column, 0)[step * Stride(column)];
        }
    }

    public readonly record struct Diagonal(int Start, int Stride);
}
