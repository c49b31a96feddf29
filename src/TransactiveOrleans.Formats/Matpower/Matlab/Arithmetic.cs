namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>The operators and the few functions that case files use. All are pure, and none loops without bound.</summary>
internal sealed class Arithmetic(Allowance allowance)
{
    public const int MostArguments = 3;

    private static readonly Dictionary<string, double> Constants = new()
    {
        ["Inf"] = double.PositiveInfinity,
        ["inf"] = double.PositiveInfinity,
        ["NaN"] = double.NaN,
        ["nan"] = double.NaN,
        ["pi"] = Math.PI,
        ["eps"] = Math.BitIncrement(1.0) - 1,
        ["true"] = 1,
        ["false"] = 0,
    };

    private static readonly Dictionary<string, Func<double, double>> OfEachValue = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        ["round"] = value => Math.Round(value, MidpointRounding.AwayFromZero),
    };

    private static readonly string[] OtherFunctions =
        ["isinf", "isnan", "find", "length", "size", "zeros", "ones", "repmat", "min", "max", "sum"];

    public static bool Knows(string name) =>
        Constants.ContainsKey(name) || OfEachValue.ContainsKey(name) || OtherFunctions.Contains(name);

    public Matrix Apply(string symbol, Matrix a, Matrix b) => symbol switch
    {
        "+" => Each(a, b, (x, y) => x + y),
        "-" => Each(a, b, (x, y) => x - y),
        "*" when !a.IsScalar && !b.IsScalar => Product(a, b),
        "*" or ".*" => Each(a, b, (x, y) => x * y),
        "/" when !b.IsScalar => throw new MatlabException("dividing by a matrix is not evaluated; use ./ to divide value by value"),
        "/" or "./" => Each(a, b, (x, y) => x / y),
        "^" when !a.IsScalar || !b.IsScalar =>
            throw new MatlabException("the power of a matrix is not evaluated; use .^ to raise each value"),
        "^" or ".^" => Each(a, b, Math.Pow),
        "==" => Test(a, b, (x, y) => x == y),
        "~=" or "!=" => Test(a, b, (x, y) => x != y),
        "<" => Test(a, b, (x, y) => x < y),
        "<=" => Test(a, b, (x, y) => x <= y),
        ">" => Test(a, b, (x, y) => x > y),
        ">=" => Test(a, b, (x, y) => x >= y),
        "&" or "&&" => Test(a, b, (x, y) => x != 0 && y != 0),
        "|" or "||" => Test(a, b, (x, y) => x != 0 || y != 0),
        _ => throw new MatlabException($"'{symbol}' is not evaluated"),
    };

    public Matrix Sign(string symbol, Matrix a) => symbol switch
    {
        "-" => Each(a, x => -x),
        "+" => Each(a, x => x),
        _ => Test(a, x => x == 0),
    };

    public Matrix Transpose(Matrix a) => Logical(allowance.New(a.Columns, a.Rows, (row, column) => a[column, row]), a.IsLogical);

    public Matrix Range(Matrix first, Matrix step, Matrix last)
    {
        const double Rounding = 1e-10;
        var (from, by, to) = (One(first), One(step), One(last));
        var count = by == 0 ? 0 : Math.Max(0, Math.Floor(((to - from) / by) + Rounding) + 1);
        Allowance.CheckSize(count);
        return allowance.New(1, (long)count, (_, i) => from + (i * by));
    }

    /// <summary>A function's or a constant's value; null if it does not take these arguments.</summary>
    public Matrix? Call(string name, IReadOnlyList<Matrix> arguments) => (name, arguments) switch
    {
        (_, []) when Constants.TryGetValue(name, out var constant) => Logical(Matrix.Scalar(constant), name is "true" or "false"),
        (_, [var a]) when OfEachValue.TryGetValue(name, out var function) => Each(a, function),
        ("isinf", [var a]) => Test(a, double.IsInfinity),
        ("isnan", [var a]) => Test(a, double.IsNaN),
        ("find", [var a]) => Find(a),
        ("length", [var a]) => Matrix.Scalar(a.Count == 0 ? 0 : Math.Max(a.Rows, a.Columns)),
        ("size", [var a, { Values: [1 or 2] } along]) => Matrix.Scalar(One(along) == 1 ? a.Rows : a.Columns),
        ("zeros" or "ones", [var rows, var columns]) => allowance.New(Whole(rows), Whole(columns), (_, _) => name == "ones" ? 1 : 0),
        ("repmat", [var a, var down, var across]) =>
            allowance.New(a.Rows * Whole(down), a.Columns * Whole(across), (row, column) => a[row % a.Rows, column % a.Columns]),
        ("min", [var a, var b]) => Each(a, b, double.MinNumber),
        ("max", [var a, var b]) => Each(a, b, double.MaxNumber),
        ("min", [var a]) when IsVector(a) => Fold(a, double.MinNumber),
        ("max", [var a]) when IsVector(a) => Fold(a, double.MaxNumber),
        ("sum", [var a]) when IsVector(a) => Fold(a, (x, y) => x + y),
        _ => null,
    };

    private static bool IsVector(Matrix a) => a.Count > 0 && (a.Rows == 1 || a.Columns == 1);

    private static double One(Matrix a) =>
        a.IsScalar ? a.Values[0] : throw new MatlabException($"expected one number and found a {a.Size} matrix");

    private static long Whole(Matrix a) =>
        double.IsInteger(One(a))
            ? (long)Math.Clamp(One(a), 0, int.MaxValue)
            : throw new MatlabException($"a size is {One(a)}; give a whole number");

    private static Matrix Logical(Matrix a, bool isLogical)
    {
        a.IsLogical = isLogical;
        return a;
    }

    private Matrix Each(Matrix a, Func<double, double> function) =>
        allowance.New(a.Rows, a.Columns, (row, column) => function(a[row, column]));

    /// <summary>Value by value. A single row or column stands for as many as the other matrix has.</summary>
    private Matrix Each(Matrix a, Matrix b, Func<double, double, double> function)
    {
        int Both(int x, int y) =>
            x == 1 ? y : y == 1 || y == x ? x : throw new MatlabException($"a {a.Size} and a {b.Size} matrix don't fit together");
        return allowance.New(
            Both(a.Rows, b.Rows),
            Both(a.Columns, b.Columns),
            (row, column) => function(a[row % a.Rows, column % a.Columns], b[row % b.Rows, column % b.Columns]));
    }

    private Matrix Test(Matrix a, Func<double, bool> test) => Logical(Each(a, x => test(x) ? 1 : 0), isLogical: true);

    private Matrix Test(Matrix a, Matrix b, Func<double, double, bool> test) =>
        Logical(Each(a, b, (x, y) => test(x, y) ? 1 : 0), isLogical: true);

    private Matrix Fold(Matrix a, Func<double, double, double> function)
    {
        allowance.Spend(a.Count);
        return Matrix.Scalar(a.Values.Aggregate(function));
    }

    private Matrix Find(Matrix a)
    {
        allowance.Spend(a.Count);
        double[] places = [.. Enumerable.Range(0, a.Count).Where(index => a.At(index) != 0).Select(index => index + 1.0)];
        return a.Rows == 1 ? new Matrix(1, places.Length, places) : new Matrix(places.Length, 1, places);
    }

    private Matrix Product(Matrix a, Matrix b)
    {
        if (a.Columns != b.Rows)
        {
            throw new MatlabException($"a {a.Size} and a {b.Size} matrix can't be multiplied; use .* to multiply value by value");
        }

        allowance.Spend((long)a.Count * b.Columns);
        return allowance.New(a.Rows, b.Columns, (row, column) => Enumerable.Range(0, a.Columns).Sum(i => a[row, i] * b[i, column]));
    }
}
