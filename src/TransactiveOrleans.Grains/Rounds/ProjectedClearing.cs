using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>Method projected: the price search, over offers that are pulled toward the last set points.</summary>
internal sealed class ProjectedClearing(RoundContext round) : IslandClearing(round)
{
    protected override async ValueTask<Reply> Clear(Tree tree, TreeSums sums)
    {
        var optimum = await FindOptimum(tree);
        var outcome = await FindPrice(sums, Open(new ProjectedQuery(), Stored.LastPriceOf(tree.Root)));
        return await sums.Dispatch(new ProjectedDispatch(outcome, optimum));
    }
}
