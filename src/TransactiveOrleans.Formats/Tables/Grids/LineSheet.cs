using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Agents;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Grids;

/// <summary>A table with one row a line.</summary>
internal sealed class LineSheet
{
    private const int MostProblems = 200;

    private static readonly Dictionary<string, string[]> Everyday = new()
    {
        ["from"] = ["bus0", "from node"],
        ["to"] = ["bus1", "to node"],
        ["limit"] = ["rating", "capacity", "max"],
        ["reactance"] = ["x"],
    };

    private static readonly NamedColumns Known = new(
        "line",
        [
            ["id", "name", "line", "line id"],
            .. LineField.All.Select(field => (string[])[field.Name, field.Label, .. Everyday.GetValueOrDefault(field.Name, [])]),
        ]);

    private readonly Table _table;
    private readonly Dictionary<string, int> _columns;
    private readonly (LineField Field, int Index)[] _fields;
    private readonly NumberReader _numbers;

    /// <exception cref="InvalidInputException">The sheet has no such table, or its columns are wrong.</exception>
    public LineSheet(Sheet sheet, TableOptions options, List<string> notices)
    {
        var whole = HeaderOf(sheet) is var header and >= 0 ? ItemTable.Under(sheet, header) : throw NoTable(sheet.Place);
        _columns = Known.Match(whole, notices);
        _fields = [.. LineField.All.Where(field => _columns.ContainsKey(field.Name)).Select(field => (field, _columns[field.Name]))];
        _table = ItemTable.WithoutFooter(whole, "lines", Limits.Lines, row => Ends(row) is ({ Length: > 0 }, { Length: > 0 }), notices);
        CodePage.CheckNames(_table, _table.Body.SelectMany(row => NameColumns.Select(column => (row, column))), notices);
        var figures = CellsOf(FieldType.Quantity).Select(cell => ProfileReference.Parse(cell)?.Scale ?? cell);
        _numbers = new NumberReader(sheet, options, figures.Concat(CellsOf(FieldType.Number)));
    }

    /// <summary>The profiles and forecasts that its limits follow.</summary>
    public IEnumerable<string> ProfileNames =>
        CellsOf(FieldType.Quantity).SelectMany(cell => ProfileReference.Parse(cell)?.Names ?? []);

    private IEnumerable<int> NameColumns =>
        _columns.Where(column => column.Key is "id" or "from" or "to").Select(column => column.Value);

    /// <summary>Whether a sheet holds lines, and not readings whose times run from and to.</summary>
    public static bool Recognises(Sheet sheet)
    {
        if (HeaderOf(sheet) is not (>= 0 and var header) || AgentSheet.HeaderOf(sheet) >= 0)
        {
            return false;
        }

        var table = ItemTable.Under(sheet, header);
        var from = Array.FindIndex(table.Header.Cells, cell => Known.HeadedBy(new Row(0, [cell])) is ["from"]);
        var isTimed = table.Body.Take(1).Any(row => NumberText.Parse(row[from]) is null && StampText.Parse(row[from].Text) is not null);
        return !isTimed && (Known.HeadedBy(table.Header).Length > 2 || table.Header.Filled.Count() == 2);
    }

    public static bool HasHeader(Sheet sheet) => HeaderOf(sheet) >= 0;

    public static InvalidInputException NoTable(string place) =>
        TableFile.Refusal(place, "no row has the headings 'from' and 'to', which a table of lines needs; add them");

    /// <param name="missingProfile">Says why a name is no profile; null if it is one.</param>
    public Line[] Read(PowerUnit unit, Func<string, string?> missingProfile, List<Problem> problems)
    {
        var cells = new FieldCells(_numbers, unit, missingProfile);
        var lines = new List<Line>();
        var rowOfId = new Dictionary<string, int>();
        foreach (var row in _table.Body.TakeWhile(_ => problems.Count < MostProblems))
        {
            var line = new Line(IdOf(row, rowOfId, problems), "", "");
            var given = _fields.Where(entry => entry.Field.Type == FieldType.Text || !AgentSheet.IsBlank(row[entry.Index]));
            foreach (var (field, index) in given)
            {
                var fault = ReadCell(cells, row, field, index, out var value);
                problems.AddRange(fault is null ? [] : [_table.Problem(row, index, fault)]);
                line = field.Set(line, value);
            }

            lines.Add(line);
        }

        return [.. lines];
    }

    private static int HeaderOf(Sheet sheet) =>
        ItemTable.HeaderOf(sheet, row => Known.HeadedBy(row) is var names && names.Contains("from") && names.Contains("to"));

    private static string? ReadFlag(Cell cell, out double flag)
    {
        var key = Words.Key(cell.ToString());
        flag = key is "1" or "true" or "yes" or "y" or "x" ? 1 : 0;
        return flag == 1 || key is "0" or "false" or "no" or "n"
            ? null
            : $"{Quoting.Quote(cell)} is neither yes nor no; write one of those";
    }

    private (string From, string To) Ends(Row row) =>
        (Names.Uniform(row[_columns["from"]].ToString()), Names.Uniform(row[_columns["to"]].ToString()));

    private IEnumerable<Cell> CellsOf(FieldType type) =>
        _table.Body.SelectMany(row => _fields.Where(entry => entry.Field.Type == type).Select(entry => row[entry.Index]));

    /// <summary>A line without an id is named for its ends, and a second one between them for its row too.</summary>
    private string IdOf(Row row, Dictionary<string, int> rowOfId, List<Problem> problems)
    {
        if (!_columns.TryGetValue("id", out var column) || row[column].IsEmpty)
        {
            var (from, to) = Ends(row);
            return rowOfId.TryAdd($"{from}-{to}", row.Number) ? $"{from}-{to}" : $"{from}-{to} (row {row.Number})";
        }

        var id = row[column].ToString();
        if (!rowOfId.TryAdd(id, row.Number))
        {
            problems.Add(_table.Problem(row, column, $"row {rowOfId[id]} has the id {Quoting.Quote(id)} too; give each line its own"));
        }

        return id;
    }

    private string? ReadCell(FieldCells cells, Row row, LineField field, int index, out FieldValue value)
    {
        var cell = row[index];
        var source = new FieldCell(
            cell, _table.Headings[index], field.Name, field.Type == FieldType.Quantity ? Dimension.Power : Dimension.None);
        if (field.Type == FieldType.Text)
        {
            value = new FieldValue { Text = Names.Uniform(cell.ToString()) };
            var isLoop = field.Name == "to" && Ends(row).From == value.Text;
            return AgentSheet.IsBlank(cell) ? "it is empty; name the bus at this end"
                : isLoop ? $"it runs from {Quoting.Quote(cell)} to the same bus; name two different ones"
                : null;
        }

        if (field.Type == FieldType.Quantity)
        {
            var quantityFault = cells.ReadQuantity(source, out var quantity);
            value = new FieldValue(quantity);
            return quantityFault;
        }

        var fault = field.Type == FieldType.Flag ? ReadFlag(cell, out var number) : cells.ReadNumber(source, out number);
        value = new FieldValue(number);
        return fault;
    }
}
