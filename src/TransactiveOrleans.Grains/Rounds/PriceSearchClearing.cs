using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Sessions;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>Method exact for one round: search for the price at which an island balances, and dispatch at it.</summary>
internal sealed class PriceSearchClearing(RoundContext round) : IslandClearing(round)
{
    private readonly Dictionary<int, Opening> _answered = round.Session.Openings.Take(round.Stored.Forest);

    protected override bool IsIterative => false;

    protected override async ValueTask<Reply> Clear(Tree tree, TreeSums sums)
    {
        var lastPrice = Stored.LastPriceOf(tree.Root);
        var answered = _answered.GetValueOrDefault(tree.Root);
        var outcome = await FindPrice(sums, answered?.LastPrice == lastPrice ? answered : Open(new PriceQuery(), lastPrice));
        if (Settings.Consensus != Consensus.Sweep)
        {
            return await sums.Dispatch(new PriceDispatch(outcome));
        }

        // The dispatch's way back up carries the next round's opening, which saves that round a pass.
        var next = Open(new PriceQuery(), outcome.Price);
        var reply = await sums.Dispatch(new PriceDispatch(outcome), next.Query);
        Session.Openings.Keep(tree.Root, next with { Response = reply.Response });
        return reply;
    }
}
