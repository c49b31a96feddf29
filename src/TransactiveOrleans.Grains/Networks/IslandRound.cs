using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>One round in one island.</summary>
/// <param name="lastPrice">NaN where there is none.</param>
internal sealed class IslandRound(Session session, Stamp stamp, MarketSettings settings, Tree tree, double lastPrice)
{
    private readonly Sums _method = new(session, stamp, tree, settings.Consensus);

    /// <summary>Finds the optimum that an iterative method is measured against. Its messages are counted apart.</summary>
    private readonly Sums _yardstick = new(session, stamp, tree, Consensus.Sweep);

    public int Sweeps => _method.Sweeps;

    public long Messages => _method.Messages;

    public long YardstickMessages => _yardstick.Messages;

    public Deviation Deviation { get; private set; }

    /// <param name="answered">The opening, where the island answered it while settling the last round.</param>
    public async ValueTask Clear(Opening? answered)
    {
        var optimum = settings.Method == Method.Exact ? null : await FindPrice(_yardstick, Open(Topic.Optimum, lastPrice));
        var order = settings.Method == Method.Paper
            ? await FindGlobals()
            : new DispatchOrder { Outcome = await FindPrice(_method, answered?.LastPrice == lastPrice ? answered : Open(Topic.Offers, lastPrice)) };

        var looksAhead = settings is { Method: Method.Exact, Consensus: Consensus.Sweep };
        var next = looksAhead ? Open(Topic.Offers, order.Outcome!.Price) : null;
        var reply = await _method.Broadcast(order with { Optimum = optimum }, next?.PriceQuery);
        Deviation = reply.Deviation;
        if (next is not null)
        {
            session.Openings.Keep(tree.Root, next with { AggregateResponse = reply.AggregateResponse });
        }
    }

    private async ValueTask<Outcome> FindPrice(Sums sums, Opening opening)
    {
        var query = opening.PriceQuery;
        var search = new PriceSearch(settings, query.TrialPrices!);
        var outcome = search.Take(opening.AggregateResponse ?? await sums.Sum(query));
        while (outcome is null)
        {
            query = new PriceQuery(session.NextNumber(), query.Topic, search.TrialPrices) { Follows = query.Number, Interval = search.Interval };
            outcome = search.Take(await sums.Sum(query));
        }

        return outcome;
    }

    private async ValueTask<DispatchOrder> FindGlobals()
    {
        var globals = await _method.Sum(new PriceQuery(session.NextNumber(), Topic.Globals));
        return settings.Consensus == Consensus.FiniteTime ? new DispatchOrder { Steps = tree.Diameter } : new DispatchOrder { Globals = globals.Sums };
    }

    private Opening Open(Topic topic, double price) => new(price, new PriceQuery(session.NextNumber(), topic, TrialPrices.Opening(settings, price)), AggregateResponse: null);
}
