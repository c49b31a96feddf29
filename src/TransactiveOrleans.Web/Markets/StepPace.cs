using System.Diagnostics;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Markets;

/// <summary>Learns how many of a market's rounds fit in a short call.</summary>
internal sealed class StepPace
{
    private const double Seconds = 0.5;

    // One quick round proves little about the next thousand.
    private const int MostGrowth = 8;

    /// <summary>How many to ask for next.</summary>
    public int Rounds { get; private set; } = 1;

    /// <param name="lastRound">Finds the last round cleared in what the step returns.</param>
    public async Task<T> Time<T>(int rounds, Func<Task<T>> step, Func<T, RoundSummary> lastRound)
    {
        var started = Stopwatch.GetTimestamp();
        var result = await step();
        var growth = Math.Min(MostGrowth, Seconds / Stopwatch.GetElapsedTime(started).TotalSeconds);
        Rounds = (int)Math.Clamp(rounds * growth, 1, MostAfter(rounds, lastRound(result)));
        return result;
    }

    // Rounds that only follow a plan say nothing of what making one costs. As many as that plan has lasted bring about one more.
    private static int MostAfter(int rounds, RoundSummary last)
    {
        var age = last.Round - last.PlannedIn + 1;
        return age > rounds ? age.Value : Limits.RoundsPerStep;
    }
}
