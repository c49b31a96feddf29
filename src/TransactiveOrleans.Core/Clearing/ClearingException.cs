namespace TransactiveOrleans.Core.Clearing;

/// <summary>The names of the faults that stop a market. Operators see them, and the manual lists them.</summary>
internal enum Fault
{
    /// <summary>An exception in the mathematics that nobody foresaw.</summary>
    InternalError,
    PriceSearchNotConverged,
    TreeNotBuilt,
    PlanNotConverged,
    PlanTooLarge,
    GridEquationsSingular,
    LoopInfeasible,
}

/// <summary>A round's mathematics has failed. Unlike an outage, it would fail in the same way if it were run again.</summary>
[GenerateSerializer, Alias("transactive.error.clearing")]
internal sealed class ClearingException(Fault fault, string message, Exception? cause = null) : Exception(message, cause)
{
    [Id(0)]
    public Fault Fault { get; } = fault;

    /// <param name="place">Such as "Generator 'diesel'".</param>
    public static ClearingException Unforeseen(string place, Exception cause) => cause as ClearingException ?? new(
        Fault.InternalError,
        $"{place} threw {cause.GetType().Name}: {cause.Message} This is a bug; the server's log has the stack trace.",
        cause);
}
