using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>Makes an agent of each row and checks it, so that every problem is named by its cell.</summary>
/// <param name="missingProfile">Says why a name is no profile; null if it is one.</param>
internal sealed class AgentRows(
    AgentSheet sheet, MarketSettings settings, Profiles profiles, RoundClock clock, Func<string, string?> missingProfile)
{
    private const int MostProblems = 200;

    private readonly AgentCheck _check = new(settings, profiles);
    private readonly FieldCells _cells = new(sheet.Numbers, settings.Unit, missingProfile);
    private readonly Table _table = sheet.Table;
    private readonly List<Problem> _problems = [];

    // The end of a window is read after its beginning, wherever the columns stand.
    private readonly (AgentColumn Column, int Index)[] _columns =
    [
        .. sheet.Columns.Fields.OrderBy(entry => entry.Column.Field == "until"),
    ];

    public IReadOnlyList<Problem> Problems => _problems;

    public Agent[] Read()
    {
        var agents = new List<Agent>();
        var rowOfId = new Dictionary<string, int>();
        foreach (var row in _table.Body.TakeWhile(_ => _problems.Count < MostProblems))
        {
            var id = row[sheet.Columns.Id].ToString();
            if (id.Length > 0 && !rowOfId.TryAdd(id, row.Number))
            {
                Fail(row, sheet.Columns.Id, $"row {rowOfId[id]} has the id {Quoting.Quote(id)} too; give each agent its own");
            }

            if (sheet.KindOf(row) is { } kind)
            {
                agents.Add(Read(row, kind.Blank(id)));
                continue;
            }

            var written = row[sheet.Columns.Kind];
            var advice = Names.Advice(written.ToString(), [.. AgentKind.All.Select(known => known.Name)]);
            Fail(
                row,
                sheet.Columns.Kind,
                written.IsEmpty ? $"the kind is missing; {advice}" : $"{Quoting.Quote(written)} is not a kind of agent; {advice}");
        }

        return [.. agents];
    }

    private Agent Read(Row row, Agent agent)
    {
        var before = _problems.Count;
        foreach (var (column, index) in _columns.Where(entry => !AgentSheet.IsBlank(row[entry.Index])))
        {
            if (agent.Kind.FindField(column.Field) is not { } field)
            {
                // A zero is how many people fill a cell that does not apply.
                if (NumberText.Parse(row[index])?.Value != 0)
                {
                    Fail(row, index, $"a {agent.Kind} has no {column.Field}; empty the cell. Its fields are {string.Join(", ", agent.Kind.Fields.Select(known => known.Name))}");
                }
            }
            else if (ReadCell(new Source(row[index], _table.Headings[index], field, column.Part), agent, out var value) is { } fault)
            {
                Fail(row, index, fault);
            }
            else
            {
                agent = field.Set(agent, value);
            }
        }

        // An agent that lacks a cell would only draw further complaints about the default in its place.
        _problems.AddRange(
            _problems.Count == before ? _check.Run(agent, firstRound: 0).Select(problem => Locate(row, agent, problem)) : []);
        return agent;
    }

    private Problem Locate(Row row, Agent agent, Problem problem)
    {
        var index = problem.Field switch
        {
            "id" => sheet.Columns.Id,
            "kind" => sheet.Columns.Kind,
            _ =>
                _columns.Where(entry => entry.Column.Field == problem.Field)
                    .OrderBy(entry => row[entry.Index].IsEmpty)
                    .Select(entry => (int?)entry.Index)
                    .FirstOrDefault(),
        };
        var place = index is { } column ? _table.Place(row, column) : $"{_table.Sheet.Place}, row {row.Number}";
        var option = problem.Message.EndsWith("priceCap", StringComparison.Ordinal) ? " with the option price-cap"
            : problem.Message.EndsWith("priceFloor", StringComparison.Ordinal) ? " with the option price-floor"
            : "";
        return new Problem($"{place}, {agent.Kind} {Quoting.Quote(agent.Id)}", problem.Message + option, problem.Field);
    }

    private string? ReadCell(Source source, Agent agent, out FieldValue value)
    {
        if (source.Field.IsCurve)
        {
            return ReadCurve(source, source.Field.Get(agent), out value);
        }

        if (source.Field.Type == FieldType.Text)
        {
            value = new FieldValue { Text = Names.Uniform(source.Cell.ToString()) };
            return null;
        }

        if (source.Field.Type == FieldType.Quantity)
        {
            var quantityFault = _cells.ReadQuantity(source.ForNumbers, out var quantity);
            value = new FieldValue(quantity);
            return quantityFault;
        }

        var fault = source.Field.Dimension == Dimension.Round
            ? ReadRound(source, agent, out var number)
            : ReadNumber(source, out number);
        value = new FieldValue(number);
        return fault ?? (source.Field.Type == FieldType.WholeNumber && number != (int)number ? $"{source.Field.Name} is {number}; give a whole number of rounds" : null);
    }

    private string? ReadCurve(Source source, FieldValue soFar, out FieldValue value)
    {
        string? fault;
        if (source.Part == CurveCells.Points && NumberText.Parse(source.Cell)?.Value != 0)
        {
            fault = CurveCells.ReadPoints(source.Cell, sheet.Numbers, out var points);
            value = new FieldValue(Curve: CurveCells.IsUnset(soFar.Curve) ? points : null);
        }
        else
        {
            fault = ReadNumber(source, out var number);
            value = new FieldValue(Curve: CurveCells.With(soFar.Curve, source.Part!, number));
        }

        return fault ?? (value.IsEmpty ? $"this row gives its {source.Field.Name} in two forms; keep either the points or the coefficients" : null);
    }

    private string? ReadRound(Source source, Agent agent, out double round)
    {
        if (source.Field.Name == "every" && clock.Period(source.Cell) is { } period)
        {
            round = period;
            return null;
        }

        return source.Field.Name != "every" && clock.TimeIn(source.Cell) is { } stamp
            ? clock.Read(source.Cell, stamp, source.Field.Name == "until" ? (agent as Deferrable)?.From : null, out round)
            : ReadNumber(source, out round);
    }

    private string? ReadNumber(Source source, out double number) => _cells.ReadNumber(source.ForNumbers, out number);

    private void Fail(Row row, int column, string message) => _problems.Add(_table.Problem(row, column, message));

    /// <summary>A filled cell and what it is for.</summary>
    private readonly record struct Source(Cell Cell, Heading Heading, Field Field, string? Part)
    {
        public FieldCell ForNumbers => new(Cell, Heading, Field.Name, Part == CurveCells.Linear ? Dimension.Price : Field.Dimension);
    }
}
