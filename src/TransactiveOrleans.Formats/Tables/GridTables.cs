using TransactiveOrleans.Formats.Tables.Agents;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Grids;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables;

/// <summary>The tables of lines and of buses that go with a table of agents. One that is null is looked for on another sheet.</summary>
public sealed record GridTables(InputFile? Lines = null, InputFile? Buses = null)
{
    public static GridTables None { get; } = new();

    /// <summary>Picks these tables out of some files by their headings.</summary>
    /// <exception cref="Core.Markets.InvalidInputException">A file can't be read as a table at all.</exception>
    public static GridTables Among(IEnumerable<InputFile> files, TableOptions options)
    {
        var found = None;
        foreach (var file in files)
        {
            var sheets = Array.FindAll(TableFile.Read(file, options), sheet => !sheet.IsHidden);
            found = found.Lines is null && sheets.Any(LineSheet.Recognises) ? found with { Lines = file }
                : found.Buses is null && sheets.Any(BusSheet.Recognises) ? found with { Buses = file }
                : found;
        }

        return found;
    }

    /// <summary>The sheets that hold the lines and the buses; null for one that is not given.</summary>
    /// <param name="beside">The sheets of the file that holds the agents.</param>
    internal (Sheet? Lines, Sheet? Buses) Find(Sheet[] beside, AgentSheet agents, TableOptions options, List<string> notices)
    {
        var names = agents.BusNames();
        var lineSheets = Lines is null ? beside : TableFile.Read(Lines, options, names);
        var isOneSheet = Lines is not null && lineSheets.Length == 1;
        var lines =
            TableFile.Choose(lineSheets, "line-sheet", options.LineSheet, isOneSheet ? LineSheet.HasHeader : LineSheet.Recognises);
        if (lines is null && (Lines is not null || options.LineSheet is not null))
        {
            throw LineSheet.NoTable(Lines?.Name ?? agents.Table.Sheet.FileName);
        }

        if (lines is not null && names.Length == 0)
        {
            const string Fix = "no agent names its bus; add a column 'bus' to the table of agents";
            if (Lines is not null || options.LineSheet is not null)
            {
                throw TableFile.Refusal(lines.Place, Fix);
            }

            notices.Add($"{lines.Place} is passed over, since {Fix}.");
            return (null, null);
        }

        if (lines is null)
        {
            const string Fix = "give a table of lines on another sheet, or in another file (--line-table)";
            notices.AddRange(names.Length > 0 ? [$"There are no lines, so the agents' buses play no part; {Fix}."] : []);
            return Buses is null ? (null, null) : throw TableFile.Refusal(Buses.Name, $"buses mean nothing without lines; {Fix}");
        }

        var busSheets = Buses is null ? [.. beside.Union(lineSheets)] : TableFile.Read(Buses, options, names);
        var buses = TableFile.Choose(busSheets, "bus-sheet", options.BusSheet, BusSheet.Recognises);
        return buses is null && Buses is not null ? throw BusSheet.NoTable(Buses.Name) : (lines, buses);
    }
}
