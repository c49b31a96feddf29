namespace TransactiveOrleans.Core.Trees;

/// <summary>The tree that a breadth-first wave leaves behind, in the order in which the wave reached its agents.</summary>
internal sealed class WaveTree
{
    private readonly Dictionary<int, int> _places = [];
    private readonly List<Node> _nodes = [];

    /// <summary>The agent reached last: none is further from where the wave began.</summary>
    public int Furthest => _nodes[^1].Slot;

    /// <summary>The number of links from the root to <see cref="Furthest"/>.</summary>
    public int Depth => PathUp(_nodes.Count - 1).Count - 1;

    /// <summary>Adds an agent, after its parent.</summary>
    public void Add(int slot, int parent)
    {
        _places[slot] = _nodes.Count;
        _nodes.Add(new Node(slot, parent == Forest.NoParent ? Forest.NoParent : _places[parent]));
    }

    /// <summary>The agent halfway between the root and <see cref="Furthest"/>, or the two ends of the link there.</summary>
    public int[] Halfway()
    {
        var path = PathUp(_nodes.Count - 1);
        return [.. path[((path.Count - 1) / 2)..((path.Count / 2) + 1)].Select(place => _nodes[place].Slot)];
    }

    /// <summary>The tree's diameter, and the agent in the middle of its longest path.</summary>
    public (int Diameter, int Centre) Measure()
    {
        var heights = new int[_nodes.Count];
        var tallestChild = new int[_nodes.Count];
        var diameter = 0;
        for (var place = _nodes.Count - 1; place > 0; place--)
        {
            var parent = _nodes[place].Parent;
            diameter = Math.Max(diameter, heights[parent] + heights[place] + 1);
            if (heights[place] + 1 >= heights[parent])
            {
                heights[parent] = heights[place] + 1;
                tallestChild[parent] = place;
            }
        }

        // The deepest agent ends a longest path, so the middle lies on the way down to it.
        var centre = 0;
        while (heights[centre] > (diameter + 1) / 2)
        {
            centre = tallestChild[centre];
        }

        return (diameter, _nodes[centre].Slot);
    }

    /// <summary>Writes each agent's parent, with the tree hung from <paramref name="root"/>.</summary>
    public void HangFrom(int root, int[] parents)
    {
        foreach (var node in _nodes)
        {
            parents[node.Slot] = node.Parent == Forest.NoParent ? Forest.NoParent : _nodes[node.Parent].Slot;
        }

        var below = Forest.NoParent;
        foreach (var place in PathUp(_places[root]))
        {
            parents[_nodes[place].Slot] = below;
            below = _nodes[place].Slot;
        }
    }

    private List<int> PathUp(int from)
    {
        List<int> path = [];
        for (var place = from; place != Forest.NoParent; place = _nodes[place].Parent)
        {
            path.Add(place);
        }

        return path;
    }

    /// <param name="Parent">A place in the list, not a slot.</param>
    private readonly record struct Node(int Slot, int Parent);
}
