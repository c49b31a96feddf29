using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>What one sum asks of every agent of an island, in a market that clears one round at a time.</summary>
[GenerateSerializer, Immutable, Alias("transactive.query")]
internal abstract record Query
{
    /// <summary>Names the query, so that a parent knows which one its children's kept responses are to.</summary>
    [Id(0)]
    public long Number { get; init; }

    public abstract ResponseSum Answer(in Bidder bidder, in Moment moment);
}

/// <summary>Asks for each agent's best power at some trial prices.</summary>
[GenerateSerializer, Immutable, Alias("transactive.question")]
internal record PriceQuery : Query
{
    [Id(0)]
    public TrialPrices Trial { get; init; } = new([], 0);

    /// <summary>The query of whose trial prices these span an interval; zero for an opening.</summary>
    [Id(1)]
    public long Follows { get; init; }

    [Id(2)]
    public int Interval { get; init; }

    /// <summary>
    /// When an opening is asked again after changes: the changed agents and their ancestors, sorted. Only they are asked.
    /// </summary>
    [Id(3)]
    public int[]? Changed { get; init; }

    public sealed override ResponseSum Answer(in Bidder bidder, in Moment moment) =>
        ResponseSum.Of(OfferOf(bidder, moment), Trial, withBends: Follows != 0);

    protected virtual Offer OfferOf(in Bidder bidder, in Moment moment) => bidder.Offer(moment);
}

/// <summary>How a round ends in one island: what each agent needs in order to take its set point.</summary>
[GenerateSerializer, Immutable, Alias("transactive.verdict")]
internal abstract record DispatchOrder
{
    /// <param name="sum">The agent's part in the last finite-time sum, if it had one.</param>
    public abstract (ReadingRow Row, Deviation Deviation) CarryOut(in Bidder bidder, in Moment moment, FiniteTimeSum? sum);
}

/// <summary>The end of a price search under method exact.</summary>
[GenerateSerializer, Immutable, Alias("transactive.dispatch.price")]
internal sealed record PriceDispatch([property: Id(0)] Outcome Outcome) : DispatchOrder
{
    public override (ReadingRow Row, Deviation Deviation) CarryOut(in Bidder bidder, in Moment moment, FiniteTimeSum? sum) =>
        (bidder.Dispatch(bidder.Offer(moment), Outcome, moment), default);
}
