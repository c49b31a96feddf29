// Method projected answers a trial price p with the P that minimises  cost(P) − p·P + (P − last)²/2α.
// With the balance that the price search enforces, that is the implicit form of a projected gradient step:
//   P(k + 1) = projection of P(k) − α·∇cost(P(k + 1))  onto limits, ramps and balance,
// which converges for every α > 0, and for an α of each agent's own.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>An agent's private side of the clearing: its definition and what it carries, turned into answers and set points.</summary>
internal struct Bidder(Agent agent, AgentState state)
{
    /// <summary>The automatic α lets a price gap of this share of an agent's own prices move it across its whole range in a round.</summary>
    private const double GapForWholeRange = 0.1;

    // An offer is quicker to write again than to fetch from memory, so agents share one a thread.
    [ThreadStatic]
    private static Offer? _scratch;

    private AgentState _state = state;

    public readonly AggregateResponse AggregateResponse(PriceQuery query, in Moment moment) => query.Topic == Topic.Globals
        ? new AggregateResponse { Sums = PaperStep.Share((RampedAgent)agent, moment, _state).ToSums() }
        : Clearing.AggregateResponse.Of(Offer(query.Topic, moment), query.TrialPrices!, withBends: query.Follows != 0);

    /// <summary>Takes its set point from the outcome of a price search, and carries it into the next round.</summary>
    public Reading Dispatch(Outcome outcome, in Moment moment)
    {
        var offer = Offer(Topic.Offers, moment);
        var power = outcome.PowerOf(offer);
        var reading = agent.Read(power, offer.PositionAt(power), moment, _state);
        _state = reading.State;
        return reading;
    }

    /// <summary>Takes one step of the paper's algorithm, and carries it into the next round.</summary>
    public (Reading Reading, Deviation Breaches) Dispatch(Globals globals, in Moment moment)
    {
        var step = PaperStep.Take((RampedAgent)agent, moment, _state, globals);
        _state = step.Reading.State;
        return step;
    }

    /// <summary>Its power at the optimum; NaN with one of the paper's own curves, which have none.</summary>
    public readonly double Optimum(Outcome optimum, in Moment moment) =>
        agent is RampedAgent { Curve: PaperCurve } ? double.NaN : optimum.PowerOf(Offer(Topic.Optimum, moment));

    private readonly Offer Offer(Topic topic, in Moment moment)
    {
        var offer = _scratch ??= new Offer();
        var anchor = topic == Topic.Offers && moment.Settings.Method == Method.Projected ? agent.Anchor(moment, _state) : double.NaN;
        var stepSize = double.IsNaN(anchor) ? 0 : moment.Settings.StepSize ?? AutomaticStepSize(offer, moment);
        agent.MakeOffer(offer, moment, _state, withRamps: topic == Topic.Offers);
        if (stepSize > 0)
        {
            offer.PullToward(anchor, stepSize);
        }

        return offer;
    }

    private readonly double AutomaticStepSize(Offer offer, in Moment moment)
    {
        agent.MakeOffer(offer, moment, _state, withRamps: false);
        var leastScale = 1e-4 * Math.Max(Math.Abs(moment.Settings.Cap), Math.Abs(moment.Settings.Floor));
        return (offer.Most - offer.Least) / (GapForWholeRange * (offer.PriceScale > 0 ? offer.PriceScale : leastScale));
    }
}
