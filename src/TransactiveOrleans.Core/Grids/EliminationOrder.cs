// The grid's equations are factorised in blocks of T × T, one for each pair of equations that share a line.
// A block is only a diagonal until a bus whose agents tie its rounds together has been eliminated into it, and a dense block
// costs T² times as much. So two orders are tried. Least degree first suits feeders, where most buses are coupled.
// Leaves first, then the uncoupled equations, suits a meshed grid with a few stores, which then end as one small dense matrix.
namespace TransactiveOrleans.Core.Grids;

/// <summary>The order in which a grid's equations are eliminated, and the blocks that this fills in.</summary>
internal sealed class EliminationOrder
{
    private EliminationOrder(int equations)
    {
        Equations = new int[equations];
        Later = new int[equations][];
        IsDense = new bool[equations];
    }

    /// <summary>In the order of their elimination. The other lists follow it.</summary>
    public int[] Equations { get; }

    /// <summary>The equations still to be eliminated that each shares a block with.</summary>
    public int[][] Later { get; }

    public bool[] IsDense { get; }

    /// <summary>About how many products a factorisation takes.</summary>
    private double Work { get; set; }

    /// <param name="lines">The equations that each line stands in.</param>
    public static EliminationOrder Cheapest(GridTerm[][] lines, bool[] coupled, int length)
    {
        var leastDegree = Try(lines, coupled, length, (_, _) => 0, double.PositiveInfinity)!;
        var isMixed = coupled.Contains(true) && coupled.Contains(false);
        var coupledLast = isMixed
            ? Try(lines, coupled, length, (degree, isDense) => degree <= 1 ? 0 : isDense ? 2 : 1, leastDegree.Work)
            : null;
        return coupledLast ?? leastDegree;
    }

    /// <summary>Eliminates by rank, and within a rank by least degree. Gives up once that would take more than some work.</summary>
    private static EliminationOrder? Try(GridTerm[][] lines, bool[] coupled, int length, Func<int, bool, int> rank, double mostWork)
    {
        var neighbours = Neighbours(lines, coupled.Length);
        bool[] isDense = [.. coupled];
        var isEliminated = new bool[coupled.Length];
        (int, int, int) Key(int equation) =>
            (rank(neighbours[equation].Count, isDense[equation]), neighbours[equation].Count, equation);

        var order = new EliminationOrder(coupled.Length);
        var all = Enumerable.Range(0, coupled.Length);
        var queue = new PriorityQueue<int, (int, int, int)>(all.Select(equation => (equation, Key(equation))));
        for (var place = 0; queue.TryDequeue(out var equation, out var key);)
        {
            // An equation is queued again whenever its key changes, and its older entries are passed over.
            if (isEliminated[equation] || key != Key(equation))
            {
                continue;
            }

            int[] later = [.. neighbours[equation]];
            isEliminated[equation] = true;
            (order.Equations[place], order.Later[place], order.IsDense[place]) = (equation, later, isDense[equation]);
            place++;
            order.Work += (later.Length + 1.0) * (later.Length + 1) * length * (isDense[equation] ? (double)length * length : 1);
            if (order.Work >= mostWork)
            {
                return null;
            }

            foreach (var other in later)
            {
                neighbours[other].UnionWith(later);
                neighbours[other].Remove(other);
                neighbours[other].Remove(equation);
                isDense[other] |= isDense[equation];
                queue.Enqueue(other, Key(other));
            }
        }

        return order;
    }

    private static HashSet<int>[] Neighbours(GridTerm[][] lines, int equations)
    {
        HashSet<int>[] neighbours = [.. Enumerable.Range(0, equations).Select(_ => new HashSet<int>())];
        foreach (var terms in lines)
        {
            foreach (var (equation, _) in terms)
            {
                neighbours[equation].UnionWith(terms.Select(term => term.Equation).Where(other => other != equation));
            }
        }

        return neighbours;
    }
}
