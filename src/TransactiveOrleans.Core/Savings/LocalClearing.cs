using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>The market's own price search and planner, for a few agents that are all in one place and so need no messages.</summary>
internal static class LocalClearing
{
    /// <summary>Each bidder's reading in one round.</summary>
    public static ReadingRow[] Search(Bidder[] bidders, Moment now)
    {
        var offers = Array.ConvertAll(bidders, bidder => bidder.Offer(now));
        var search = new PriceSearch(now.Settings, TrialPrices.Opening(now.Settings, double.NaN));
        var outcome = search.Take(Sum(offers, search.TrialPrices, withBends: false));
        while (outcome is null)
        {
            outcome = search.Take(Sum(offers, search.TrialPrices, withBends: true));
        }

        return [.. bidders.Select((bidder, i) => bidder.Dispatch(offers[i], outcome, now))];
    }

    /// <summary>Makes a plan, whose readings the agents can then give.</summary>
    public static Task<PlanOutcome> Plan(AgentPlanner[] agents, PlanGrid grid)
    {
        ValueTask<PlanSums> Ask(PlannerQuery query)
        {
            var total = new PlanTotal();
            foreach (var agent in agents.Where(agent => query.AsksAll || agent.HasFreedom))
            {
                total.Add(query.Answer(agent));
            }

            return new ValueTask<PlanSums>(total.ToSums());
        }

        return new Planner(grid.Now.Settings, grid, Ask).Make();
    }

    private static AggregateResponse Sum(Offer[] offers, TrialPrices trial, bool withBends)
    {
        var total = ResponseSum.Of(offers[0], trial, withBends);
        foreach (var offer in offers.AsSpan(1))
        {
            var response = ResponseSum.Of(offer, trial, withBends).ToResponse();
            Vectors.Add(total.Sums, response.Sums);
            total.Note(response);
        }

        return total.ToResponse();
    }
}
