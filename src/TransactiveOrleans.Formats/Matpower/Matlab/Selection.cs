namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>The part of a matrix that subscripts pick: rows and columns, or by one subscript places counted down the columns.</summary>
internal sealed class Selection
{
    private readonly Matrix _whole;
    private readonly Allowance _allowance;
    private readonly Matrix?[] _subscripts;
    private readonly int[] _rows;
    private readonly int[] _columns;

    /// <param name="subscripts">One or two, each null for a colon.</param>
    public Selection(Matrix whole, Matrix?[] subscripts, Allowance allowance)
    {
        _whole = whole;
        _allowance = allowance;
        _subscripts = subscripts;
        _rows = Places(subscripts[0], IsLinear ? whole.Count : whole.Rows);
        _columns = IsLinear ? [0] : Places(subscripts[1], whole.Columns);
    }

    private bool IsLinear => _subscripts.Length == 1;

    private int RowsReached => _rows.Length == 0 ? 0 : _rows.Max() + 1;

    private int ColumnsReached => _columns.Length == 0 ? 0 : _columns.Max() + 1;

    public Matrix Read()
    {
        CheckInside();
        var part = IsLinear
            ? ReadLinear()
            : _allowance.New(_rows.Length, _columns.Length, (row, column) => _whole[_rows[row], _columns[column]]);
        part.IsLogical = _whole.IsLogical;
        return part;
    }

    /// <summary>Sets the part, and returns the matrix: the same one, or a larger one where the part reaches beyond it.</summary>
    public Matrix Write(Matrix value)
    {
        var count = (long)_rows.Length * _columns.Length;
        var isVector = _rows.Length == 1 || _columns.Length == 1;
        var fits = (value.Rows == _rows.Length && value.Columns == _columns.Length)
            || (value.Count == count && (count == 0 || IsLinear || (isVector && Math.Min(value.Rows, value.Columns) == 1)));
        if (!fits && !value.IsScalar)
        {
            throw new MatlabException($"a {value.Size} matrix does not fit into {_rows.Length} by {_columns.Length} places");
        }

        _allowance.Spend(count);
        var target = Grown();
        for (var i = 0; i < count; i++)
        {
            var (row, column) = (_rows[i % _rows.Length], _columns[i / _rows.Length]);
            (IsLinear ? ref target.At(row) : ref target[row, column]) = value.IsScalar ? value.Values[0] : value.At(i);
        }

        target.IsLogical &= value.IsLogical;
        return target;
    }

    /// <summary>The matrix without these whole rows or columns.</summary>
    public Matrix Remove()
    {
        CheckInside();
        if (IsLinear || (_subscripts[0] is not null && _subscripts[1] is not null))
        {
            throw new MatlabException("only whole rows or columns can be removed");
        }

        int[] rows = [.. Enumerable.Range(0, _whole.Rows).Except(_subscripts[1] is null ? _rows : [])];
        int[] columns = [.. Enumerable.Range(0, _whole.Columns).Except(_subscripts[1] is null ? [] : _columns)];
        return _allowance.New(rows.Length, columns.Length, (row, column) => _whole[rows[row], columns[column]]);
    }

    // Part of a vector lies as the vector does; otherwise as the subscript does.
    private Matrix ReadLinear()
    {
        var subscript = _subscripts[0];
        var isOfVector = !_whole.IsScalar && Math.Min(_whole.Rows, _whole.Columns) == 1;
        var rows = subscript switch
        {
            null => _rows.Length,
            { IsLogical: false, Rows: > 1, Columns: > 1 } => subscript.Rows,
            _ => (isOfVector ? _whole : subscript).Rows == 1 ? 1 : _rows.Length,
        };
        return _allowance.New(rows, rows == 0 ? 1 : _rows.Length / rows, (row, column) => _whole.At(_rows[(column * rows) + row]));
    }

    private Matrix Grown()
    {
        if (IsLinear)
        {
            CheckInside();
            return _whole;
        }

        return RowsReached <= _whole.Rows && ColumnsReached <= _whole.Columns
            ? _whole
            : _allowance.New(
                Math.Max(RowsReached, _whole.Rows),
                Math.Max(ColumnsReached, _whole.Columns),
                (row, column) => row < _whole.Rows && column < _whole.Columns ? _whole[row, column] : 0);
    }

    private void CheckInside()
    {
        if (IsLinear ? RowsReached > _whole.Count : RowsReached > _whole.Rows || ColumnsReached > _whole.Columns)
        {
            throw new MatlabException($"a subscript lies outside the {_whole.Size} matrix");
        }
    }

    private int[] Places(Matrix? subscript, int length)
    {
        _allowance.Spend(subscript?.Count ?? length);
        var all = Enumerable.Range(0, subscript?.Count ?? length);
        return subscript switch
        {
            null => [.. all],
            { IsLogical: true } => [.. all.Where(index => subscript.At(index) != 0)],
            _ => [.. all.Select(index => Place(subscript.At(index)))],
        };
    }

    private static int Place(double subscript) => double.IsInteger(subscript) && subscript is >= 1 and <= Allowance.MatrixValues
        ? (int)subscript - 1
        : throw new MatlabException($"a subscript is {subscript}; give a whole number from 1 to {Allowance.MatrixValues:N0}");
}
