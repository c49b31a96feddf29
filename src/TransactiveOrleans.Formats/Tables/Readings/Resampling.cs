// Slot i holds its value v(i) throughout. A round gets the mean over its own interval,
//   Σ v(i)·overlap(i) / length,
// so the energy between any two round boundaries is that of the readings, whichever is finer.
namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Lays rounds over a series. Times are in ticks.</summary>
internal sealed class Resampling(SeriesValues series, Placement placement)
{
    private readonly Slot[] _slots = series.Slots;
    private int _at;

    /// <summary>The slots without a value that the rounds so far have overlapped.</summary>
    public SortedSet<int> Faults { get; } = [];

    /// <summary>The mean in a round: NaN if a part has no value, and null if the series does not last that long.</summary>
    public double? Mean(int round)
    {
        var time = placement.Position(round);
        double? first = null;
        var difference = 0.0;
        for (var left = placement.Round; left > 0;)
        {
            time -= placement.Period is { } period && _slots.Length > 0 && time >= _slots[0].From + period ? period : 0;
            if (!Seek(time))
            {
                return null;
            }

            var overlap = Math.Min(left, _slots[_at].Until - time);
            var value = ValueOver(time, overlap);

            // Summing differences from the first value leaves a steady reading exactly as it was.
            first ??= value;
            difference += (value - first.Value) * overlap;
            left -= overlap;
            time += overlap;
        }

        return first + (difference / placement.Round);
    }

    private double ValueOver(long from, long length)
    {
        var slot = _slots[_at];
        var value = series.Values[_at];
        if (double.IsNaN(value))
        {
            Faults.Add(_at);
        }

        var fromMiddle = (from - slot.From + (from + length - slot.Until)) / 2.0;
        return series.Filling.Slopes.TryGetValue(_at, out var slope) ? value + (slope * fromMiddle) : value;
    }

    /// <summary>Moves to the slot that holds a time, which is mostly the present one or the next.</summary>
    private bool Seek(long time)
    {
        if (_slots.Length == 0 || time < _slots[0].From || time >= _slots[^1].Until)
        {
            return false;
        }

        _at += time >= _slots[_at].Until ? 1 : 0;
        var (low, high) = time >= _slots[_at].From && time < _slots[_at].Until ? (_at, _at) : (0, _slots.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = time < _slots[middle].Until ? (low, middle) : (middle + 1, high);
        }

        _at = low;
        return true;
    }
}
