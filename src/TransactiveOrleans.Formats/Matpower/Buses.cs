using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Matpower;

/// <summary>A case's buses, the agents at them, and the links between those agents that follow the branches.</summary>
/// <remarks>
/// The first agent at a bus speaks for it, and the others there link to that one. A bus with no agent is spoken for by the
/// nearest bus that has one. Each branch then links the speakers of its two ends. So two agents are connected exactly when
/// their buses are, with at most one link for each branch and each agent.
/// </remarks>
internal sealed class Buses
{
    private const int NumberColumn = 1;
    private const int TypeColumn = 2;
    private const int IsolatedType = 4;

    private readonly CaseTable _table;
    private readonly Dictionary<double, int> _rowByNumber = [];
    private readonly string?[] _speakers;
    private readonly List<Link> _linksWithin = [];
    private readonly List<(int From, int To)> _branches = [];

    public Buses(CaseTable table)
    {
        _table = table;
        _speakers = new string?[table.Rows];
        for (var row = 0; row < table.Rows; row++)
        {
            var number = table[row, NumberColumn];
            if (!double.IsInteger(number) || number is < 0 or > Limits.Magnitude)
            {
                table.Fail(row, $"the bus number is {number}; give a positive whole number");
            }
            else if (!_rowByNumber.TryAdd(number, row))
            {
                table.Fail(row, $"bus {number} is in row {_rowByNumber[number] + 1} already; give each bus its own number");
            }
        }
    }

    /// <summary>The rows of the buses that take part.</summary>
    public IEnumerable<int> InService => _rowByNumber.Values.Where(row => !IsIsolated(row)).Order();

    /// <summary>A bus's number, as text.</summary>
    public string Name(int row) => $"{(long)_table[row, NumberColumn]}";

    /// <summary>The row of the bus that a cell of another table names; null if it is isolated or, as is reported, not there.</summary>
    public int? Find(CaseTable table, int row, int column)
    {
        if (_rowByNumber.TryGetValue(table[row, column], out var bus))
        {
            return IsIsolated(bus) ? null : bus;
        }

        table.Fail(row, $"bus {table[row, column]} is not in {_table.Name}; add it there, or name another");
        return null;
    }

    public void Place(string agent, int bus)
    {
        if (_speakers[bus] is { } speaker)
        {
            _linksWithin.Add(new Link(speaker, agent));
        }

        _speakers[bus] ??= agent;
    }

    public void Join(int from, int to) => _branches.Add((from, to));

    public Link[] Links()
    {
        SpreadSpeakers();
        var between = _branches
            .Where(branch => _speakers[branch.From] != _speakers[branch.To])
            .Select(branch => new Link(_speakers[branch.From]!, _speakers[branch.To]!))
            .DistinctBy(link => string.CompareOrdinal(link.A, link.B) < 0 ? link : new Link(link.B, link.A));
        return [.. _linksWithin, .. between];
    }

    private bool IsIsolated(int row) => _table[row, TypeColumn] == IsolatedType;

    private void SpreadSpeakers()
    {
        var neighbours = _branches.Concat(_branches.Select(branch => (From: branch.To, To: branch.From)))
            .ToLookup(branch => branch.From, branch => branch.To);
        var reached = new Queue<int>(Enumerable.Range(0, _speakers.Length).Where(bus => _speakers[bus] is not null));
        while (reached.TryDequeue(out var bus))
        {
            foreach (var next in neighbours[bus].Where(next => _speakers[next] is null))
            {
                _speakers[next] = _speakers[bus];
                reached.Enqueue(next);
            }
        }
    }
}
