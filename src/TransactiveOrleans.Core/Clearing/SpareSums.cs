namespace TransactiveOrleans.Core.Clearing;

/// <summary>
/// The arrays of responses that a parent has used up, kept by each thread for its next responses.
/// They are a third of what a round would allocate.
/// </summary>
/// <remarks>The shared <c>ArrayPool</c> keeps 32 a core, and a sweep has hundreds under way.</remarks>
internal static class SpareSums
{
    private const int MostKept = 1_024;

    [ThreadStatic]
    private static Stack<double[]>? _spare;

    /// <summary>Holds whatever its last user left in it.</summary>
    public static double[] Take() =>
        _spare is { Count: > 0 } spare ? spare.Pop() : GC.AllocateUninitializedArray<double>(AggregateResponse.Width);

    public static void Give(double[]? sums)
    {
        var spare = _spare ??= [];
        if (sums?.Length == AggregateResponse.Width && spare.Count < MostKept)
        {
            spare.Push(sums);
        }
    }
}
