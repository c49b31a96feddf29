// The grid's equations are factorised in blocks of T × T, one for each pair of equations that share a line.
// A block is only a diagonal until a bus whose agents tie its rounds together has been eliminated into it, and a dense block
// costs T² times as much. So two orders are tried. Least degree first suits feeders, where most buses are coupled.
// Leaves first, then the uncoupled equations, suits a meshed grid with a few stores, which then end as one small dense matrix.
using System.Runtime.InteropServices;

namespace TransactiveOrleans.Core.Grids;

/// <summary>The order in which a grid's equations are eliminated, and the blocks that this fills in.</summary>
internal sealed class EliminationOrder
{
    private const long Eliminated = -1;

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
        var graph = new Graph(lines, coupled.Length);
        bool[] isDense = [.. coupled];
        long Key(int equation) =>
            ((long)rank(graph.DegreeOf(equation), isDense[equation]) << 60) | ((long)graph.DegreeOf(equation) << 30) | (uint)equation;

        var order = new EliminationOrder(coupled.Length);
        long[] keys = [.. Enumerable.Range(0, coupled.Length).Select(Key)];
        var queue = new PriorityQueue<int, long>(keys.Index());
        for (var place = 0; place < coupled.Length && queue.TryDequeue(out var equation, out var key);)
        {
            // An equation is queued again whenever its key changes, and its older entries are passed over.
            if (key != keys[equation])
            {
                continue;
            }

            var later = graph.Eliminate(equation);
            keys[equation] = Eliminated;
            (order.Equations[place], order.Later[place], order.IsDense[place]) = (equation, later, isDense[equation]);
            place++;
            order.Work += (later.Length + 1.0) * (later.Length + 1) * length * (isDense[equation] ? (double)length * length : 1);
            if (order.Work >= mostWork)
            {
                return null;
            }

            foreach (var other in later)
            {
                isDense[other] |= isDense[equation];
                if (Key(other) is var changed && changed != keys[other])
                {
                    queue.Enqueue(other, keys[other] = changed);
                }
            }
        }

        return order;
    }

    /// <summary>Which of the equations that are left share a block.</summary>
    private sealed class Graph
    {
        private readonly List<int>[] _neighbours;

        /// <summary>By equation, the last joining in which it was seen.</summary>
        private readonly int[] _seenIn;
        private int _joining;

        public Graph(GridTerm[][] lines, int equations)
        {
            _neighbours = [.. Enumerable.Range(0, equations).Select(_ => new List<int>())];
            _seenIn = new int[equations];
            foreach (var terms in lines)
            {
                Join(Array.ConvertAll(terms, term => term.Equation), leaving: -1);
            }
        }

        public int DegreeOf(int equation) => _neighbours[equation].Count;

        /// <summary>Takes an equation out and returns its neighbours, which then all share blocks.</summary>
        public int[] Eliminate(int equation)
        {
            int[] later = [.. _neighbours[equation]];
            Join(later, leaving: equation);
            return later;
        }

        private void Join(int[] equations, int leaving)
        {
            foreach (var equation in equations)
            {
                var own = _neighbours[equation];
                own.Remove(leaving);
                _seenIn[equation] = ++_joining;
                foreach (var known in CollectionsMarshal.AsSpan(own))
                {
                    _seenIn[known] = _joining;
                }

                foreach (var other in equations)
                {
                    if (_seenIn[other] != _joining)
                    {
                        own.Add(other);
                    }
                }
            }
        }
    }
}
