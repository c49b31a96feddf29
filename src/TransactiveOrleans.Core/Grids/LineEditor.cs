using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Grids;

/// <summary>
/// A market's lines while events or an operator change them. Each change returns its problems, and with any it has altered
/// nothing.
/// </summary>
/// <param name="lines">Null in a market without lines.</param>
internal sealed class LineEditor(Line[]? lines, MarketSettings settings, Profiles profiles)
{
    private readonly LineCheck _check = new(settings, profiles);

    public int Count => ById.Count;

    public IEnumerable<Line> Lines => ById.Values;

    /// <summary>Whether each change is also tried on the grid's loops, which takes a pass over all the lines.</summary>
    public bool ChecksLoops { get; set; } = true;

    private OrderedDictionary<string, Line> ById =>
        field ??= new((lines ?? []).DistinctBy(line => line.Id).Select(line => KeyValuePair.Create(line.Id, line)));

    public Line? Find(string id) => ById.GetValueOrDefault(id);

    /// <summary>An agent must name its bus where there are lines.</summary>
    public Problem[] Check(Agent agent) => lines is not null && agent.Bus is null
        ? [new Problem(agent.Label, "bus is missing; in a market with lines, every agent names its bus", "bus")]
        : [];

    /// <summary>Applies one of the three events that concern lines.</summary>
    public Problem[] Apply(MarketEvent change) => change switch
    {
        AddLineEvent add when Find(add.Line.Id) is not null =>
            [new Problem(add.Line.Label, "it is in the market already; use update-line, or another id", "id")],
        AddLineEvent add => Put(add.Line),
        UpdateLineEvent update => Find(update.Id) is { } line ? Update(line, update.Set) : [Missing(update.Id)],
        RemoveLineEvent remove => ById.Remove(remove.Id) ? [] : [Missing(remove.Id)],
        _ => throw new ArgumentOutOfRangeException(nameof(change)),
    };

    /// <summary>Adds a line, or replaces the one with its id.</summary>
    public Problem[] Put(Line line)
    {
        if (lines is null)
        {
            const string Fix = "create it from a scenario that has lines, even an empty list of them";
            return [new Problem(line.Label, $"the market has no lines; {Fix}", "lines")];
        }

        if (Count == Limits.Lines && Find(line.Id) is null)
        {
            return [new Problem(line.Label, $"the market would pass the limit of {Limits.Lines:N0} lines; remove some first")];
        }

        var problems = _check.Run(line);
        if (problems.Length == 0 && ChecksLoops && line is { Tripped: false, Reactance: not null })
        {
            // Only what this change would add: a loop that is open already must not bar the changes that mend the grid.
            var after = _check.Loops(Lines.Where(other => other.Id != line.Id).Append(line)).ToArray();
            problems = after.Length > 0 && after.Length > _check.Loops(Lines).Count() ? after : [];
        }

        if (problems.Length == 0)
        {
            ById[line.Id] = line;
        }

        return problems;
    }

    private static Problem Missing(string id) =>
        new($"Line '{id}'", "there is no such line; check the spelling, or add the line first", "id");

    private Problem[] Update(Line line, FieldChange[] changes)
    {
        foreach (var change in changes)
        {
            var known = LineField.Find(change.Name);
            var fault = known is null
                ? $"a line has no field '{change.Name}'; it has {string.Join(", ", LineField.All.Select(one => one.Name))}"
                : change.Fault(known.Name, known.Type);
            if (fault is not null)
            {
                return [new Problem(line.Label, fault, change.Name)];
            }

            line = known!.Set(line, change.Value);
        }

        return Put(line);
    }
}
