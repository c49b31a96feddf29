using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TransactiveOrleans.Benchmarks.Plans;

/// <summary>
/// The HiGHS that OR-Tools carries, called directly, so that only its solve is timed and it is given quadratic costs too.
/// </summary>
internal static partial class Highs
{
    private const string Library = "libhighs.so.1";
    private const int ByColumn = 1;
    private const int Triangular = 1;
    private const int Minimise = 1;
    private const int Optimal = 7;

    /// <param name="method">"simplex" or "ipm". A quadratic programme gets its active-set method whichever is named.</param>
    public static Solved Solve(PlanProgramme programme, string method, TimeSpan limit)
    {
        var highs = Create();
        try
        {
            SetOption(highs, "output_flag", "false");
            SetOption(highs, "solver", programme.IsQuadratic ? "choose" : method);
            SetOption(highs, "run_crossover", "off");
            SetOption(highs, "time_limit", FormattableString.Invariant($"{limit.TotalSeconds}"));
            Load(highs, programme);

            var started = Stopwatch.GetTimestamp();
            _ = Run(highs);
            var time = Stopwatch.GetElapsedTime(started);
            var values = new double[programme.Columns.Count];
            return new Solved(time, Status(highs) == Optimal && GetSolution(highs, values, null, null, null) == 0 ? values : null);
        }
        finally
        {
            Destroy(highs);
        }
    }

    private static void Load(nint highs, PlanProgramme programme)
    {
        var columns = programme.Columns;
        double[] Each(Func<Column, double> figure) => [.. columns.Select(figure)];
        int[] Starts(Func<Column, int> entries)
        {
            var passed = 0;
            return [.. columns.Select(column => (passed += entries(column)) - entries(column))];
        }

        Term[] terms = [.. columns.SelectMany(column => column.Terms)];
        double[] sides = [.. programme.RightSides];
        var status = PassLinear(
            highs, columns.Count, sides.Length, terms.Length, ByColumn, Minimise, offset: 0,
            Each(column => column.Linear), Each(column => column.Range.Low), Each(column => column.Range.High), sides, sides,
            Starts(column => column.Terms.Length), [.. terms.Select(term => term.Row)], [.. terms.Select(term => term.Coefficient)]);
        Timing.Require(status >= 0, "HiGHS refused the programme.");

        int[] curved = [.. Enumerable.Range(0, columns.Count).Where(place => columns[place].Quadratic != 0)];
        if (curved.Length > 0)
        {
            status = PassQuadratic(
                highs, columns.Count, curved.Length, Triangular,
                Starts(column => column.Quadratic != 0 ? 1 : 0), curved, [.. curved.Select(place => columns[place].Quadratic)]);
            Timing.Require(status >= 0, "HiGHS refused the quadratic costs.");
        }
    }

    private static void SetOption(nint highs, string name, string value) =>
        Timing.Require(SetOptionValue(highs, name, value) == 0, $"HiGHS refused {name} = {value}.");

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    private static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    private static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetOptionValue(nint highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_passLp")]
    private static partial int PassLinear(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset,
        double[] costs, double[] lows, double[] highest, double[] rowLows, double[] rowHighs, int[] starts, int[] places, double[] values);

    [LibraryImport(Library, EntryPoint = "Highs_passHessian")]
    private static partial int PassQuadratic(
        nint highs, int columns, int entries, int format, int[] starts, int[] places, double[] values);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    private static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    private static partial int Status(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    private static partial int GetSolution(nint highs, [Out] double[] values, double[]? duals, double[]? rows, double[]? rowDuals);
}
