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
