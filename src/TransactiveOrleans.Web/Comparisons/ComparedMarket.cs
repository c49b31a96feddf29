using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Comparisons;

/// <summary>What a comparison reads of one market, over the rounds that all its markets have cleared.</summary>
/// <param name="Scenario">From its start where that is kept, and else as it stands.</param>
/// <param name="Settlement">Of those rounds; of its whole run if it has gone further and no longer keeps them in full.</param>
/// <param name="Rounds">Those that are still kept.</param>
internal sealed record ComparedMarket(MarketState State, Scenario Scenario, Settlement Settlement, RoundSummary[] Rounds)
{
    public string Name { get; init; } = State.Name;

    public static async Task<ComparedMarket[]> Read(MarketDirectory markets, string[] names)
    {
        Comparison.CheckCount(names.Length);
        var states = await Task.WhenAll(names.Select(name => markets.Open(name).GetState()));
        Comparison.CheckUnits([.. states.Select(state => (state.Name, state.Settings))]);
        var until = states.Min(state => state.NextRound);
        return await Task.WhenAll(states.Select(state => Read(markets.Open(state.Name), state, until)));
    }

    private static async Task<ComparedMarket> Read(MarketHandle market, MarketState state, int until)
    {
        var rounds = new List<RoundSummary>();
        var range = new RoundRange { Until = until };
        while (range.From < until && await market.GetRounds(range) is [_, ..] page)
        {
            rounds.AddRange(page);
            range = range with { From = page[^1].Round + 1 };
        }

        var scenario = await (state.CanReplay ? market.GetReplay() : market.GetScenario());
        return new ComparedMarket(state, scenario, await Settle(market, until), [.. rounds]);
    }

    private static async Task<Settlement> Settle(MarketHandle market, int until)
    {
        try
        {
            return await market.GetSettlement(0, until);
        }
        catch (NotFoundException)
        {
            return await market.GetSettlement(null, null);
        }
    }
}
