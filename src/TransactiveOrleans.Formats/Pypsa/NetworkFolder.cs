using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>The CSV files of a PyPSA network, known by their names without the extension, and which of them were read.</summary>
internal sealed partial class NetworkFolder
{
    public const string Buses = "buses.csv";
    public const string WhatIsWanted = "give the folder that PyPSA's export_to_csv_folder wrote, or a zip of it";

    private const string Extension = ".csv";

    private readonly InputFolder _folder;
    private readonly TableOptions _options;
    private readonly Dictionary<string, string> _fileNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, NetworkTable> _tables = new(StringComparer.OrdinalIgnoreCase);
    private long _cells;

    public NetworkFolder(InputFolder folder, TableOptions options)
    {
        _folder = folder;
        _options = options;

        // macOS puts a hidden twin beside each file.
        var visible = folder.FileNames.Where(name => !name.StartsWith('.'));
        foreach (var name in visible.Where(name => name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)))
        {
            if (!_fileNames.TryAdd(name[..^Extension.Length], name))
            {
                throw TableFile.Refusal(folder.Name, $"it holds {Quoting.Quote(name)} twice; remove one");
            }
        }

        if (!folder.FileNames.Any(IsBuses))
        {
            throw TableFile.Refusal(folder.Name, $"it holds no {Buses}; {WhatIsWanted}");
        }
    }

    /// <summary>The files that were not read, but for results and what else has no part in PyPSA's optimisation.</summary>
    public IEnumerable<string> Unread => _fileNames
        .Where(file => !_tables.ContainsKey(file.Key) && !WithoutEffect().IsMatch(file.Key))
        .Select(file => file.Value)
        .Order(StringComparer.Ordinal);

    /// <summary>The time series read so far, each with the kind of part that it is about.</summary>
    public IEnumerable<(string List, NetworkTable Series)> SeriesRead =>
        _tables.Where(table => IsSeries(table.Key)).Select(table => (table.Key.Split('-')[0], table.Value));

    public static bool Recognises(IReadOnlyList<string> fileNames) =>
        fileNames.Any(IsBuses)
            && fileNames.Intersect(["network.csv", "generators.csv", "snapshots.csv"], StringComparer.OrdinalIgnoreCase).Any();

    public static bool IsBuses(string fileName) => fileName.Equals(Buses, StringComparison.OrdinalIgnoreCase);

    /// <summary>A table such as "generators" or "loads-p_set". One that the folder lacks is empty.</summary>
    public NetworkTable this[string name]
    {
        get
        {
            if (!_tables.TryGetValue(name, out var table))
            {
                var sheet = _fileNames.TryGetValue(name, out var fileName) ? Read(fileName) : new Sheet(name + Extension, []);
                _tables[name] = table = new NetworkTable(sheet, _options, IsSeries(name));
            }

            return table;
        }
    }

    private static bool IsSeries(string name) => name.Contains('-', StringComparison.Ordinal);

    /// <summary>The files share one limit on cells, as a workbook's sheets do.</summary>
    private Sheet Read(string fileName)
    {
        var file = _folder.Read(fileName);
        var sheet = Zip.IsZip(file)
            ? throw TableFile.Refusal(fileName, "it is a workbook or a zip; save it as CSV")
            : TableFile.Read(file, _options)[0];
        if (sheet.Rows.Length == 0)
        {
            throw TableFile.Refusal(fileName, "it is empty, without even headings; export the network again, or delete the file");
        }

        _cells += sheet.Rows.Sum(row => (long)row.Cells.Length);
        return _cells <= TableFile.MostCells ? sheet : throw TableFile.TooManyCells(_folder.Name);
    }

    [GeneratedRegex(
        """
        ^(carriers|shapes|sub_networks|(buses|shunt_impedances|global_constraints)(-.*)?|generators-efficiency|storage_units-spill_cost
        |\w+-([pq]\d*|e|q_set|mu_\w+|status|start_up|shut_down|stand_by_cost
        |state_of_charge|spill|p_dispatch|p_store|loss|efficiency\d+))$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex WithoutEffect();
}
