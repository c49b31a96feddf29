using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Readings;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>A table with one row an agent, found in its sheet and with its columns known.</summary>
internal sealed class AgentSheet
{
    private const int MostRowsAbove = 100;

    /// <exception cref="InvalidInputException">The sheet has no such table, or its columns are wrong.</exception>
    public AgentSheet(Sheet sheet, TableOptions options, List<string> notices)
    {
        var header = HeaderOf(sheet);
        var rows = header < 0 ? throw NoTable(sheet.Place) : sheet.Rows[(header + 1)..];
        var units = rows is [var first, ..] && Table.IsUnits(first) ? first : (Row?)null;
        var whole = new Table(sheet, sheet.Rows[header], units, [.. rows.Skip(units is null ? 0 : 1).Where(row => !Words.IsComment(row))]);
        Columns = new AgentColumns(whole, notices);

        var count = Array.FindLastIndex(whole.Body, row => !IsFooter(row)) + 1;
        if (count is 0 or > Limits.Agents)
        {
            throw TableFile.Refusal(sheet.Place, $"it has {count:N0} agents under its header in row {whole.Header.Number}; give between 1 and {Limits.Agents:N0}, one a row");
        }

        notices.AddRange(whole.Body.Skip(count).Take(1).Select(row => Footer.Notice(sheet, row)));
        Table = whole with { Body = whole.Body[..count] };
        Table.CheckWidths();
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
            var watts = Columns.Fields.Select(entry => Table.Headings[entry.Index].Unit).Where(unit => unit?.Measure == Measure.Power).Min(unit => unit?.Watts);
            return watts >= 1e6 ? PowerUnit.Megawatt : PowerUnit.Kilowatt;
        }
    }

    public static int HeaderOf(Sheet sheet) => Array.FindIndex(sheet.Rows, 0, Math.Min(sheet.Rows.Length, MostRowsAbove), AgentColumns.IsHeader);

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
        var name => AgentKind.Find(name),
    };

    /// <summary>The names of the profiles that its cells follow.</summary>
    public string[] ProfileNames() =>
        [.. Table.Body.SelectMany(QuantitiesIn).Select(cell => ProfileReference.Parse(cell)?.Profile).OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase)];

    private bool IsFooter(Row row) => KindOf(row) is null && (row.Filled.Any(Words.IsSummary) || Footer.IsNote(row));

    private IEnumerable<Cell> QuantitiesIn(Row row) => KindOf(row) is { } kind
        ? Columns.Fields.Where(entry => !row[entry.Index].IsEmpty && kind.FindField(entry.Column.Field)?.Type == FieldType.Quantity).Select(entry => row[entry.Index])
        : [];

    private IEnumerable<Cell> NumbersIn(Row row) => Columns.Fields.SelectMany(entry => entry.Column.Part == CurveCells.Points
        ? CurveCells.Pairs(row[entry.Index]).SelectMany(pair => pair)
        : [ProfileReference.Parse(row[entry.Index])?.Scale ?? row[entry.Index]]);
}
