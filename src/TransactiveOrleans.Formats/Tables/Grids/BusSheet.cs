using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Agents;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Grids;

/// <summary>A table with one row a bus, which gives its place on the map.</summary>
internal static class BusSheet
{
    private const int MostProblems = 200;

    private static readonly NamedColumns Known = new(
        "bus", [["id", "name", "bus", "bus id", "node"], ["x", "longitude", "lon", "lng"], ["y", "latitude", "lat"]]);

    public static bool Recognises(Sheet sheet) => HeaderOf(sheet) >= 0 && AgentSheet.HeaderOf(sheet) < 0;

    public static InvalidInputException NoTable(string place) =>
        TableFile.Refusal(place, "no row has the headings 'id', 'x' and 'y', which a table of buses needs; add them");

    public static Bus[] Read(Sheet sheet, TableOptions options, List<Problem> problems, List<string> notices)
    {
        var whole = HeaderOf(sheet) is var header and >= 0 ? ItemTable.Under(sheet, header) : throw NoTable(sheet.Place);
        var columns = Known.Match(whole, notices);
        var (id, x, y) = (columns["id"], columns["x"], columns["y"]);
        var table = ItemTable.WithoutFooter(whole, "buses", Limits.Buses, row => !row[x].IsEmpty && !row[y].IsEmpty, notices);
        var numbers = new NumberReader(sheet, options, table.Body.SelectMany(row => new[] { row[x], row[y] }));
        var rowOfId = new Dictionary<string, int>();
        return
        [
            .. table.Body.TakeWhile(_ => problems.Count < MostProblems)
                .Select(row => new Bus(Id(row), Place(row, x), Place(row, y))),
        ];

        string Id(Row row)
        {
            var name = Names.Uniform(row[id].ToString());
            if (name.Length == 0 || !rowOfId.TryAdd(name, row.Number))
            {
                var fault = name.Length == 0 ? "it is empty; name the bus" : $"row {rowOfId[name]} has this bus too; delete one";
                problems.Add(table.Problem(row, id, fault));
            }

            return name;
        }

        double? Place(Row row, int column)
        {
            if (AgentSheet.IsBlank(row[column]))
            {
                return null;
            }

            if (numbers.Read(row[column], out var value, out _) is { } fault)
            {
                problems.Add(table.Problem(row, column, fault));
            }

            return value;
        }
    }

    private static int HeaderOf(Sheet sheet) => ItemTable.HeaderOf(sheet, row => Known.HeadedBy(row).Distinct().Count() == 3);
}
