namespace TransactiveOrleans.Web.Comparisons;

/// <summary>One row of a comparison.</summary>
/// <param name="Name">Its key in the API.</param>
/// <param name="Values">One for each market; null where it has none.</param>
public sealed record ComparedOutcome(string Name, string Label, string Unit, double?[] Values)
{
    /// <summary>What lies beyond this many decimals is rounding.</summary>
    private const int MostDecimals = 6;

    /// <summary>With how many decimals the console and the command line show its values.</summary>
    internal int Decimals() => Array.ConvertAll(Values, value => Math.Round(Math.Abs(value ?? 0), MostDecimals)) switch
    {
        var sizes when sizes.All(double.IsInteger) => 0,
        var sizes when sizes.Max() < 1 => 4,
        _ => 2,
    };
}
