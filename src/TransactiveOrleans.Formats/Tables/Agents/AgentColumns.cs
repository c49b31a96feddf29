using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>What a column of a table of agents can hold: a field, or one part of a curve.</summary>
internal sealed record AgentColumn(string Field, string? Part = null)
{
    public static readonly AgentColumn Id = new("id");
    public static readonly AgentColumn Kind = new("kind");
    public static readonly AgentColumn Links = new("links");

    public string Name => Part is null ? Field : $"{Field} {Part}";
}

/// <summary>Matches the headings of a table of agents to the fields that the kinds of agent declare.</summary>
internal sealed partial class AgentColumns
{
    private static readonly Dictionary<string, AgentColumn> ByKey = Declare();

    private readonly Dictionary<AgentColumn, int> _indexes = [];

    /// <exception cref="InvalidInputException">A column is there twice, or looks like a field and is none.</exception>
    public AgentColumns(Table table, List<string> notices)
    {
        var problems = new List<Problem>();
        var keys = table.Headings.Where(heading => Find(heading) is not null).Select(heading => heading.Key).ToHashSet();
        foreach (var (index, heading) in table.Headings.Index())
        {
            // Beside a column called id, one called name is only a label; so is type beside kind.
            var column = Find(heading);
            var isLabel = (column == AgentColumn.Id || column == AgentColumn.Kind) && heading.Key != column!.Field && keys.Contains(column.Field);
            if (isLabel || table.Header[index].Text.StartsWith('#'))
            {
                continue;
            }

            if (column is null)
            {
                problems.AddRange(Unknown(table, index, notices));
            }
            else if (!_indexes.TryAdd(column, index))
            {
                problems.Add(table.Problem(table.Header, index, $"column {Sheet.Letter(_indexes[column])} holds {column.Name} already; delete one of the two"));
            }
        }

        InvalidInputException.ThrowIfAny(problems);
        Fields = [.. _indexes.ExceptBy([AgentColumn.Id, AgentColumn.Kind, AgentColumn.Links], entry => entry.Key).Select(entry => (entry.Key, entry.Value))];
    }

    /// <summary>Every column that can be given, but for id, kind and links.</summary>
    public static IEnumerable<AgentColumn> All => AgentKind.All.SelectMany(kind => kind.Fields).SelectMany(ColumnsOf).Distinct();

    public (AgentColumn Column, int Index)[] Fields { get; }

    public int Id => _indexes[AgentColumn.Id];

    public int Kind => _indexes[AgentColumn.Kind];

    public int? Links => _indexes.TryGetValue(AgentColumn.Links, out var index) ? index : null;

    /// <summary>Whether a row can head a table of agents.</summary>
    public static bool IsHeader(Row row)
    {
        var columns = row.Filled.Where(cell => cell.Text is [not '#', ..]).Select(cell => Find(Heading.Of(cell))).ToArray();
        return columns.Contains(AgentColumn.Id) && columns.Contains(AgentColumn.Kind);
    }

    private static AgentColumn? Find(Heading heading) =>
        ByKey.GetValueOrDefault(heading.Key) ?? ByKey.GetValueOrDefault(Words.Key(Brackets().Replace(Words.Plain(Names.Shortened(heading.Text)), "")));

    private static IEnumerable<AgentColumn> ColumnsOf(Field field) =>
        field.IsCurve ? CurveCells.PartsOf(field).Select(part => new AgentColumn(field.Name, part)) : [new AgentColumn(field.Name)];

    private static Dictionary<string, AgentColumn> Declare()
    {
        var byKey = new Dictionary<string, AgentColumn>();
        void Add(AgentColumn column, params string[] names) => Array.ForEach(names, name => byKey.TryAdd(Words.Key(name), column));

        Add(AgentColumn.Id, "id", "name", "agent", "agent id", "agent name");
        Add(AgentColumn.Kind, "kind", "type", "agent kind", "agent type");
        Add(AgentColumn.Links, "links", "link", "linked to", "neighbours", "neighbors");
        foreach (var field in AgentKind.All.SelectMany(kind => kind.Fields))
        {
            foreach (var column in ColumnsOf(field))
            {
                Add(column, column.Name, $"{column.Part} {field.Label}");
            }

            if (field.IsCurve)
            {
                Add(new AgentColumn(field.Name, CurveCells.Linear), field.Name, $"marginal {field.Name}");
            }
        }

        return byKey;
    }

    /// <summary>Text is passed over. Numbers, or a heading near a known one, may be a limit that the user believes is in force.</summary>
    private static IEnumerable<Problem> Unknown(Table table, int index, List<string> notices)
    {
        var heading = table.Headings[index];
        var cells = table.Body.Select(row => row[index]).Where(cell => !cell.IsEmpty).ToArray();
        if (cells.Length == 0 || heading.Key.Length == 0 || Remarks().IsMatch(heading.Key))
        {
            return [];
        }

        string[] known = [.. All.Select(column => column.Name), AgentColumn.Links.Name];
        if (Names.Nearest(heading.Name, known) is null && !cells.Any(cell => NumberText.Parse(cell) is not null))
        {
            notices.Add($"{table.Place(table.Header, index)}: no kind of agent has such a field, so the column is passed over.");
            return [];
        }

        return [table.Problem(table.Header, index, $"no kind of agent has such a field (put # before a heading to pass its column over); {Names.Advice(heading.Name, known)}")];
    }

    [GeneratedRegex("^(?:notes?|remarks?|comments?|description|address|owner|label)$")]
    private static partial Regex Remarks();

    [GeneratedRegex(@"\s*[(\[][^()\[\]]*[)\]]$")]
    private static partial Regex Brackets();
}
