using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Sessions;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>What the three methods that do not look ahead share: every island clears by itself, side by side, at one price.</summary>
internal abstract class IslandClearing(RoundContext round) : ClearingMethod(round)
{
    private Deviation _worst;
    private long _optimumMessages;

    protected sealed override async Task<ClearedRound> Clear()
    {
        var islands = await Session.Homes.Guard(Calls.Each(Stored.Forest.Trees, Clear).AsTask());
        var (readings, _) = await Collect();
        Judge(readings);
        var summary = Summarise(Stamp.Round, readings) with
        {
            Sweeps = islands.Select(island => island.Sweeps).DefaultIfEmpty().Max(),
            Messages = islands.Sum(island => island.Messages),
            Convergence = IsIterative ? Convergence() : null,
        };
        return new ClearedRound(summary, readings);
    }

    /// <summary>Whether it only steps toward the optimum, and so reports how far it is.</summary>
    protected virtual bool IsIterative => true;

    /// <summary>Clears one island, up to and with its dispatch.</summary>
    protected abstract ValueTask<Reply> Clear(Tree tree, TreeSums sums);

    /// <summary>Completes the readings where the method does not itself know an island's status.</summary>
    protected virtual void Judge(Readings readings)
    {
    }

    /// <summary>The first query of a price search, around the last price.</summary>
    protected Opening Open(PriceQuery kind, double lastPrice) =>
        new(lastPrice, kind with { Number = Session.NextNumber(), Trial = TrialPrices.Opening(Settings, lastPrice) }, Response: null);

    protected async ValueTask<Outcome> FindPrice(TreeSums sums, Opening opening)
    {
        var query = opening.Query;
        var search = new PriceSearch(Settings, query.Trial);
        var outcome = Take(opening.Response ?? await sums.Sum(query));
        while (outcome is null)
        {
            query = query with
            {
                Number = Session.NextNumber(),
                Trial = search.TrialPrices,
                Follows = query.Number,
                Interval = search.Interval,
                Changed = null,
            };
            outcome = Take(await sums.Sum(query));
        }

        return outcome;

        Outcome? Take(AggregateResponse total)
        {
            var found = search.Take(total);
            var closer = search.TrialPrices.Prices;
            sums.Tracer?.NoteSearch(query.Trial, total, found?.LowPrice ?? closer[0], found?.HighPrice ?? closer[^1]);
            return found;
        }
    }

    /// <summary>
    /// Finds the optimum that an iterative method is measured against. It is no part of the method, so its messages count apart.
    /// </summary>
    protected async ValueTask<Outcome> FindOptimum(Tree tree)
    {
        var sums = new TreeSums(Session, Stamp, tree, Consensus.Sweep);
        var optimum = await FindPrice(sums, Open(new OptimumQuery(), Stored.LastPriceOf(tree.Root)));
        _optimumMessages += sums.Messages;
        return optimum;
    }

    private async ValueTask<TreeSums> Clear(Tree tree)
    {
        var sums = new TreeSums(Session, Stamp, tree, Settings.Consensus) { Tracer = Tracer?.Of(tree) };
        var reply = await Clear(tree, sums);
        _worst = _worst.Worst(reply.Deviation);
        return sums;
    }

    private Convergence Convergence() =>
        new(double.IsNaN(_worst.Distance) ? null : _worst.Distance, _worst.LimitBreach, _worst.RampBreach, _optimumMessages);
}
