namespace TransactiveOrleans.Host.Clustering;

/// <summary>
/// Ends the process with a plain message where Orleans would abort it with a stack trace.
/// A silo that was declared dead can only start afresh.
/// </summary>
internal sealed class Eviction : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        var evicted = exception is null && context?.Contains("dead", StringComparison.OrdinalIgnoreCase) == true;
        Console.Error.WriteLine(evicted
            ? "This silo was evicted: it did not answer for several seconds, so the others took over its markets. Nothing was lost. "
                + "Start it again to rejoin. If it had only just started, check that the silos can reach each other and trust the same authority."
            : $"This silo has to stop. Its markets are safe in storage. {context} {exception}");
        Environment.Exit(1);
    }
}
