using System.Numerics;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The stretch of a market's history that its plots show.</summary>
/// <param name="Length">In rounds.</param>
/// <param name="Until">The round after its last; null to follow the market.</param>
internal sealed record RoundWindow(int Length, int? Until = null)
{
    public const int All = int.MaxValue;

    private const int Shortest = 4;
    private const int FewestUsual = 72;

    /// <summary>Lengths to choose from: hours and days where the market has a clock, else rounds.</summary>
    public static (string Label, int Length)[] Lengths(MarketSettings settings)
    {
        (string Label, double Hours)[] onClock = [("6 h", 6), ("Day", 24), ("2 days", 48), ("Week", 168), ("30 days", 720)];
        var lengths = onClock
            .Select(choice => (choice.Label, Length: (int)Math.Min(Limits.Rounds, Math.Round(choice.Hours / settings.HoursPerRound))))
            .Where(choice => choice.Length is >= 12 and < Limits.Rounds)
            .ToArray();
        return settings.Start is null || lengths.Length == 0
            ? [("50", 50), ("200", 200), ("1,000", 1_000), ("10,000", 10_000), ("All", All)]
            : [.. lengths, ("All", All)];
    }

    /// <summary>
    /// About a day where the market has a clock. A study with none is shown whole, as its events are the point of it.
    /// </summary>
    public static RoundWindow Usual(MarketSettings settings)
    {
        var least = settings.Start is null ? Math.Max(FewestUsual, settings.Rounds) : FewestUsual;
        return new RoundWindow(Lengths(settings).First(choice => choice.Length >= least).Length);
    }

    public static RoundWindow Between(int from, int until) =>
        new((int)Math.Clamp((long)until - from, Shortest, All), Math.Max(1, until));

    /// <summary>The kept rounds in it, thinned to about <paramref name="mostRounds"/>.</summary>
    /// <remarks>Strides are powers of two, so that the rounds shown stay the same while the window moves or grows.</remarks>
    public RoundRange In(MarketState state, int mostRounds)
    {
        var until = Math.Clamp(Until ?? state.NextRound, Math.Min(state.NextRound, state.FirstRound + 1), state.NextRound);
        var from = Math.Max(state.FirstRound, until - Length);
        var stride = BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, (until - from + mostRounds - 1) / mostRounds));
        return new RoundRange { From = from, Until = until, Stride = (int)stride };
    }

    /// <summary>Moved by half its length. Reaching the present, it follows the market again.</summary>
    public RoundWindow Moved(int direction, MarketState state)
    {
        var until = (Until ?? state.NextRound) + ((long)direction * Math.Max(1, Length / 2));
        until = Math.Max(until, (long)state.FirstRound + Length);
        return this with { Until = until >= state.NextRound ? null : (int)until };
    }
}
