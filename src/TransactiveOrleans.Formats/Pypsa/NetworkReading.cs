using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>What the readers of a network's parts share.</summary>
internal sealed class NetworkReading
{
    private readonly OrderedDictionary<string, List<string>> _remarks = [];
    private readonly Dictionary<string, Dictionary<string, int>> _names = [];
    private readonly HashSet<string> _profileNames = new(StringComparer.OrdinalIgnoreCase);

    public NetworkReading(NetworkFolder folder, DateOrder? dateOrder, Findings findings)
    {
        Folder = folder;
        Findings = findings;
        Snapshots = new Snapshots(folder["snapshots"], dateOrder, findings);
        Buses = new OrderedDictionary<string, Part>(All("buses").Select(bus => KeyValuePair.Create(bus.Name, bus)));
    }

    public NetworkFolder Folder { get; }

    public Findings Findings { get; }

    public Snapshots Snapshots { get; }

    public OrderedDictionary<string, Part> Buses { get; }

    public Unmodelled Unmodelled { get; } = new();

    public List<Profile> Profiles { get; } = [];

    /// <summary>Whether a version before 1.0 wrote the folder.</summary>
    public bool IsOldExport => Attribute("pypsa_version").StartsWith("0.", StringComparison.Ordinal);

    /// <summary>A cell of network.csv, or nothing.</summary>
    public string Attribute(string name) => Folder["network"] is { Rows: [var row, ..] } table ? table.Text(row, name) : "";

    /// <summary>The parts of one kind, such as "generators", that take part.</summary>
    public IEnumerable<Part> Active(string list)
    {
        var parts = All(list).ToLookup(part => part.Flag("active", whereLeftOut: true));
        foreach (var part in parts[false])
        {
            part.Remark("Left out, since they are not active");
        }

        return parts[true];
    }

    /// <summary>Keeps a profile under the name wanted, or one like it, and gives that name.</summary>
    public string AddProfile(string wanted, double[] values)
    {
        var name = UniqueNames.Take(_profileNames, wanted, "2");
        Profiles.Add(new Profile(name, values));
        return name;
    }

    /// <summary>Adds a part to the one notice that begins so.</summary>
    public void Remark(string opening, string part)
    {
        _remarks.TryAdd(opening, []);
        _remarks[opening].Add(part);
    }

    public void Report(bool approximate)
    {
        NoteStrayColumns();
        Findings.Notices.AddRange(_remarks.Select(remark => $"{remark.Key}: {Quoting.List(remark.Value)}."));
        Unmodelled.Report(approximate, Findings);
    }

    private List<Part> All(string list)
    {
        var table = Folder[list];
        var parts = new List<Part>();
        var rowByName = new Dictionary<string, int>();
        foreach (var row in table.Rows.Take(Limits.Agents + 1))
        {
            var part = new Part(this, list, row);
            if (part.Name.Length == 0)
            {
                part.Fail("name", "it has no name; give it one");
            }
            else if (!rowByName.TryAdd(part.Name, row.Number))
            {
                part.Fail("name", $"{Quoting.Quote(part.Name)} is in row {rowByName[part.Name]} already; give each its own name");
            }
            else
            {
                parts.Add(part);
            }
        }

        _names[list] = rowByName;
        return parts;
    }

    /// <summary>
    /// PyPSA passes over a time series that belongs to no part. One that differs only in letter case was meant for one.
    /// </summary>
    private void NoteStrayColumns()
    {
        foreach (var (list, series) in Folder.SeriesRead)
        {
            var strays = series.Headings.Except(_names[list].Keys).ToArray();
            if (strays.Intersect(_names[list].Keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } misspelt)
            {
                Findings.Add(series.HeadingProblem(misspelt, $"{list}.csv has this name in another letter case; spell it as there"));
            }

            Array.ForEach(
                strays, stray => Remark($"{series.FileName}: Passed over, since no part in {list}.csv has these names", stray));
        }
    }
}
