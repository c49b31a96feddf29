using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>An agent's private side of the clearing: its definition and its state, turned into offers and set points.</summary>
internal readonly record struct Bidder(Agent Agent, AgentState State)
{
    public Offer Offer(in Moment moment, bool withRamps = true)
    {
        var offer = new Offer();
        Agent.MakeOffer(ref offer, moment, State, withRamps);
        return offer;
    }

    /// <summary>Takes its set point from the outcome of a price search.</summary>
    public ReadingRow Dispatch(in Offer offer, Outcome outcome, in Moment moment)
    {
        var power = outcome.PowerOf(offer);
        return new ReadingRow(Agent.Read(power, offer.PositionAt(power), moment, State), outcome.Price, outcome.Status);
    }
}
