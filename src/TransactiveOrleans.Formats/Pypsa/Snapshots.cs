using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>A network's snapshots, which are the market's rounds. A network without any has one, of an hour.</summary>
/// <remarks>Newer exports number the rows of each time series; older ones repeat the snapshots' times there.</remarks>
internal sealed class Snapshots
{
    private readonly NetworkTable _table;
    private readonly DateOrder? _dateOrder;
    private readonly Findings _findings;
    private readonly string[] _labels;
    private readonly Dictionary<string, int> _numberByLabel = [];
    private readonly Dictionary<NetworkTable, Row[]> _orders = [];

    public Snapshots(NetworkTable table, DateOrder? dateOrder, Findings findings)
    {
        _table = table;
        _dateOrder = dateOrder;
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
            unmodelled.Add(
                _table.FileName,
                "uneven snapshots (weightings that differ)",
                "every round has their mean length and the same weight");
        }

        var minutes = Math.Round(60 * hours.Average(), 6);
        return settings with { Rounds = Count, MinutesPerRound = minutes, Start = Start(minutes) };
    }

    /// <summary>The rows of a time series, one for each snapshot in turn.</summary>
    public Row[] RowsOf(NetworkTable series) => _orders.TryGetValue(series, out var rows) ? rows : _orders[series] = Order(series);

    /// <summary>A label as a date and time, which a spreadsheet may have respelt or turned into a count of days.</summary>
    private static Stamp? StampOf(string label)
    {
        var stamp = NumberText.Parse(label) is { } number ? StampText.FromNumber(number.Value) : StampText.Parse(label);
        return stamp is { Date: not null } && !(stamp.Value.Offset?.Duration() > Zone.LargestOffset) ? stamp : null;
    }

    private static DateTimeOffset? TimeOf(Stamp? stamp, DateOrder order) =>
        stamp?.Clock(order) is { } clock ? new DateTimeOffset(clock, stamp.Value.Offset ?? TimeSpan.Zero) : null;

    private static string Key(string label) =>
        StampOf(label) is { Date.Separator: null } stamp && TimeOf(stamp, DateOrder.YearFirst) is { } time
            ? $"{time.UtcDateTime:O}"
            : label;

    private Row[] Order(NetworkTable series)
    {
        var rows = series.Rows;
        int[] numbers = [.. rows.Select(row => _numberByLabel.GetValueOrDefault(Key(row[0].ToString()), -1))];
        var known = numbers.Where(number => number >= 0).ToArray();
        if (known.Length == Count && known.Distinct().Count() == Count)
        {
            if (rows.Length > Count)
            {
                var extra = rows.Length - Count;
                _findings.Notices.Add($"{series.FileName} has {extra:N0} rows for no snapshot, which are left out.");
            }

            return [.. rows.Zip(numbers).Where(row => row.Second >= 0).OrderBy(row => row.Second).Select(row => row.First)];
        }

        return rows.Length == Count
            ? rows
            : throw TableFile.Refusal(
                series.FileName,
                $"it has {rows.Length:N0} rows, and the network has {Count:N0}; give one for each snapshot in {_table.FileName}");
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
        var stamps = Array.ConvertAll(_labels, StampOf);
        if (stamps is not [{ Date: { } date }, ..])
        {
            return null;
        }

        var starts = (_dateOrder is { } given ? [given] : date.Orders).Select(EvenStart).OfType<DateTimeOffset>().Distinct().ToArray();
        if (starts is [var start])
        {
            return start;
        }

        var why = starts.Length == 0
            ? $"the snapshots' times are not {minutes} minutes apart, as their weightings make the rounds"
            : $"{Quoting.Quote(_labels[0])} may have the day or the month first; set the option date-order";
        _findings.Notices.Add($"{_table.FileName}: The rounds have no clock times, since {why}.");
        return null;

        DateTimeOffset? EvenStart(DateOrder order)
        {
            var first = TimeOf(stamps[0], order);
            var slips = stamps.Select((stamp, round) => (TimeOf(stamp, order) - first)?.TotalMinutes - (round * minutes));
            return slips.All(slip => slip is > -1 and < 1) ? first : null;
        }
    }
}
