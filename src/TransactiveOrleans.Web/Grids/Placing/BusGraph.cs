namespace TransactiveOrleans.Web.Grids.Placing;

/// <summary>Which buses a line joins, by their numbers. Parallel lines count as one.</summary>
internal sealed class BusGraph(int[][] neighbours)
{
    public int Count => neighbours.Length;

    /// <summary>Of a connected graph: whether it has no loop.</summary>
    public bool IsTree => neighbours.Sum(around => around.Length) == 2 * (Count - 1);

    public int[] this[int bus] => neighbours[bus];

    public static BusGraph Of(int buses, IEnumerable<(int From, int To)> lines)
    {
        var around = lines.SelectMany(line => new[] { line, (From: line.To, To: line.From) })
            .Distinct()
            .ToLookup(line => line.From, line => line.To);
        return new BusGraph([.. Enumerable.Range(0, buses).Select(bus => around[bus].ToArray())]);
    }

    /// <summary>The buses that can be reached from some others, nearest first, with the number of lines on the way.</summary>
    public IEnumerable<(int Bus, int Hops)> Outward(params int[] origins)
    {
        var seen = origins.ToHashSet();
        var queue = new Queue<(int Bus, int Hops)>(origins.Select(origin => (origin, 0)));
        while (queue.TryDequeue(out var reached))
        {
            foreach (var next in neighbours[reached.Bus].Where(seen.Add))
            {
                queue.Enqueue((next, reached.Hops + 1));
                yield return (next, reached.Hops + 1);
            }
        }
    }

    /// <summary>The buses of each connected part, its lowest number first.</summary>
    public IEnumerable<int[]> Parts()
    {
        var isTaken = new bool[Count];
        foreach (var first in Enumerable.Range(0, Count).Where(bus => !isTaken[bus]))
        {
            int[] part = [first, .. Outward(first).Select(reached => reached.Bus)];
            Array.ForEach(part, bus => isTaken[bus] = true);
            yield return part;
        }
    }

    /// <summary>One of <see cref="Parts"/>, with its buses numbered by their place in it.</summary>
    public BusGraph Within(int[] part)
    {
        var numbers = part.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        return new BusGraph(Array.ConvertAll(part, bus => Array.ConvertAll(neighbours[bus], next => numbers[next])));
    }
}
