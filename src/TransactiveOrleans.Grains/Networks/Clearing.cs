using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>Clears every island of a market, side by side, and sums the round up.</summary>
internal static class Clearing
{
    public static async Task<(RoundSummary Summary, Readings Readings)> Run(Session session, StoredMarket stored)
    {
        var stamp = session.Stamp;
        var settings = stored.State.Settings;
        var trees = stored.Forest.Trees;
        var answered = session.Openings.Take(stored.Forest);
        var islands = await Calls.Each(trees, async ValueTask<IslandRound> (tree) =>
        {
            var island = new IslandRound(session, stamp, settings, tree, stored.LastPriceOf(tree.Root));
            await island.Clear(answered.GetValueOrDefault(tree.Root));
            return island;
        });

        var readings = await session.Collect(stamp);
        if (settings.Method == Method.Paper)
        {
            Array.ForEach(trees, tree => JudgeBalance(tree, readings));
        }

        var tally = RoundTally.Of(stored.Roster, readings);
        if (tally.AgentCount != stored.Network.AgentCount)
        {
            throw new StaleException($"Only {tally.AgentCount} of {stored.Network.AgentCount} readings came in.");
        }

        IslandSummary[] largest = [.. trees.Take(RoundSummary.IslandsListed).Select(tree => Summarise(tree, readings, stored.Network))];
        var summary = tally with
        {
            Round = stamp.Round,
            Time = settings.TimeOf(stamp.Round),
            Price = largest.FirstOrDefault()?.Price ?? Math.Clamp(0, settings.Floor, settings.Cap),
            Islands = trees.Length,
            LargestIslands = largest,
            TreeDiameter = trees.Select(tree => tree.Diameter).DefaultIfEmpty().Max(),
            TreeDiameterBound = trees.Select(tree => stored.Network.ProofOf(tree.Root)!.Bound).DefaultIfEmpty().Max(),
            Sweeps = islands.Select(island => island.Sweeps).DefaultIfEmpty().Max(),
            Messages = islands.Sum(island => island.Messages),
            Convergence = settings.Method == Method.Exact ? null : Measure(islands),
        };
        return (summary, readings);
    }

    /// <summary>Method paper does not look for balance, so an island's status is known only from its set points.</summary>
    private static void JudgeBalance(Tree tree, Readings readings)
    {
        var imbalance = Imbalance(tree, readings);
        var traded = tree.Members.Sum(slot => Math.Abs(readings.Rows[slot].Power)) / 2;
        var status = Math.Abs(imbalance) <= PriceSearch.Residue * traded ? RoundStatus.Balanced : imbalance < 0 ? RoundStatus.Shortage : RoundStatus.Surplus;
        foreach (var slot in tree.Members)
        {
            readings.Rows[slot] = readings.Rows[slot].With(status);
        }
    }

    private static IslandSummary Summarise(Tree tree, Readings readings, Network network)
    {
        var centre = readings.Rows[tree.Root];
        return new IslandSummary(network.IdOf(tree.Root), tree.Members.Count, centre.Status, centre.Price, Imbalance(tree, readings));
    }

    private static double Imbalance(Tree tree, Readings readings)
    {
        var rows = readings.Rows;
        var imbalance = 0.0;
        foreach (var slot in tree.Members.AsSpan())
        {
            imbalance += rows[slot].Power;
        }

        return imbalance;
    }

    private static Convergence Measure(IslandRound[] islands)
    {
        var worst = islands.Aggregate(default(Deviation), (deviation, island) => deviation.Worst(island.Deviation));
        return new Convergence(double.IsNaN(worst.Distance) ? null : worst.Distance, worst.LimitBreach, worst.RampBreach, islands.Sum(island => island.YardstickMessages));
    }
}
