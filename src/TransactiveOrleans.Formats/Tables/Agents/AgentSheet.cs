using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>A table with one row an agent, found in its sheet and with its columns known.</summary>
internal sealed class AgentSheet
{
    /// <exception cref="InvalidInputException">The sheet has no such table, or its columns are wrong.</exception>
    public AgentSheet(Sheet sheet, TableOptions options, List<string> notices)
    {
        var whole = HeaderOf(sheet) is var header and >= 0 ? ItemTable.Under(sheet, header) : throw NoTable(sheet.Place);
        Columns = new AgentColumns(whole, notices);
        Table = ItemTable.WithoutFooter(whole, "agents", Limits.Agents, row => KindOf(row) is not null, notices);
        InvalidInputException.ThrowIfAny([.. FieldUnits.MixedDegrees(Table, Columns.Fields)]);
        CodePage.CheckNames(Table, Table.Body.Select(row => (row, Columns.Id)), notices);
        Numbers = new NumberReader(sheet, options, Table.Body.SelectMany(NumbersIn));
    }

    public Table Table { get; }

    public AgentColumns Columns { get; }

    public NumberReader Numbers { get; }

    /// <summary>MW where every heading that names a unit of power says so; otherwise kW.</summary>
    public PowerUnit Unit
    {
        get
        {
            var watts = Columns.Fields
                .Select(entry => Table.Headings[entry.Index].Unit)
                .Where(unit => unit?.Measure == Measure.Power)
                .Min(unit => unit?.Watts);
            return watts >= 1e6 ? PowerUnit.Megawatt : PowerUnit.Kilowatt;
        }
    }

    public static int HeaderOf(Sheet sheet) => ItemTable.HeaderOf(sheet, AgentColumns.IsHeader);

    public static InvalidInputException NoTable(string place) => TableFile.Refusal(
        place,
        "no row has the headings 'id' and 'kind', which a table of agents needs; add them, or if these are profiles, give them together with a scenario or a table of agents");

    /// <summary>Whether a cell is empty, or holds the dash that people put for "does not apply".</summary>
    public static bool IsBlank(Cell cell) => cell.IsEmpty || cell.Text is "-" or "–" or "—";

    /// <summary>A row's kind, by its own name or an everyday one.</summary>
    public AgentKind? KindOf(Row row) => Words.Key(row[Columns.Kind].ToString()) switch
    {
        "solar" or "pv" or "wind" => Generator.Declaration,
        "load" or "home" or "house" => Consumer.Declaration,
        "storage" => Battery.Declaration,
        "vehicle" or "ev" or "appliance" => Deferrable.Declaration,
        "heatpump" or "waterheater" => Thermal.Declaration,
        var name => AgentKind.Find(name),
    };

    /// <summary>The profiles and forecasts that its cells follow.</summary>
    public IEnumerable<string> ProfileNames() =>
        Table.Body.SelectMany(QuantitiesIn).SelectMany(cell => ProfileReference.Parse(cell)?.Names ?? []);

    public string[] BusNames() => Columns.Bus is { } column
        ? [.. Table.Body.Select(row => row[column]).Where(cell => !IsBlank(cell)).Select(cell => cell.ToString()).Distinct()]
        : [];

    private IEnumerable<Cell> QuantitiesIn(Row row) => KindOf(row) is { } kind
        ? Columns.Fields
            .Where(entry => !row[entry.Index].IsEmpty && kind.FindField(entry.Column.Field)?.Type == FieldType.Quantity)
            .Select(entry => row[entry.Index])
        : [];

    private IEnumerable<Cell> NumbersIn(Row row) => Columns.Fields.Where(entry => !entry.Column.HoldsNames).SelectMany(entry => entry.Column.Part == CurveCells.Points
        ? CurveCells.Pairs(row[entry.Index]).SelectMany(pair => pair)
        : [ProfileReference.Parse(row[entry.Index])?.Scale ?? row[entry.Index]]);
}
