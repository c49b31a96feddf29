using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>Method paper: sum the global parameters, and let every agent take the printed step.</summary>
internal sealed class PaperClearing(RoundContext round) : IslandClearing(round)
{
    protected override async ValueTask<Reply> Clear(Tree tree, TreeSums sums)
    {
        var optimum = await FindOptimum(tree);
        var globals = await sums.Sum(new GlobalsQuery { Number = Session.NextNumber() });
        var eachHoldsThem = Settings.Consensus == Consensus.FiniteTime;
        return await sums.Dispatch(new PaperDispatch(optimum, eachHoldsThem ? null : globals.Sums, tree.Diameter));
    }

    /// <summary>The paper's step does not look for balance, so an island's status is known only from its set points.</summary>
    protected override void Judge(Readings readings)
    {
        foreach (var tree in Stored.Forest.Trees)
        {
            var imbalance = readings.PowerOf(tree.Members);
            var traded = tree.Members.Sum(slot => Math.Abs(readings.Rows[slot].Power)) / 2;
            var unbalanced = imbalance < 0 ? RoundStatus.Shortage : RoundStatus.Surplus;
            var status = Math.Abs(imbalance) <= PriceSearch.Residue * traded ? RoundStatus.Balanced : unbalanced;
            foreach (var slot in tree.Members)
            {
                readings.Rows[slot] = readings.Rows[slot].With(status);
            }
        }
    }
}
