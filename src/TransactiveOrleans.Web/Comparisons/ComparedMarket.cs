using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Comparisons;

/// <summary>What a comparison reads of one market, over the rounds that all its markets have cleared.</summary>
/// <param name="Scenario">From its start where that is kept, and else as it stands.</param>
/// <param name="Settlement">Of those rounds; of its whole run if it has gone further and no longer keeps their set points.</param>
/// <param name="Rounds">Those that are still kept.</param>
internal sealed record ComparedMarket(MarketState State, Scenario Scenario, Settlement Settlement, RoundSummary[] Rounds)
{
    public string Name { get; init; } = State.Name;

    /// <summary>Null until it has been asked for. Its baseline may take as long as the rounds did.</summary>
    public TotalSaving? Total { get; private init; }

    public bool AwaitsSaving => Total is null or { RoundsToGo: > 0 };

    /// <summary>What its grids charge at their own prices; null if it has had none.</summary>
    public double? GridCost => Array.FindAll(Settlement.Accounts, account => account.Kind == GridConnection.Declaration.Name) is [_, ..] grids
        ? grids.Sum(grid => grid.Cost)
        : null;

    public static int SharedRounds(ComparedMarket[] markets) => markets.Min(market => market.State.NextRound);

    /// <summary>Reads the markets, and waits for their savings.</summary>
    public static async Task<ComparedMarket[]> ReadWithSavings(MarketDirectory markets, string[] names, CancellationToken cancellation)
    {
        var read = await Read(markets, names);
        while (read.Any(market => market.AwaitsSaving))
        {
            read = await WorkOnSavings(markets, read).WaitAsync(cancellation);
        }

        return read;
    }

    /// <summary>Takes one market's saving about a second further. One at a time leaves the running markets their cores.</summary>
    public static async Task<ComparedMarket[]> WorkOnSavings(MarketDirectory markets, ComparedMarket[] read)
    {
        var next = read.First(market => market.AwaitsSaving);
        var total = await markets.Open(next.State.Name).GetTotalSaving(SharedRounds(read));
        return Array.ConvertAll(read, market => ReferenceEquals(market, next) ? market with { Total = total } : market);
    }

    /// <summary>All but their savings.</summary>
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
