// Method projected answers a trial price p with the P that minimises  cost(P) − p·P + (P − last)²/2α.
// With the balance that the price search enforces, that is the implicit form of a projected gradient step:
//   P(k + 1) = projection of P(k) − α·∇cost(P(k + 1))  onto limits, ramps and balance,
// which converges for every α > 0, and for an α of each agent's own.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>Asks for each agent's power at some trial prices, with a pull toward its last set point.</summary>
[GenerateSerializer, Immutable, Alias("transactive.query.projected")]
internal sealed record ProjectedQuery : PriceQuery
{
    /// <summary>
    /// The automatic α lets a price gap of this share of an agent's own prices move it across its whole range in a round.
    /// </summary>
    private const double GapForWholeRange = 0.1;

    public static Offer PulledOffer(in Bidder bidder, in Moment moment)
    {
        var offer = bidder.Offer(moment);
        var anchor = bidder.Agent.Anchor(moment, bidder.State);
        var stepSize = double.IsNaN(anchor) ? 0 : moment.Settings.StepSize ?? AutomaticStepSize(bidder, moment);
        if (stepSize > 0)
        {
            offer.PullToward(anchor, stepSize);
        }

        return offer;
    }

    protected override Offer OfferOf(in Bidder bidder, in Moment moment) => PulledOffer(bidder, moment);

    private static double AutomaticStepSize(in Bidder bidder, in Moment moment)
    {
        var offer = bidder.Offer(moment, withRamps: false);
        var leastScale = 1e-4 * Math.Max(Math.Abs(moment.Settings.Cap), Math.Abs(moment.Settings.Floor));
        return (offer.Most - offer.Least) / (GapForWholeRange * (offer.PriceScale > 0 ? offer.PriceScale : leastScale));
    }
}

/// <param name="Optimum">What the set point is measured against.</param>
[GenerateSerializer, Immutable, Alias("transactive.dispatch.projected")]
internal sealed record ProjectedDispatch([property: Id(0)] Outcome Outcome, [property: Id(1)] Outcome Optimum) : DispatchOrder
{
    public override (ReadingRow Row, Deviation Deviation) CarryOut(in Bidder bidder, in Moment moment, FiniteTimeSum? sum)
    {
        var row = bidder.Dispatch(ProjectedQuery.PulledOffer(bidder, moment), Outcome, moment);
        return (row, new Deviation(OptimumQuery.Distance(row.Power, Optimum, bidder, moment), 0, 0));
    }
}
