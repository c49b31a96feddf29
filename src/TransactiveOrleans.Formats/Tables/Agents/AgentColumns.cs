using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>What a column of a table of agents can hold: a field, or one part of a curve.</summary>
internal sealed record AgentColumn(string Field, string? Part = null)
{
    public static readonly AgentColumn Id = new("id");
    public static readonly AgentColumn Kind = new("kind");
    public static readonly AgentColumn Links = new("links");
    public static readonly AgentColumn Bus = new("bus");
    public static readonly AgentColumn Owner = new("owner");

    public string Name => Part is null ? Field : $"{Field} {Part}";

    public bool HoldsNames => this == Bus || this == Owner;
}

/// <summary>Matches the headings of a table of agents to the fields that the kinds of agent declare.</summary>
internal sealed class AgentColumns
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
            var isLabel = (column == AgentColumn.Id || column == AgentColumn.Kind)
                && heading.Key != column!.Field
                && keys.Contains(column.Field);
            if (isLabel || table.Header[index].Text.StartsWith('#'))
            {
                continue;
            }

            if (column is null)
            {
                string[] known = [.. All.Select(other => other.Name), AgentColumn.Links.Name];
                problems.AddRange(ItemTable.UnknownColumn(table, index, "no kind of agent", known, notices));
            }
            else if (!_indexes.TryAdd(column, index))
            {
                problems.Add(ItemTable.RepeatedColumn(table, index, _indexes[column], column.Name));
            }
        }

        InvalidInputException.ThrowIfAny(problems);
        Fields =
        [
            .. _indexes.ExceptBy([AgentColumn.Id, AgentColumn.Kind, AgentColumn.Links], entry => entry.Key)
                .Select(entry => (entry.Key, entry.Value)),
        ];
    }

    /// <summary>Every column that can be given, but for id, kind and links.</summary>
    public static IEnumerable<AgentColumn> All => AgentKind.All.SelectMany(kind => kind.Fields).SelectMany(ColumnsOf).Distinct();

    public (AgentColumn Column, int Index)[] Fields { get; }

    public int Id => _indexes[AgentColumn.Id];

    public int Kind => _indexes[AgentColumn.Kind];

    public int? Links => _indexes.TryGetValue(AgentColumn.Links, out var index) ? index : null;

    public int? Bus => _indexes.TryGetValue(AgentColumn.Bus, out var index) ? index : null;

    /// <summary>Whether a row can head a table of agents.</summary>
    public static bool IsHeader(Row row)
    {
        var columns = row.Filled.Where(cell => cell.Text is [not '#', ..]).Select(cell => Find(Heading.Of(cell))).ToArray();
        return columns.Contains(AgentColumn.Id) && columns.Contains(AgentColumn.Kind);
    }

    private static AgentColumn? Find(Heading heading) =>
        ByKey.GetValueOrDefault(heading.Key) ?? ByKey.GetValueOrDefault(Words.Key(FieldUnits.Bare(heading)));

    private static IEnumerable<AgentColumn> ColumnsOf(Field field) =>
        field.IsCurve ? CurveCells.PartsOf(field).Select(part => new AgentColumn(field.Name, part)) : [new AgentColumn(field.Name)];

    private static Dictionary<string, AgentColumn> Declare()
    {
        var byKey = new Dictionary<string, AgentColumn>();
        void Add(AgentColumn column, params string[] names) => Array.ForEach(names, name => byKey.TryAdd(Words.Key(name), column));

        Add(AgentColumn.Id, "id", "name", "agent", "agent id", "agent name");
        Add(AgentColumn.Kind, "kind", "type", "agent kind", "agent type");
        Add(AgentColumn.Links, "links", "link", "linked to", "neighbours", "neighbors");
        Add(AgentColumn.Bus, "node");
        Add(AgentColumn.Owner, "household", "customer", "owned by");
        Add(new AgentColumn("maxCharge"), "most charge");
        Add(new AgentColumn("maxDischarge"), "most discharge");
        Add(new AgentColumn("maxImport"), "most import");
        Add(new AgentColumn("maxExport"), "most export");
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
}
