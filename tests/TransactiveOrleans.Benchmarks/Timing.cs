using System.Diagnostics;

namespace TransactiveOrleans.Benchmarks;

internal static class Timing
{
    /// <summary>Long enough for the runtime to have recompiled the hot code.</summary>
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(8);

    public static async Task<double> Milliseconds(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    public static async Task WarmUp(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(started) < WarmUpTime)
        {
            await work();
        }
    }

    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>Says what is being measured, on standard error so that the tables can be piped.</summary>
    public static void Announce(string part) => Console.Error.WriteLine($"{DateTime.Now:HH:mm:ss} {part}");

    /// <summary>Stops the benchmark: a fast wrong answer is worth nothing.</summary>
    public static void Require(bool holds, string failure)
    {
        if (!holds)
        {
            throw new InvalidOperationException(failure);
        }
    }
}
