using System.Runtime.CompilerServices;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>A sparse, symmetric, positive definite matrix of T × T blocks, which it overwrites with its Cholesky factor.</summary>
/// <remarks>Columns are in the order of elimination. All the blocks of one column are dense, or all are only diagonals.</remarks>
internal sealed class BlockCholesky
{
    /// <summary>3 GB.</summary>
    private const long MostValues = 400_000_000;

    /// <summary>Blocks smaller than this are not worth handing to another thread.</summary>
    private const int SharedFrom = 16;

    private readonly EliminationOrder _order;
    private readonly int _size;
    private readonly int[] _columnOfEquation;

    /// <summary>By column, the rows of its blocks: its own first, then rising.</summary>
    private readonly int[][] _rows;

    /// <summary>By column, the earlier columns that have a block in its row, and that block's place there.</summary>
    private readonly List<(int Column, int Place)>[] _earlier;
    private readonly int[] _starts;
    private readonly double[] _values;

    /// <summary>The dense columns in groups. Each needs only the groups before it, so a group's columns are worked on side by side.</summary>
    private readonly int[][] _denseLevels;

    /// <summary>A part for each column.</summary>
    private readonly double[] _work;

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

        _denseLevels = DenseLevels();
        _work = new double[count * size];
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Diagonal block, ReadOnlySpan<double> values, double factor)
    {
        for (var step = 0; step < values.Length; step++)
        {
            _values[block.Start + (step * block.Stride)] += factor * values[step];
        }
    }

    /// <summary>Raises a diagonal by a share of itself. A zero, of an equation with no variables, becomes one.</summary>
    public void Raise(Diagonal block, double share)
    {
        for (var step = 0; step < _size; step++)
        {
            ref var value = ref _values[block.Start + (step * block.Stride)];
            value = value == 0 ? 1 : value * (1 + share);
        }
    }

    /// <summary>Adds a lower triangle, given column by column, to a coupled equation's own block.</summary>
    public void AddTriangle(int equation, ReadOnlySpan<double> triangle)
    {
        var block = Block(_columnOfEquation[equation], 0);
        for (var column = 0; column < _size; column++)
        {
            Vectors.Add(block.Slice(column * (_size + 1), _size - column), triangle);
            triangle = triangle[(_size - column)..];
        }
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

    private int[] RowsOf(int[] later, int column)
    {
        int[] rows = [column, .. Array.ConvertAll(later, equation => _columnOfEquation[equation])];
        Array.Sort(rows);
        return rows;
    }

    private int BlockLength(int column) => _order.IsDense[column] ? _size * _size : _size;

    private int Stride(int column) => _order.IsDense[column] ? _size + 1 : 1;

    private Span<double> Block(int column, int place) =>
        _values.AsSpan(_starts[column] + (place * BlockLength(column)), BlockLength(column));

    private Span<double> Part(int column) => _work.AsSpan(column * _size, _size);

    /// <summary>A diagonal column's blocks from one place on.</summary>
    private Span<double> Diagonals(int column, int first) =>
        _values.AsSpan(_starts[column] + (first * _size), (_rows[column].Length - first) * _size);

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
                var blocks = Diagonals(earlier, place);
                DiagonalBlocks.Scatter(_rows[earlier].AsSpan(place), blocks, blocks[.._size], _work);
            }
        }

        var (rows, stride, length) = (_rows[column], Stride(column), BlockLength(column));
        for (var place = 0; place < rows.Length; place++)
        {
            var (target, source) = (_starts[column] + (place * length), rows[place] * _size);
            for (var step = 0; step < _size; step++)
            {
                _values[target + (step * stride)] += _work[source + step];
                _work[source + step] = 0;
            }
        }
    }

    /// <summary>Leaves the inverse of the factor's own diagonal in its place, which is what a solve needs.</summary>
    private bool FinishDiagonal(int column)
    {
        var blocks = Diagonals(column, 0);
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
            if (!DenseBlock.Factorise(Block(column, 0), _size))
            {
                isDefinite = false;
            }
        });

        (int Column, int Place)[] below = [.. level.SelectMany(column => Enumerable.Range(1, _rows[column].Length - 1).Select(place => (column, place)))];
        Each(isDefinite ? below : [], block =>
        {
            SubtractDense(block.Column, block.Place);
            DenseBlock.DivideByTransposed(Block(block.Column, block.Place), Block(block.Column, 0), _size);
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
                DenseBlock.SubtractProduct(Block(column, place), Block(earlier, left), Block(earlier, first), _size, lowerOnly: place == 0);
            }
        }
    }

    private void SolveForward(int column)
    {
        var rows = _rows[column];
        var own = Part(column);
        var factor = Block(column, 0);
        if (!_order.IsDense[column])
        {
            Multiply(own, factor);
            DiagonalBlocks.Scatter(rows.AsSpan(1), Diagonals(column, 1), own, _work);
            return;
        }

        for (var step = 0; step < _size; step++)
        {
            var known = own[step] /= factor[step * (_size + 1)];
            Vectors.Add(own[(step + 1)..], factor[((step * _size) + step + 1)..], -known);
            for (var place = 1; place < rows.Length; place++)
            {
                Vectors.Add(Part(rows[place]), Block(column, place)[(step * _size)..], -known);
            }
        }
    }

    private void SolveBackward(int column)
    {
        var rows = _rows[column];
        var own = Part(column);
        var factor = Block(column, 0);
        if (!_order.IsDense[column])
        {
            DiagonalBlocks.Gather(rows.AsSpan(1), Diagonals(column, 1), _work, own);
            Multiply(own, factor);
            return;
        }

        for (var step = _size - 1; step >= 0; step--)
        {
            var known = Vectors.Dot(own[(step + 1)..], factor[((step * _size) + step + 1)..]);
            for (var place = 1; place < rows.Length; place++)
            {
                known += Vectors.Dot(Part(rows[place]), Block(column, place)[(step * _size)..]);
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

    public readonly record struct Diagonal(int Start, int Stride)
    {
        public Diagonal From(int step) => this with { Start = Start + (step * Stride) };
    }
}
