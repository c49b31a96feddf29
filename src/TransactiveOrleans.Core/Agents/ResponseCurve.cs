using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Agents;

/// <summary>An agent's best power at each price, for its owner to look at.</summary>
public static class ResponseCurve
{
    /// <summary>
    /// Its corners by rising price. Power is flat beyond the ends, and a step is two corners at one price.
    /// An agent with no choice has one corner.
    /// </summary>
    /// <param name="agent">Free of problems, and as it stands before the round.</param>
    public static (double Price, double Power)[] Of(Agent agent, Moment moment, bool withRamps = true)
    {
        var offer = new Bidder(agent, agent.Opening).Offer(moment, withRamps);
        List<(double Price, double Power)> corners = [];
        foreach (var piece in offer.Pieces)
        {
            var isStep = piece.ToPrice == Math.BitIncrement(piece.FromPrice);
            corners.Add((piece.FromPrice, piece.FromPower));
            corners.Add((isStep ? piece.FromPrice : piece.ToPrice, piece.ToPower));
        }

        return corners.Count == 0 ? [(0, offer.Least)] : [.. corners.Distinct()];
    }
}
