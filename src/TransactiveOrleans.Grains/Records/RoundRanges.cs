using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>Turns a caller's range of rounds into one of stored entries.</summary>
internal static class RoundRanges
{
    /// <param name="first">The oldest round that is kept.</param>
    /// <param name="next">The first round that has not been cleared.</param>
    public static EntryRange Entries(this RoundRange range, long instance, RecordKind kind, int first, int next) =>
        range is { Stride: >= 1, Limit: >= 0 and <= RoundRange.MostRounds }
            ? new EntryRange(instance, kind, Math.Max(range.From, first), Math.Min(range.Until, next))
            {
                Stride = range.Stride,
                Limit = range.Limit,
            }
            : throw new InvalidInputException(
                new Problem("Rounds", $"give a limit of 0 to {RoundRange.MostRounds:N0} and a stride of 1 or more", "limit"));

    /// <summary>The rounds whose set points are kept, ending where the limit is reached, so that they can be read in parts.</summary>
    public static EntryRange FullRounds(this RoundRange range, MarketRecord market, RecordKind kind)
    {
        var entries = range.Entries(market.State.Instance, kind, market.State.FirstFullRound, market.State.NextRound);
        var first = (entries.From + entries.Stride - 1) / entries.Stride * entries.Stride;
        return entries with { From = first, Until = Math.Min(entries.Until, first + ((long)entries.Limit * entries.Stride)) };
    }

    /// <summary>Refuses a round whose set points are not there.</summary>
    public static void RequireInFull(this MarketState state, int round)
    {
        if (round < state.FirstFullRound || round >= state.NextRound)
        {
            throw new NotFoundException(round >= 0 && round < state.NextRound
                ? $"The set points of round {round} are no longer kept; the oldest are of round {state.FirstFullRound}."
                : $"Market '{state.Name}' has not cleared round {round}; its next round is {state.NextRound}.");
        }
    }
}
