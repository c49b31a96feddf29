namespace TransactiveOrleans.Core.Trees;

/// <summary>
/// Who may talk to whom, by slot. A list of neighbours is sorted, and is replaced and never changed, so it can be handed out.
/// </summary>
internal sealed class LinkGraph
{
    /// <summary>How many agents hang from one where the market itself chooses the links.</summary>
    public const int FanOut = 8;

    private readonly List<int[]> _neighbours;

    /// <param name="ends">Both ends of each link, one after the other. Repeats count once.</param>
    public LinkGraph(int slots, ReadOnlySpan<int> ends)
    {
        var degrees = new int[slots];
        foreach (var end in ends)
        {
            degrees[end]++;
        }

        _neighbours = [.. degrees.Select(degree => new int[degree])];
        for (var i = 0; i < ends.Length; i++)
        {
            _neighbours[ends[i]][--degrees[ends[i]]] = ends[i ^ 1];
        }

        for (var slot = 0; slot < slots; slot++)
        {
            _neighbours[slot] = SortedOnce(_neighbours[slot]);
        }

        Count = _neighbours.Sum(neighbours => neighbours.Length) / 2;
    }

    public int Count { get; private set; }

    public int[] this[int slot] => slot < _neighbours.Count ? _neighbours[slot] : [];

    /// <summary>The ends of the links of a connected, shallow network over some agents.</summary>
    public static int[] Shallow(IReadOnlyList<int> slots)
    {
        var ends = new int[2 * Math.Max(0, slots.Count - 1)];
        for (var i = 1; i < slots.Count; i++)
        {
            ends[(2 * i) - 2] = slots[(i - 1) / FanOut];
            ends[(2 * i) - 1] = slots[i];
        }

        return ends;
    }

    public bool Has(int a, int b) => Array.BinarySearch(this[a], b) >= 0;

    public void Add(int a, int b)
    {
        while (_neighbours.Count <= Math.Max(a, b))
        {
            _neighbours.Add([]);
        }

        _neighbours[a] = With(_neighbours[a], b);
        _neighbours[b] = With(_neighbours[b], a);
        Count++;
    }

    /// <summary>Removes the links from an agent to some of its neighbours, which are sorted.</summary>
    public void Remove(int slot, int[] neighbours)
    {
        foreach (var neighbour in neighbours)
        {
            _neighbours[neighbour] = Array.FindAll(_neighbours[neighbour], other => other != slot);
        }

        if (neighbours.Length > 0)
        {
            _neighbours[slot] = Array.FindAll(_neighbours[slot], other => Array.BinarySearch(neighbours, other) < 0);
            Count -= neighbours.Length;
        }
    }

    public int[] Ends()
    {
        var ends = new int[2 * Count];
        var next = 0;
        for (var slot = 0; slot < _neighbours.Count; slot++)
        {
            foreach (var neighbour in _neighbours[slot])
            {
                if (neighbour > slot)
                {
                    ends[next++] = slot;
                    ends[next++] = neighbour;
                }
            }
        }

        return ends;
    }

    /// <summary>The agents that can be reached from one and are not yet <paramref name="seen"/>, nearest first.</summary>
    public IEnumerable<Visit> Walk(int from, bool[] seen)
    {
        var queue = new Queue<Visit>([new Visit(from, Forest.NoParent, 0)]);
        seen[from] = true;
        while (queue.TryDequeue(out var visit))
        {
            yield return visit;
            foreach (var neighbour in this[visit.Slot])
            {
                if (!seen[neighbour])
                {
                    seen[neighbour] = true;
                    queue.Enqueue(new Visit(neighbour, visit.Slot, visit.Distance + 1));
                }
            }
        }
    }

    private static int[] With(int[] sorted, int slot)
    {
        var place = ~Array.BinarySearch(sorted, slot);
        return [.. sorted.AsSpan(0, place), slot, .. sorted.AsSpan(place)];
    }

    private static int[] SortedOnce(int[] slots)
    {
        Array.Sort(slots);
        for (var i = 1; i < slots.Length; i++)
        {
            if (slots[i] == slots[i - 1])
            {
                return [.. slots.Distinct()];
            }
        }

        return slots;
    }

    public readonly record struct Visit(int Slot, int From, int Distance);
}
