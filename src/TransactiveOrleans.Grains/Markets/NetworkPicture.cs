using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>Picks the top of a market's trees for drawing, with what hangs below each agent summed up.</summary>
internal static class NetworkPicture
{
    public static NetworkView Of(Members members, int mostAgents)
    {
        var network = members.Network;
        var forest = members.Forest;
        var agentsBelow = new int[network.SlotCount];
        var powerBelow = new double[network.SlotCount];
        foreach (var slot in Enumerable.Reverse(forest.Order))
        {
            agentsBelow[slot]++;
            powerBelow[slot] += members.RowOf(slot).Power;
            if (forest.Parents[slot] is >= 0 and var parent)
            {
                agentsBelow[parent] += agentsBelow[slot];
                powerBelow[parent] += powerBelow[slot];
            }
        }

        // A crowd of tiny islands must not take the whole picture from the large ones.
        var trees = forest.Order.Length <= mostAgents
            ? forest.Trees
            : [.. forest.Trees.Take(Math.Min(mostAgents, 1 + (mostAgents / 8)))];
        var shown = trees.SelectMany((tree, island) => tree.Members.Select(slot => (Slot: slot, Island: island)))
            .OrderBy(agent => ((long)forest.Depths[agent.Slot] << 32) - agentsBelow[agent.Slot])
            .Take(mostAgents)
            .ToList();
        HashSet<int> slots = [.. shown.Select(agent => agent.Slot)];
        return new NetworkView
        {
            Nodes = [.. shown.Select(agent => new NetworkNode
            {
                Id = network.IdOf(agent.Slot),
                Kind = members.KindOf(agent.Slot).Name,
                Parent = forest.Parents[agent.Slot] is >= 0 and var parent ? network.IdOf(parent) : null,
                Island = agent.Island,
                Depth = forest.Depths[agent.Slot],
                Power = members.RowOf(agent.Slot).Power,
                SubtreeAgents = agentsBelow[agent.Slot],
                SubtreePower = powerBelow[agent.Slot],
            })],
            Links =
            [
                .. slots.SelectMany(a =>
                    network.Links[a].Where(b => a < b && slots.Contains(b)).Select(b => new Link(network.IdOf(a), network.IdOf(b)))),
            ],
            Islands =
            [
                .. trees.Select(tree =>
                    new NetworkIsland(
                        network.IdOf(tree.Root),
                        tree.Members.Count,
                        tree.Diameter,
                        network.IsBuilt ? network.ProofOf(tree.Root)!.Bound : 0)),
            ],
            AgentCount = network.AgentCount,
            IslandCount = forest.Trees.Length,
            TreeIsBuilt = network.IsBuilt,
        };
    }
}
