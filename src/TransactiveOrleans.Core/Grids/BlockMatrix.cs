using System.Runtime.CompilerServices;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>The lower half of a sparse, symmetric matrix of T × T blocks, with room for all that its factorisation fills in.</summary>
/// <remarks>Columns are in the order of elimination. All the blocks of one column are dense, or all are only diagonals.</remarks>
internal sealed class BlockMatrix
{
    /// <summary>3 GB.</summary>
    private const long MostValues = 400_000_000;

    private readonly int _size;
    private readonly int[] _columnOfEquation;
    private readonly int[] _starts;
    private readonly double[] _values;

    public BlockMatrix(EliminationOrder order, int size)
    {
        (Order, _size) = (order, size);
        _columnOfEquation = new int[order.Equations.Length];
        foreach (var (column, equation) in order.Equations.Index())
        {
            _columnOfEquation[equation] = column;
        }

        Rows = [.. order.Later.Select(RowsOf)];
        _starts = new int[Rows.Length];
        var values = 0L;
        for (var column = 0; column < Rows.Length; column++)
        {
            _starts[column] = (int)values;
            values += (long)Rows[column].Length * BlockLength(column);
        }

        _values = values <= MostValues ? new double[values] : throw new ClearingException(
            Fault.PlanTooLarge,
            $"Solving for the lines over {size} rounds would take {values * sizeof(double) >> 20:N0} MB, "
            + $"and the limit is {MostValues * sizeof(double) >> 20:N0} MB. Lower horizon.");
    }

    public EliminationOrder Order { get; }

    /// <summary>T.</summary>
    public int Size => _size;

    /// <summary>By column, the rows of its blocks: its own first, then rising.</summary>
    public int[][] Rows { get; }

    public void Clear() => Array.Clear(_values);

    /// <summary>Where the diagonal of the block of two equations lies, for <see cref="Add"/>.</summary>
    public Diagonal Find(int one, int other)
    {
        var column = Math.Min(_columnOfEquation[one], _columnOfEquation[other]);
        var row = Math.Max(_columnOfEquation[one], _columnOfEquation[other]);
        return new Diagonal(_starts[column] + (Array.BinarySearch(Rows[column], row) * BlockLength(column)), Stride(column));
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

    public Span<double> Block(int column, int place) =>
        _values.AsSpan(_starts[column] + (place * BlockLength(column)), BlockLength(column));

    /// <summary>A diagonal column's blocks from one place on.</summary>
    public Span<double> Diagonals(int column, int first) =>
        _values.AsSpan(_starts[column] + (first * _size), (Rows[column].Length - first) * _size);

    /// <summary>
    /// Moves a vector's parts, one for each row, onto the diagonals of a column's blocks, and leaves zeros in their place.
    /// </summary>
    public void TakeDiagonals(int column, double[] parts)
    {
        var (rows, stride, length) = (Rows[column], Stride(column), BlockLength(column));
        for (var place = 0; place < rows.Length; place++)
        {
            var (target, source) = (_starts[column] + (place * length), rows[place] * _size);
            for (var step = 0; step < _size; step++)
            {
                _values[target + (step * stride)] += parts[source + step];
                parts[source + step] = 0;
            }
        }
    }

    private int[] RowsOf(int[] later, int column)
    {
        int[] rows = [column, .. Array.ConvertAll(later, equation => _columnOfEquation[equation])];
        Array.Sort(rows);
        return rows;
    }

    private int BlockLength(int column) => Order.IsDense[column] ? _size * _size : _size;

    private int Stride(int column) => Order.IsDense[column] ? _size + 1 : 1;

    public readonly record struct Diagonal(int Start, int Stride)
    {
        public Diagonal From(int step) => this with { Start = Start + (step * Stride) };
    }
}
