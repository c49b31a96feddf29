using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>One bus, generator, line or other part of a network: its row, and its columns in the time series.</summary>
/// <remarks>An export leaves out whatever has its default, so each reader states PyPSA's.</remarks>
/// <param name="list">Its kind, as its file is named: "storage_units".</param>
internal sealed class Part(NetworkReading network, string list, Row row)
{
    /// <summary>Past this many problems, a search for what was meant would take too long in a large network.</summary>
    private const int MostSuggestions = 20;

    private readonly NetworkTable _table = network.Folder[list];

    public string Name => field ??= _table.NameOf(row);

    public string Text(string attribute) => _table.Text(row, attribute);

    public bool Flag(string attribute, bool whereLeftOut = false) => _table.Flag(row, attribute, whereLeftOut);

    public double Number(string attribute, double whereLeftOut = 0) =>
        _table.Number(row, attribute) is var value and not double.NaN ? value : whereLeftOut;

    /// <summary>Its id in the market, which is its name unless a part of another kind has taken that.</summary>
    public string Id(HashSet<string> taken, string kind)
    {
        var id = UniqueNames.Take(taken, Name, kind);
        if (id != Name)
        {
            network.Remark($"{_table.FileName}: Renamed, since parts of another kind have the same names", id);
        }

        return id;
    }

    public string Bus(string attribute = "bus")
    {
        var name = Text(attribute);
        if (!network.Buses.ContainsKey(name))
        {
            var nearest = network.Findings.Count < MostSuggestions ? Names.Nearest(name, network.Buses.Keys) : null;
            var advice = nearest is null ? "add it there" : $"did you mean '{nearest}'?";
            Fail(attribute, name.Length == 0
                ? $"{Quoting.Quote(Name)} has no {attribute}; name one from {NetworkFolder.Buses}"
                : $"bus {Quoting.Quote(name)} is not in {NetworkFolder.Buses}; {advice}");
        }

        return name;
    }

    /// <summary>Its p_nom, s_nom or e_nom; if that is extendable, the size that an optimisation gave it.</summary>
    public double Size(string attribute)
    {
        if (Flag($"{attribute}_extendable"))
        {
            if (Number($"{attribute}_opt", double.NaN) is var optimal and not double.NaN)
            {
                Remark($"These take their {attribute}_opt, with no capital cost");
                return Math.Max(0, optimal);
            }

            Lacks($"investment ({attribute}_extendable with no {attribute}_opt)", $"each keeps its {attribute}");
        }

        return Number(attribute);
    }

    /// <summary>An attribute that may vary. Its time series wins over the value in the part's row.</summary>
    /// <param name="whereLeftOut">NaN for an attribute that may be unset, in some snapshots or in all.</param>
    public Series Series(string attribute, double whereLeftOut = 0)
    {
        var series = SeriesOf(attribute);
        if (!series.Has(Name))
        {
            return Pypsa.Series.Constant(Number(attribute, whereLeftOut));
        }

        var rows = network.Snapshots.RowsOf(series);
        var values = series.Numbers(rows, Name);
        var gap = double.IsNaN(whereLeftOut) ? -1 : Array.FindIndex(values, value => !(Math.Abs(value) <= Limits.Magnitude));
        return gap < 0 ? new Series(values) : throw series.Refusal(rows[gap], Name, "it is empty or infinite; fill in a number");
    }

    /// <summary>An attribute that PyPSA lets vary and a market does not.</summary>
    public double Steady(string attribute, double whereLeftOut = 0)
    {
        var series = Series(attribute, whereLeftOut);
        if (!series.Varies)
        {
            return series[0];
        }

        Lacks($"{attribute} that varies in time", "its mean stands in");
        return series.Values.Where(value => !double.IsNaN(value)).Average();
    }

    /// <summary>What an attribute such as p_set fixes, with NaN for the snapshots left free; null if it fixes nothing.</summary>
    public Series? SetPoints(string attribute)
    {
        var series = Series(attribute, double.NaN);
        if (network.IsOldExport && attribute == "p_set" && !SeriesOf(attribute).Has(Name))
        {
            if (series[0] is not (0 or double.NaN))
            {
                Remark("Before PyPSA 1.0 a constant p_set served only the power flow, so it does not fix these");
            }

            return null;
        }

        return series.Values.All(double.IsNaN) ? null : series;
    }

    public Quantity Quantity(Series series, string attribute) =>
        series.ToQuantity(values => network.AddProfile($"{Name} {attribute}", values));

    /// <summary>Notes something of this part's that a market can't model.</summary>
    public void Lacks(string feature, string instead = Unmodelled.LeftOut) =>
        network.Unmodelled.Add(_table.FileName, feature, instead, Name);

    /// <summary>Notes each of some attributes that ever differs from its default, which may be NaN for unset.</summary>
    public void LacksUnless(double usual, string feature, params string[] attributes)
    {
        foreach (var attribute in attributes)
        {
            if (Series(attribute, usual).Values.Any(value => !value.Equals(usual)))
            {
                Lacks($"{feature} ({attribute})");
            }
        }
    }

    /// <summary>Notes a switch that is on, and says whether it is.</summary>
    public bool LacksIf(string attribute, string feature, string instead = Unmodelled.LeftOut)
    {
        if (Flag(attribute))
        {
            Lacks($"{feature} ({attribute})", instead);
        }

        return Flag(attribute);
    }

    public void Remark(string opening) => network.Remark($"{_table.FileName}: {opening}", Name);

    public void Fail(string attribute, string message) => network.Findings.Add(_table.Problem(row, attribute, message));

    private NetworkTable SeriesOf(string attribute) => network.Folder[$"{list}-{attribute}"];
}
