// Textbook exchange ADMM, with penalty ρ, price p and the mean power m:
//   P ← argmin  cost(P) − p·P + (ρ/2)·(P − P_old + m)²        p ← p − ρ·m
// Each iteration needs one sum over all agents, as one of our sweeps does.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Benchmarks;

internal static class ExchangeAdmm
{
    public const int MostIterations = 2_000;

    /// <summary>
    /// Its fewest iterations over eleven penalties, warm from the round before, to get price and balance right to 1e-6.
    /// </summary>
    /// <param name="market">As it stands before the round.</param>
    public static int Iterations(Scenario market, RoundResult before, double price)
    {
        var scale = Math.Abs(price) / before.Agents.Average(agent => Math.Abs(agent.Power));
        var fewest = MostIterations;

        // The middle of the range is usually best, and once it has a count the others can stop there.
        foreach (var power in Enumerable.Range(-6, 11).OrderBy(power => Math.Abs(power + 1)))
        {
            fewest = Iterations(market, before, price, penalty: scale * Math.Pow(2, power), limit: fewest);
        }

        return fewest;
    }

    private static int Iterations(Scenario market, RoundResult before, double target, double penalty, int limit)
    {
        var offers = market.Agents.Select(agent =>
        {
            var offer = new Bidder(agent, agent.Opening).Offer(new Moment(market.Settings, market.Profiles, 0));
            offer.PullToward(0, 1 / penalty);
            return offer;
        }).ToArray();
        double[] powers = [.. before.Agents.Select(agent => agent.Power)];
        var price = before.Summary.Price;
        var mean = powers.Average();
        for (var iteration = 1; iteration < limit; iteration++)
        {
            for (var i = 0; i < powers.Length; i++)
            {
                powers[i] = offers[i].At(price + (penalty * (powers[i] - mean)));
            }

            mean = powers.Average();
            price -= penalty * mean;
            if (Math.Abs(price - target) <= 1e-6 * Math.Abs(target)
                && Math.Abs(mean * powers.Length) <= 1e-6 * before.Summary.Generation)
            {
                return iteration;
            }
        }

        return limit;
    }
}
