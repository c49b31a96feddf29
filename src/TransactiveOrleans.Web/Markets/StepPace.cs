using System.Diagnostics;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Markets;

/// <summary>Learns how many of a market's rounds fit in a short call.</summary>
internal sealed class StepPace
{
    private const double Seconds = 0.5;

    // One quick round proves little about the next thousand.
    private const int MostGrowth = 8;

    /// <summary>How many to ask for next.</summary>
    public int Rounds { get; private set; } = 1;

    public async Task<T> Time<T>(int rounds, Func<Task<T>> step)
    {
        var started = Stopwatch.GetTimestamp();
        var result = await step();
        var growth = Math.Min(MostGrowth, Seconds / Stopwatch.GetElapsedTime(started).TotalSeconds);
        Rounds = (int)Math.Clamp(rounds * growth, 1, Limits.RoundsPerStep);
        return result;
    }
}
