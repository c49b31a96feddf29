using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>A series turned into one value a round, or the reasons why it can't be.</summary>
internal sealed class ProfileValues
{
    private const int MostListed = 5;

    private readonly RoundSpan _span;
    private readonly Table _table;
    private readonly int _column;

    public ProfileValues(SeriesValues series, RoundSpan span)
    {
        Series = series;
        _span = span;
        _table = series.Named.Series.Sheet.Table;
        _column = series.Named.Series.Column;
        Placement = Placement.Of(series.Extent, series.Times.Line, span, series.Named.Series.Sheet.Options.ShiftDates);
    }

    public SeriesValues Series { get; }

    /// <summary>Null if the market's start is outside the series.</summary>
    public Placement? Placement { get; }

    public double[] Values { get; private set; } = [];

    /// <summary>What keeps it from being a profile.</summary>
    public List<Problem> Problems { get; } = [];

    /// <summary>The first fault after the rounds that are run, at which the profile ends.</summary>
    public Problem? EndsAt { get; private set; }

    public void Resample()
    {
        if (Placement is null)
        {
            Problems.Add(Outside(Series.Times.Line!, _span.Start!.Value));
            return;
        }

        var resampling = new Resampling(Series, Placement);
        var values = new List<double>();
        while (values.Count < Placement.Rounds && resampling.Mean(values.Count) is { } mean && !double.IsNaN(mean))
        {
            values.Add(mean);
        }

        Values = [.. values];
        var met = resampling.Faults;

        // A fault after the run only ends the profile there. But a spare column with faults of its own is left out.
        var isSpoilt = !Series.Named.IsNeeded && met.Any(slot => Series.Slots[slot].Kind == SlotKind.Reading);
        if (_span.Run is not null && met.Count > 0 && values.Count >= _span.Most && !isSpoilt)
        {
            EndsAt = Series.FaultOf(met.Min);
            return;
        }

        var until = _span.Run is null
            ? long.MaxValue
            : Placement.Position(values.Count < _span.Most ? (int)Math.Min(_span.Most, Placement.Rounds) : 0);
        var inRun = _span.Run is null || met.Count > 0 ? FaultsBetween(Placement.Position(0), until) : [];
        List([.. met.Union(inRun).Order().Take(MostListed + 1)]);
        if (Problems.Count == 0 && values.Count < _span.Needed)
        {
            Problems.Add(TooShort(values.Count));
        }
    }

    private IEnumerable<int> FaultsBetween(long from, long until) => Enumerable.Range(0, Series.Slots.Length)
        .Where(slot => double.IsNaN(Series.Values[slot]) && Series.Slots[slot].Until > from && Series.Slots[slot].From < until);

    private void List(int[] faults)
    {
        foreach (var slot in faults.Take(MostListed))
        {
            var problem = Series.FaultOf(slot);
            var isEnough = Problems.Count == MostListed - 1 && faults.Length > MostListed;
            Problems.Add(isEnough
                ? problem with { Message = $"{problem.Message} (later rows of this column were not checked)" }
                : problem);
            if (Series.IsAmbiguous(slot))
            {
                return;
            }
        }
    }

    private Problem TooShort(int covered)
    {
        var stopsEarly = Series.Slots.Length < Series.Extent.Length;
        var row = stopsEarly ? Series.Times.Rows[Series.Extent[Series.Slots.Length].Row] : Series.Times.Rows[^1];
        var ending = stopsEarly ? "it is empty from here on" : "it ends here";
        var register = Series.AsRegister == Register.Likelihood.Yes
            ? " (a register needs a reading at the end of the last round too)"
            : "";
        return _table.Problem(
            row,
            _column,
            $"the profile is too short: {ending}, and covers {covered:N0} of {_span.Needed:N0} rounds{register}; add readings, "
                + "or lower rounds");
    }

    private Problem Outside(Timeline line, DateTimeOffset start)
    {
        var first = new DateTimeOffset(Series.Extent[0].From, TimeSpan.Zero).ToOffset(line.First.Offset);
        var end = new DateTimeOffset(Series.Extent[^1].Until, TimeSpan.Zero).ToOffset(line.First.Offset);
        var late = line.Dating switch
        {
            Dating.Full => first - start,
            Dating.None => first.TimeOfDay - start.TimeOfDay,
            _ => first - start.AddYears(first.Year - start.Year),
        };
        var beginLate = late > TimeSpan.Zero;
        var edge = beginLate ? first : end;
        var shown = line.Show(line.HasDates ? edge.ToOffset(start.Offset) : edge);
        var advice = late == line.Step ? ". If each time ends its interval, set the option time-marks to end"
            : line.HasDates
                ? ". To move them onto the market's dates, set the option shift-dates, "
                    + $"such as {_table.Sheet.FileName}={ShiftFor(line, start)}"
            : "";
        var when = $"{Timeline.Show(start, line.HasDates)} (both at {start:zzz})";
        var conflict = _span.IsStartFound
            ? $"other readings {(beginLate ? "" : "only ")}begin at {when}; give readings that overlap"
            : $"the market's start is {when}; move start into the readings, or leave it out to begin with them";
        return _table.Problem(
            beginLate ? line.Rows[0] : line.Rows[^1],
            Series.Named.Series.Sheet.Times.TimeColumn,
            $"the readings {(beginLate ? "begin" : "end")} at {shown}, but {conflict}{advice}");
    }

    private string ShiftFor(Timeline line, DateTimeOffset start) =>
        (Placement.Of(Series.Extent, line, _span with { Start = start }, DateShift.Year) is null ? DateShift.Start : DateShift.Year)
            .Spelt();
}
