// Around a loop the angles must come back to where they began:  Σ way·(reactance·flow/basePower + shift) = 0.
// Stating loops, and not the buses' angles, takes zero and negative reactances and keeps the equations positive definite.
// Short loops keep them sparse: lines are taken breadth first, and one that closes a loop does so by the shortest way over
// earlier ones.
namespace TransactiveOrleans.Core.Grids;

/// <summary>A closed path over lines that have a reactance.</summary>
internal sealed record Loop(LoopLine[] Lines)
{
    public const string Advice = "Lower a phase shift, raise a limit or a reactance, or trip one of the lines.";

    private const int MostNamed = 5;

    /// <summary>The greatest size of a reactance in it.</summary>
    public double Reactance => Lines.Max(part => Math.Abs(part.Line.Reactance!.Value));

    /// <summary>The sum of the shifts around it, in radians.</summary>
    public double Shift => Lines.Sum(part => part.Way * double.DegreesToRadians(part.Line.Shift));

    /// <summary>The line that a message about the loop names first: the one that shifts most.</summary>
    public Line Culprit => Lines.MaxBy(part => Math.Abs(part.Line.Shift)).Line;

    /// <summary>"'a', 'b', 'c', 'd', 'e' and 3 more".</summary>
    public static string Names(IReadOnlyList<Line> lines) =>
        string.Join(", ", lines.Take(MostNamed).Select(line => $"'{line.Id}'"))
            + (lines.Count > MostNamed ? $" and {lines.Count - MostNamed} more" : "");

    public string Describe() =>
        $"The loop of lines {Names([.. Lines.Select(part => part.Line).OrderByDescending(line => Math.Abs(line.Shift))])}";
}

/// <param name="Number">The line's place in its grid.</param>
/// <param name="Way">1 where the loop follows the line from its first bus to its second, else −1.</param>
internal readonly record struct LoopLine(int Number, Line Line, int Way);

/// <summary>Finds an independent set of short loops among a grid's lines in service.</summary>
internal sealed class Loops
{
    private readonly Grid _grid;
    private readonly List<Loop> _found = [];
    private readonly List<(int Bus, int Line)>[] _taken;

    /// <summary>By bus, another bus of the same connected part; following these ends at one bus for the whole part.</summary>
    private readonly int[] _leader;

    /// <summary>By bus, how the last search that reached it did so. A search is known by the line whose loop it closes.</summary>
    private readonly (int? Search, int Bus, int Line)[] _cameFrom;

    private Loops(Grid grid)
    {
        _cameFrom = new (int?, int, int)[grid.Buses.Length];
        _grid = grid;
        _taken = [.. grid.Buses.Select(_ => new List<(int, int)>())];
        _leader = [.. Enumerable.Range(0, grid.Buses.Length)];
    }

    public static IReadOnlyList<Loop> Of(Grid grid)
    {
        // Lines of no reactance go first. Their own loops then say nothing about flows, and the other loops stay independent.
        var loops = new Loops(grid);
        foreach (var number in BreadthFirst(grid).OrderBy(number => grid.Lines[number].Reactance != 0))
        {
            loops.Take(number);
        }

        return loops._found;
    }

    private static IEnumerable<int> BreadthFirst(Grid grid)
    {
        var around = grid.LinesAround(line => line is { Tripped: false, Reactance: not null });
        var isListed = new bool[grid.Lines.Length];
        var lines = Grid.Walk(around).SelectMany(visit => around[visit.Bus]).Select(end => end.Line);
        return lines.Where(line => !isListed[line] && (isListed[line] = true));
    }

    private void Take(int number)
    {
        var line = _grid.Lines[number];
        var (from, to) = _grid.EndsOf(line);
        if (LeaderOf(from) == LeaderOf(to))
        {
            _found.Add(new Loop([new LoopLine(number, line, 1), .. ShortestWay(to, from, search: number)]));
        }

        _leader[LeaderOf(to)] = LeaderOf(from);
        _taken[from].Add((to, number));
        _taken[to].Add((from, number));
    }

    private int LeaderOf(int bus)
    {
        while (_leader[bus] != bus)
        {
            bus = _leader[bus] = _leader[_leader[bus]];
        }

        return bus;
    }

    private IEnumerable<LoopLine> ShortestWay(int start, int end, int search)
    {
        _cameFrom[start].Search = search;
        var queue = new Queue<int>([start]);
        while (_cameFrom[end].Search != search)
        {
            var bus = queue.Dequeue();
            foreach (var (other, line) in _taken[bus])
            {
                if (_cameFrom[other].Search != search)
                {
                    _cameFrom[other] = (search, bus, line);
                    queue.Enqueue(other);
                }
            }
        }

        for (var bus = end; bus != start; bus = _cameFrom[bus].Bus)
        {
            var line = _grid.Lines[_cameFrom[bus].Line];
            yield return new LoopLine(_cameFrom[bus].Line, line, _grid.EndsOf(line).To == bus ? 1 : -1);
        }
    }
}
