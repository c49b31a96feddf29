using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>Rounds <paramref name="Start"/> to <paramref name="End"/> − 1, as a query asks for them.</summary>
internal readonly record struct RoundSpan(int Start, int End)
{
    private static readonly QueryParameter<int?> Limit =
        QueryParameter.Whole("limit", $"The most rounds to give. An answer never holds more than {RoundRange.MostRounds}.", 1);

    private static readonly QueryParameter<int?> Stride =
        QueryParameter.Whole("stride", "Only rounds whose number is a multiple of this.", 1);

    public static QueryParameter<int?> From { get; } = QueryParameter.Whole("from", "The first round.");

    public static QueryParameter<int?> Until { get; } = QueryParameter.Whole("until", "The round after the last.");

    /// <summary>What <see cref="Range"/> reads.</summary>
    public static QueryParameter[] RangeParameters { get; } = [From, Until, Limit, Stride];

    public static RoundRange Range(ApiCall call)
    {
        var span = Asked(call);
        return new RoundRange
        {
            From = span.Start,
            Until = span.End,
            Stride = call.Get(Stride) ?? 1,
            Limit = Math.Min(call.Get(Limit) ?? int.MaxValue, RoundRange.MostRounds),
        };
    }

    /// <summary>
    /// The rounds asked for, by default all that are kept.
    /// Asking for one that is no longer kept is refused, so that no table is silently short.
    /// </summary>
    public static RoundSpan Kept(ApiCall call, int firstKept, int nextRound)
    {
        var asked = Asked(call);
        return call.Get(From) < firstKept
            ? throw new InvalidInputException(new Problem(
                "Parameter 'from'",
                $"the history for this table begins at round {firstKept}; ask from there, or leave it out",
                From.Name))
            : new RoundSpan(Math.Max(asked.Start, firstKept), Math.Min(asked.End, nextRound));
    }

    public static RoundSpan Asked(ApiCall call)
    {
        var span = new RoundSpan(call.Get(From) ?? 0, call.Get(Until) ?? int.MaxValue);
        return span.Start <= span.End
            ? span
            : throw new InvalidInputException(
                new Problem("Parameter 'until'", $"{span.End} is before from, {span.Start}; swap them", Until.Name));
    }

    public static Task<Settlement> Settle(ApiCall call)
    {
        Asked(call);
        return call.Market.GetSettlement(call.Get(From), call.Get(Until));
    }
}
