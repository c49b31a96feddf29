using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>Asks for best powers with ramps left aside: the optimum that methods projected and paper are measured against.</summary>
[GenerateSerializer, Immutable, Alias("transactive.query.optimum")]
internal sealed record OptimumQuery : PriceQuery
{
    /// <summary>How far a set point is from that optimum; NaN with one of the paper's own curves, which have none.</summary>
    public static double Distance(double power, Outcome optimum, in Bidder bidder, in Moment moment) =>
        bidder.Agent is RampedAgent { Curve: PaperCurve }
            ? double.NaN
            : Math.Abs(power - optimum.PowerOf(bidder.Offer(moment, withRamps: false)));

    protected override Offer OfferOf(in Bidder bidder, in Moment moment) => bidder.Offer(moment, withRamps: false);
}
