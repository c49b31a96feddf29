namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Real numbers, stored row by row. A scalar is one by one.</summary>
internal sealed class Matrix(int rows, int columns, double[] values)
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Values { get; } = values;

    /// <summary>The result of a comparison, which as a subscript picks the places where it is true.</summary>
    public bool IsLogical { get; set; }

    /// <summary>A variable holds it and may change it in place, so another must take a copy.</summary>
    public bool IsHeld { get; set; }

    /// <summary>The line of each row, where it was typed out.</summary>
    public int[]? RowLines { get; set; }

    public int Count => Values.Length;

    public bool IsScalar => Count == 1;

    public string Size => $"{Rows} by {Columns}";

    public ref double this[int row, int column] => ref Values[(row * Columns) + column];

    public static Matrix Scalar(double value) => new(1, 1, [value]);

    /// <summary>By MATLAB's single subscript, which runs down the columns.</summary>
    public ref double At(int index) => ref this[index % Rows, index / Rows];
}

/// <summary>Makes matrices, and refuses a file whose arithmetic would take unreasonable memory or time.</summary>
internal sealed class Allowance
{
    public const int MatrixValues = 50_000_000;

    private long _left = 8L * MatrixValues;

    public Matrix New(long rows, long columns)
    {
        CheckSize(Math.Max(rows, 1) * (double)Math.Max(columns, 1));
        Spend(rows * columns);
        return new Matrix((int)rows, (int)columns, new double[rows * columns]);
    }

    public Matrix New(long rows, long columns, Func<int, int, double> value)
    {
        var matrix = New(rows, columns);
        for (var i = 0; i < matrix.Count; i++)
        {
            matrix.Values[i] = value(i / matrix.Columns, i % matrix.Columns);
        }

        return matrix;
    }

    public void Spend(long steps)
    {
        _left -= steps;
        if (_left < 0)
        {
            throw MatlabException.Fatal("the file's arithmetic passes the limit on work; write the case out as plain numbers with savecase");
        }
    }

    public static void CheckSize(double values)
    {
        if (!(values <= MatrixValues))
        {
            throw MatlabException.Fatal($"a matrix passes the limit of {MatrixValues:N0} values");
        }
    }
}
