using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Core.Grids;

/// <summary>
/// The links of a market with lines that names none. A bus's agents stay together, so that a plan's messages hold few buses.
/// </summary>
internal static class BusLinks
{
    /// <summary>Both ends of each link, one after the other.</summary>
    /// <remarks>
    /// Each bus's agents hang from its first, and that one from the first of the nearest bus before it along the lines.
    /// </remarks>
    public static int[] Ends(Grid grid)
    {
        var agentsAt = grid.BusOfSlot.Index().ToLookup(agent => agent.Item, agent => agent.Index);
        var nearest = new int[grid.Buses.Length];
        List<int> ends = [];
        List<int> tops = [];
        foreach (var (bus, from) in Grid.Walk(grid.LinesAround(_ => true)))
        {
            nearest[bus] = from == Grid.NoBus ? Forest.NoParent : nearest[from];
            if (agentsAt[bus].ToArray() is not [var first, ..] agents)
            {
                continue;
            }

            ends.AddRange(LinkGraph.Shallow(agents));
            if (nearest[bus] == Forest.NoParent)
            {
                tops.Add(first);
            }
            else
            {
                ends.AddRange(nearest[bus], first);
            }

            nearest[bus] = first;
        }

        return [.. ends, .. LinkGraph.Shallow(tops)];
    }
}
