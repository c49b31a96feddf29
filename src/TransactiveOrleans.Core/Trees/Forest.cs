namespace TransactiveOrleans.Core.Trees;

/// <summary>The shape of the trees that a list of parents describes.</summary>
internal sealed class Forest
{
    public const int NoParent = -1;

    /// <param name="isAgent">Whether a slot holds an agent.</param>
    public Forest(int[] parents, Func<int, bool> isAgent)
    {
        Parents = parents;
        Depths = new int[parents.Length];

        // Children as linked lists, highest slot first, so that the stack below visits the lowest first.
        var firstChild = new int[parents.Length];
        var nextSibling = new int[parents.Length];
        Array.Fill(firstChild, NoParent);
        var agents = 0;
        for (var slot = 0; slot < parents.Length; slot++)
        {
            agents += isAgent(slot) ? 1 : 0;
            if (parents[slot] is >= 0 and var parent)
            {
                nextSibling[slot] = firstChild[parent];
                firstChild[parent] = slot;
            }
        }

        Order = new int[agents];
        var trees = new List<Tree>();
        var heights = new int[parents.Length];
        var pending = new Stack<int>();
        var visited = 0;
        for (var root = 0; root < parents.Length; root++)
        {
            if (parents[root] >= 0 || !isAgent(root))
            {
                continue;
            }

            var first = visited;
            pending.Push(root);
            while (pending.TryPop(out var slot))
            {
                Order[visited++] = slot;
                for (var child = firstChild[slot]; child >= 0; child = nextSibling[child])
                {
                    Depths[child] = Depths[slot] + 1;
                    pending.Push(child);
                }
            }

            var members = new ArraySegment<int>(Order, first, visited - first);
            trees.Add(new Tree(members, Diameter(members, heights)));
        }

        Trees = [.. trees.OrderByDescending(tree => tree.Members.Count).ThenBy(tree => tree.Members.Min())];
    }

    public int[] Parents { get; }

    public int[] Depths { get; }

    /// <summary>Every agent, depth first: each subtree is one stretch, which starts with its top.</summary>
    public int[] Order { get; }

    /// <summary>Largest first; of two alike, the one with the lowest slot in it.</summary>
    public Tree[] Trees { get; }

    private int Diameter(ArraySegment<int> members, int[] heights)
    {
        var diameter = 0;
        for (var i = members.Count - 1; i > 0; i--)
        {
            var parent = Parents[members[i]];
            var branch = heights[members[i]] + 1;
            diameter = Math.Max(diameter, heights[parent] + branch);
            heights[parent] = Math.Max(heights[parent], branch);
        }

        return diameter;
    }
}

/// <summary>One island's tree.</summary>
/// <param name="Members">Depth first from the root.</param>
internal sealed record Tree(ArraySegment<int> Members, int Diameter)
{
    public int Root => Members[0];
}
