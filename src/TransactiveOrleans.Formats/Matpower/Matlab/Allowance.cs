namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Makes matrices, and refuses a file whose arithmetic would take unreasonable memory or time.</summary>
internal sealed class Allowance(int fileBytes)
{
    public const int MatrixValues = 50_000_000;

    private const long LeastWork = 20_000_000;
    private const long MostWork = 400_000_000;
    private const long WorkPerByte = 16;

    // It grows with the file, so that a few lines can't ask for gigabytes.
    private long _left = Math.Min(LeastWork + (WorkPerByte * fileBytes), MostWork);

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
            throw MatlabException.Fatal(
                "the file's arithmetic passes the limit on work; write the case out as plain numbers with savecase");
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
