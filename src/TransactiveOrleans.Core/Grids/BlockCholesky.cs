using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>Overwrites a positive definite <see cref="BlockMatrix"/> with its Cholesky factor, and solves with that.</summary>
internal sealed class BlockCholesky
{
    /// <summary>Blocks smaller than this are not worth handing to another thread.</summary>
    private const int SharedFrom = 16;

    private readonly BlockMatrix _matrix;
    private readonly EliminationOrder _order;
    private readonly int[][] _rows;
    private readonly int _size;

    /// <summary>By column, the earlier columns that have a block in its row, and that block's place there.</summary>
    private readonly List<(int Column, int Place)>[] _earlier;

    /// <summary>The dense columns in groups. Each needs only the groups before it, so its columns are worked on side by side.</summary>
    private readonly int[][] _denseLevels;

    /// <summary>A part for each column.</summary>
    private readonly double[] _work;

    public BlockCholesky(BlockMatrix matrix)
    {
        (_matrix, _order, _rows, _size) = (matrix, matrix.Order, matrix.Rows, matrix.Size);
        _earlier = [.. _rows.Select(_ => new List<(int, int)>())];
        for (var column = 0; column < _rows.Length; column++)
        {
            for (var place = 1; place < _rows[column].Length; place++)
            {
                _earlier[_rows[column][place]].Add((column, place));
            }
        }

        _denseLevels = DenseLevels();
        _work = new double[_rows.Length * _size];
    }

    /// <summary>
    /// Returns false if the matrix is not positive definite as far as rounding can tell. It must then be filled in again.
    /// </summary>
    public bool Factorise()
    {
        // A dense column makes every column that it adds to dense, so the diagonals can all be done first.
        Array.Clear(_work);
        for (var column = 0; column < _rows.Length; column++)
        {
            SubtractDiagonals(column);
            if (!_order.IsDense[column] && !FinishDiagonal(column))
            {
                return false;
            }
        }

        return Array.TrueForAll(_denseLevels, FinishDense);
    }

    /// <summary>Overwrites a right side, by equation and within one by round, with the solution.</summary>
    public void Solve(double[] vector)
    {
        for (var column = 0; column < _rows.Length; column++)
        {
            vector.AsSpan(_order.Equations[column] * _size, _size).CopyTo(Part(column));
        }

        for (var column = 0; column < _rows.Length; column++)
        {
            SolveForward(column);
        }

        for (var column = _rows.Length - 1; column >= 0; column--)
        {
            SolveBackward(column);
            Part(column).CopyTo(vector.AsSpan(_order.Equations[column] * _size));
        }
    }

    private Span<double> Part(int column) => _work.AsSpan(column * _size, _size);

    private int[][] DenseLevels()
    {
        int[] dense = [.. Enumerable.Range(0, _rows.Length).Where(column => _order.IsDense[column])];
        var levels = new int[_rows.Length];
        foreach (var column in dense)
        {
            foreach (var later in _rows[column].AsSpan(1))
            {
                levels[later] = Math.Max(levels[later], levels[column] + 1);
            }
        }

        return [.. dense.GroupBy(column => levels[column]).OrderBy(level => level.Key).Select(level => level.ToArray())];
    }

    /// <summary>Subtracts from a column what the finished diagonal columns before it add to it.</summary>
    private void SubtractDiagonals(int column)
    {
        foreach (var (earlier, place) in _earlier[column])
        {
            if (!_order.IsDense[earlier])
            {
                var blocks = _matrix.Diagonals(earlier, place);
                DiagonalBlocks.Scatter(_rows[earlier].AsSpan(place), blocks, blocks[.._size], _work);
            }
        }

        _matrix.TakeDiagonals(column, _work);
    }

    /// <summary>Leaves the inverse of the factor's own diagonal in its place, which is what a solve needs.</summary>
    private bool FinishDiagonal(int column)
    {
        var blocks = _matrix.Diagonals(column, 0);
        for (var step = 0; step < _size; step++)
        {
            if (!(blocks[step] > 0))
            {
                return false;
            }

            var inverse = blocks[step] = 1 / Math.Sqrt(blocks[step]);
            for (var i = step + _size; i < blocks.Length; i += _size)
            {
                blocks[i] *= inverse;
            }
        }

        return true;
    }

    private bool FinishDense(int[] level)
    {
        var isDefinite = true;
        Each(level, column =>
        {
            SubtractDense(column, place: 0);
            if (!DenseBlock.Factorise(_matrix.Block(column, 0), _size))
            {
                isDefinite = false;
            }
        });

        (int Column, int Place)[] below =
            [.. from column in level from place in Enumerable.Range(1, _rows[column].Length - 1) select (column, place)];
        Each(isDefinite ? below : [], block =>
        {
            SubtractDense(block.Column, block.Place);
            DenseBlock.DivideByTransposed(_matrix.Block(block.Column, block.Place), _matrix.Block(block.Column, 0), _size);
        });
        return isDefinite;
    }

    /// <summary>Each block is one thread's work, so the bits are the same on any number of cores.</summary>
    private void Each<T>(T[] items, Action<T> work)
    {
        if (items.Length > 1 && _size >= SharedFrom)
        {
            Parallel.ForEach(items, work);
        }
        else
        {
            Array.ForEach(items, work);
        }
    }

    /// <summary>Subtracts from one block what the finished dense columns before it add to it.</summary>
    private void SubtractDense(int column, int place)
    {
        foreach (var (earlier, first) in _earlier[column])
        {
            if (_order.IsDense[earlier] && Array.BinarySearch(_rows[earlier], _rows[column][place]) is >= 0 and var left)
            {
                var block = _matrix.Block(column, place);
                DenseBlock.SubtractProduct(
                    block, _matrix.Block(earlier, left), _matrix.Block(earlier, first), _size, lowerOnly: place == 0);
            }
        }
    }

    private void SolveForward(int column)
    {
        var rows = _rows[column];
        var own = Part(column);
        var factor = _matrix.Block(column, 0);
        if (!_order.IsDense[column])
        {
            Multiply(own, factor);
            DiagonalBlocks.Scatter(rows.AsSpan(1), _matrix.Diagonals(column, 1), own, _work);
            return;
        }

        for (var step = 0; step < _size; step++)
        {
            var known = own[step] /= factor[step * (_size + 1)];
            Vectors.Add(own[(step + 1)..], factor[((step * _size) + step + 1)..], -known);
            for (var place = 1; place < rows.Length; place++)
            {
                Vectors.Add(Part(rows[place]), _matrix.Block(column, place)[(step * _size)..], -known);
            }
        }
    }

    private void SolveBackward(int column)
    {
        var rows = _rows[column];
        var own = Part(column);
        var factor = _matrix.Block(column, 0);
        if (!_order.IsDense[column])
        {
            DiagonalBlocks.Gather(rows.AsSpan(1), _matrix.Diagonals(column, 1), _work, own);
            Multiply(own, factor);
            return;
        }

        for (var step = _size - 1; step >= 0; step--)
        {
            var known = Vectors.Dot(own[(step + 1)..], factor[((step * _size) + step + 1)..]);
            for (var place = 1; place < rows.Length; place++)
            {
                known += Vectors.Dot(Part(rows[place]), _matrix.Block(column, place)[(step * _size)..]);
            }

            own[step] = (own[step] - known) / factor[step * (_size + 1)];
        }
    }

    private static void Multiply(Span<double> values, ReadOnlySpan<double> factors)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] *= factors[i];
        }
    }
}
