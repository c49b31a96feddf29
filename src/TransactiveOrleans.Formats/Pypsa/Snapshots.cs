using System.Globalization;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>A network's snapshots, which are the market's rounds. A network without any has one, of an hour.</summary>
/// <remarks>Newer exports number the rows of each time series; older ones repeat the snapshots' times there.</remarks>
internal sealed class Snapshots
{
    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    private readonly NetworkTable _table;
    private readonly Findings _findings;
    private readonly string[] _labels;
    private readonly Dictionary<string, int> _numberByLabel = [];
    private readonly Dictionary<NetworkTable, Row[]> _orders = [];

    public Snapshots(NetworkTable table, Findings findings)
    {
        _table = table;
        _findings = findings;
        var timeColumn = Array.Find(["timestep", "snapshot"], table.Has);
        _labels = [.. table.Rows.Select(row => timeColumn is null ? table.NameOf(row) : table.Text(row, timeColumn))];
        foreach (var (number, row) in table.Rows.Index())
        {
            _numberByLabel.TryAdd(Key(row[0].ToString()), number);
            _numberByLabel.TryAdd(Key(_labels[number]), number);
        }
    }

    public int Count => Math.Max(1, _labels.Length);

    /// <summary>The settings with the rounds, their length and their start.</summary>
    public MarketSettings Timed(MarketSettings settings, Unmodelled unmodelled)
    {
        // The weighting of stores is the hours that pass. One even weighting of the objective only scales it.
        var hours = Weightings("stores");
        if (hours.Distinct().Count() > 1 || Weightings("objective").Distinct().Count() > 1)
        {
            unmodelled.Add(_table.FileName, "uneven snapshots (weightings that differ)", "every round has their mean length and the same weight");
        }

        var minutes = Math.Round(60 * hours.Average(), 6);
        return settings with { Rounds = Count, MinutesPerRound = minutes, Start = Start(minutes) };
    }

    /// <summary>The rows of a time series, one for each snapshot in turn.</summary>
    public Row[] RowsOf(NetworkTable series) => _orders.TryGetValue(series, out var rows) ? rows : _orders[series] = Order(series);

    private static DateTimeOffset? TimeOf(string label) => DateTimeOffset.TryParseExact(
        label.Replace('T', ' '), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) ? time : null;

    private static string Key(string label) => TimeOf(label)?.UtcDateTime.ToString("O") ?? label;

    private Row[] Order(NetworkTable series)
    {
        var rows = series.Rows;
        int[] numbers = [.. rows.Select(row => _numberByLabel.GetValueOrDefault(Key(row[0].ToString()), -1))];
        var known = numbers.Where(number => number >= 0).ToArray();
        if (known.Length == Count && known.Distinct().Count() == Count)
        {
            if (rows.Length > Count)
            {
                _findings.Notices.Add($"{series.FileName} has rows for {rows.Length - Count:N0} more snapshots than {_table.FileName}, which are left out.");
            }

            return [.. rows.Zip(numbers).Where(row => row.Second >= 0).OrderBy(row => row.Second).Select(row => row.First)];
        }

        return rows.Length == Count
            ? rows
            : throw TableFile.Refusal(series.FileName, $"it has {rows.Length:N0} rows, and the network has {Count:N0}; give one for each snapshot in {_table.FileName}");
    }

    private double[] Weightings(string kind)
    {
        var column = _table.Has(kind) ? kind : "weightings";
        return [.. _table.Rows.Select(Weighting).DefaultIfEmpty(1)];

        double Weighting(Row row) => _table.Number(row, column) switch
        {
            double.NaN => 1,
            > 0 and <= Limits.Magnitude and var weighting => weighting,
            var other => throw _table.Refusal(row, column, $"the weighting is {other}; give the snapshot's hours, above 0"),
        };
    }

    private DateTimeOffset? Start(double minutes)
    {
        var times = Array.ConvertAll(_labels, TimeOf);
        if (times is not [{ } first, ..])
        {
            return null;
        }

        if (times.Index().All(time => time.Item is { } at && Math.Abs((at - first).TotalMinutes - (time.Index * minutes)) < 1))
        {
            return first;
        }

        _findings.Notices.Add($"The snapshots' weightings make rounds of {minutes} minutes. Their times are spaced otherwise, so the rounds have no clock times.");
        return null;
    }
}
