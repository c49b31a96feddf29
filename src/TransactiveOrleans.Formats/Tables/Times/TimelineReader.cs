using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>Some rows of a table whose times are to be read, and what is known beside them.</summary>
/// <param name="Start">The market's own start, if it has one.</param>
/// <param name="IsBlank">Whether a row holds no reading.</param>
internal sealed record TimeSource(
    Table Table, TimeColumns Columns, TableOptions Options, DateTimeOffset? Start, Func<Row, bool> IsBlank)
{
    /// <summary>Whether a row may stand for a time that never was. A row for each day must have something in every column.</summary>
    public bool IsPlaceholder(Row row) =>
        IsBlank(row) || (Columns.TimeColumn == Row.IntervalColumn && NumberText.Parse(row[Row.IntervalColumn])?.Value == 0);
}

/// <summary>
/// Turns a table's times into intervals. Where the order of day and month is open it tries each,
/// and takes one only if the others give impossible dates, uneven steps, or days that miss the market's start.
/// </summary>
internal sealed class TimelineReader
{
    private const int MostYears = 300;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly TimeSource _source;
    private readonly Table _table;
    private readonly TimeColumns _columns;
    private readonly TableOptions _options;
    private readonly Stamp[] _stamps;

    public TimelineReader(TimeSource source)
    {
        _source = source;
        (_table, _columns, _options, _, _) = source;
        _stamps = WithRangeEnds([.. _table.Body.Select(_columns.Read)]);
    }

    private bool HasDates => _stamps[0].Date is not null;

    private string Place => _table.Sheet.Place;

    public Timeline Read()
    {
        CheckAlike();
        var open = Array.FindIndex(_stamps, stamp => stamp.Date?.Separator is not null);
        var orders = open < 0 ? [DateOrder.YearFirst] : _options.DateOrder is { } given ? [given] : _stamps[open].Date!.Value.Orders;
        var possible = orders.Where(order => FirstImpossible(order) < 0).ToArray();
        if (possible.Length == 0)
        {
            throw Impossible(orders);
        }

        var readings = possible.Select(order => (Order: order, Line: ReadAs(order)))
            .DistinctBy(reading => (reading.Line.First, reading.Line.End)).ToArray();
        var line = readings.Length == 1 ? readings[0].Line : Choose(readings, open);

        // Times of day can't be sorted, so one that goes back leaves the place of every later row in doubt.
        var back = line.Breaks.FirstOrDefault(row => line.Times[row] < line.Times[row - 1]);
        return back == 0 ? line : throw _table.Refusal(line.Rows[back], _columns.TimeColumn, line.DescribeBreak(back));
    }

    /// <summary>In 13:00-13:15 the end reads like an offset. It is known by moving with the time.</summary>
    private static Stamp[] WithRangeEnds(Stamp[] stamps)
    {
        static Stamp AsRange(Stamp stamp) => (stamp with { Offset = null }).Until(-stamp.Offset);
        if (!Array.TrueForAll(stamps, stamp => stamp.Offset <= TimeSpan.Zero && stamp.ZoneLabel is null))
        {
            return stamps;
        }

        var ends = stamps.Select(stamp => stamp.Offset).Distinct().Take(3).Count();
        var areRanges =
            ends > 2 || (ends == 2 && Array.TrueForAll(stamps, stamp => AsRange(stamp).Length == AsRange(stamps[0]).Length));
        return areRanges ? Array.ConvertAll(stamps, AsRange) : stamps;
    }

    private static void RunOverMidnight(DateTime[] clocks)
    {
        var passed = TimeSpan.Zero;
        for (var i = 1; i < clocks.Length; i++)
        {
            passed += clocks[i - 1] - (clocks[i] + passed) >= Day / 2 && passed.TotalDays < 1e6 ? Day : TimeSpan.Zero;
            clocks[i] += passed;
        }
    }

    private void CheckAlike()
    {
        for (var i = 0; i < _stamps.Length; i++)
        {
            var fault = (_stamps[i].Date is null) == HasDates ? $"only one of this row and row {_table.Body[0].Number} has a date; give every row one"
                : _stamps[i].Date?.LacksYear != _stamps[0].Date?.LacksYear
                    ? $"only one of this row and row {_table.Body[0].Number} has a year; give every row one"
                : _stamps[i].Offset?.Duration() > Zone.LargestOffset ? "its offset from UTC is more than 14 hours; correct it"
                : null;
            if (fault is not null)
            {
                throw _table.Refusal(_table.Body[i], _columns.TimeColumn, fault);
            }
        }
    }

    private int FirstImpossible(DateOrder order) => Array.FindIndex(_stamps, stamp => stamp.Clock(order) is null);

    private InvalidInputException Impossible(DateOrder[] orders)
    {
        var order = orders.MaxBy(FirstImpossible);
        var index = FirstImpossible(order);
        var row = _table.Body[index];
        var reason = _options.DateOrder is null ? "the other rows are" : "the option date-order asks";
        var reading = _stamps[index].Date?.Separator is null ? "" : $" when read {order.Spelt()}, as {reason}";
        return _table.Refusal(
            row, _columns.DateColumn, $"{Quoting.Quote(row[_columns.DateColumn])} is no date in the calendar{reading}; correct it");
    }

    /// <param name="open">The first row whose date reads several ways.</param>
    private Timeline Choose((DateOrder Order, Timeline Line)[] readings, int open)
    {
        // The first of each month, read the other way round, is a run of days. So steps prove an order only within the day.
        static TimeSpan LongestRise(Timeline line) => Spacing.Rises(line.Times).DefaultIfEmpty().Max();
        var close = Array.FindAll(readings, reading => LongestRise(reading.Line).TotalDays < 20);
        var fitting = close is [var one] && Spacing.Usual(Spacing.Rises(one.Line.Times)) < Day ? close
            : Array.FindAll(readings, reading => reading.Line.First <= _source.Start && _source.Start <= reading.Line.Times[^1]);
        if (fitting is [var (order, line)])
        {
            var notice = $"{Place}: dates are read {order.Spelt()}, the only order that "
                + $"fits {(fitting == close ? "their steps" : "the market's start")}.";
            return line with { Notices = [.. line.Notices, notice] };
        }

        var row = _table.Body[open];
        var meanings =
            readings.Select(reading => $"{_stamps[open].Date!.Value.In(reading.Order):d MMMM yyyy} if {reading.Order.Spelt()}");
        throw _table.Refusal(
            row,
            _columns.DateColumn,
            $"the order of day and month is unclear: {Quoting.Quote(row[_columns.DateColumn])} is {string.Join(" and ", meanings)}; "
                + "set the option date-order, or write dates like 2026-06-21");
    }

    private Timeline ReadAs(DateOrder order)
    {
        var notices = new List<string>();
        var (rows, dating) = OnTheClock(order, notices);
        var marksEnds = MarksEnds(rows, notices);
        var located = new ClockChoice(_source, notices).Locate(new FileClock(rows, marksEnds), dating);
        var (kept, times, zoneSource) = HasDates ? RowOrder.Tidy(located, _source, notices) : located;

        var keepsStep = times.Length > 2 && Spacing.Roughness(times) == 0;
        var given = _options.Spacing ?? (_columns.IsHeadedAsChanges && !keepsStep ? RowSpacing.Uneven : null);
        var (lengths, step, isUneven) = Spacing.Of(times, Array.ConvertAll(kept, row => row.Stamp.Length), marksEnds, given);
        if (isUneven && !HasDates && !marksEnds && times[^1] - times[0] < Day)
        {
            // The last rate of a daily tariff holds until the first comes again.
            lengths[^1] = times[0] + Day - times[^1];
        }

        var starts = marksEnds ? [.. times.Zip(lengths, (time, length) => time - length)] : times;
        var line = new Timeline(Array.ConvertAll(kept, row => row.Row), starts, lengths, step)
        {
            Dating = dating,
            MarksEnds = marksEnds,
            IsUneven = isUneven,
            ZoneSource = zoneSource,
        };
        return line with { Notices = [.. notices, .. SpacingNotices(line)] };
    }

    /// <summary>The rows with their times on the file's own clock, earliest first.</summary>
    private (TimedRow[] Rows, Dating Dating) OnTheClock(DateOrder order, List<string> notices)
    {
        var dates = Array.ConvertAll(_stamps, stamp => stamp.Date?.In(order) ?? Stamp.AnyDay);
        var dating = !HasDates ? Dating.None
            : _stamps[0].Date!.Value.LacksYear ? Dating.NoYear
            : TypicalYear.IsMixed(dates) ? Dating.MixedYears
            : Dating.Full;
        if (dating is Dating.NoYear or Dating.MixedYears)
        {
            dates = TypicalYear.Lay(dates);
            var cause = dating == Dating.NoYear ? "its dates have no year" : "its months come from different years";
            notices.Add($"{Place}: {cause}, so it is read as a typical year, by month, day and time.");
        }

        var rows = _table.Body.ToArray();
        var stamps = _stamps.ToArray();
        DateTime[] clocks =
            [.. dates.Zip(stamps, (date, stamp) => date.ToDateTime(TimeOnly.MinValue) + (stamp.Time ?? TimeSpan.Zero))];
        if (IsReversed([.. clocks.Zip(stamps, (time, stamp) => time - (stamp.Offset ?? TimeSpan.Zero))]))
        {
            Array.Reverse(rows);
            Array.Reverse(stamps);
            Array.Reverse(clocks);
        }

        if (!HasDates)
        {
            RunOverMidnight(clocks);
        }

        if (Array.FindIndex(clocks, clock => Math.Abs(clock.Year - clocks[0].Year) > MostYears) is >= 0 and var far)
        {
            throw _table.Refusal(
                rows[far], _columns.DateColumn, $"it is more than {MostYears} years from row {rows[0].Number}; correct one of them");
        }

        Spacing.Tidy(clocks);
        if (_columns.AreSatelliteTimes && clocks[0].Minute is > 0 and var minute
            && Array.TrueForAll(clocks, clock => clock.Minute == minute))
        {
            notices.Add($"{Place}: each row was taken {minute} minutes past an hour in UTC, and is read as that hour.");
            clocks = Array.ConvertAll(clocks, clock => clock.AddMinutes(-minute));
        }

        return ([.. rows.Select((row, i) => new TimedRow(row, stamps[i], clocks[i]))], dating);
    }

    /// <summary>Whether most times fall. Of two times of day, the second may simply be after midnight.</summary>
    private bool IsReversed(DateTime[] times) =>
        2 * times.Zip(times.Skip(1)).Count(pair => pair.Second < pair.First) > times.Length - 1 && (HasDates || times.Length > 2);

    private bool MarksEnds(TimedRow[] rows, List<string> notices)
    {
        // A range, or a start beside an end, leaves no doubt.
        var known =
            _columns.Marks ?? (Array.Exists(rows, row => row.Stamp.Length is not null) ? TimeMarks.Start : _options.TimeMarks);
        if (known is { } marks)
        {
            return marks == TimeMarks.End;
        }

        // A day that runs to 24:00, and does not begin at 00:00, names its intervals by their ends.
        var runsTo24 = Array.Exists(rows, row => row.Stamp.Time == Day)
            && !Array.Exists(rows, row => row.Stamp.Time == TimeSpan.Zero);
        var first = rows[0].Clock.TimeOfDay;
        var beginsLate = HasDates && rows.Length >= 23 && first <= TimeSpan.FromHours(1) && first > TimeSpan.Zero
            && rows[1].Clock - rows[0].Clock == first;
        var endsWholeDays = beginsLate && rows[^1].Clock.TimeOfDay == TimeSpan.Zero;
        var marksEnds = _columns.IsHeadedAsEnd || _columns.CountsFromOne || runsTo24 || endsWholeDays;
        if (marksEnds)
        {
            notices.Add($"{Place}: each time is read as the end of its interval; set the option time-marks to start if it is not.");
        }
        else if (beginsLate)
        {
            notices.Add($"{Place}: its first time is one step after midnight, but each is read as the start of its interval; "
                + "set the option time-marks to end if it is not.");
        }

        return marksEnds;
    }

    private IEnumerable<string> SpacingNotices(Timeline line)
    {
        if (_columns.Periods is { IsAssumed: true } periods)
        {
            yield return $"{Place}: no day is whole, so each period is taken to last {Timeline.Show(periods.Usual)}; "
                + "give times if not.";
        }

        if (line.IsUneven && _options.Spacing is null)
        {
            yield return $"{Place}: its rows are unevenly spaced, so each holds until the next, "
                + $"at most for {Timeline.Show(line.Lengths.Max())}; "
                + "set the option spacing to even if rows are missing.";
        }

        var change = line.Step < Day ? Array.FindIndex(line.Lengths, length => length != line.Lengths[0]) : -1;
        if (change > 0)
        {
            yield return $"{Place}: at row {line.Rows[change].Number} the step changes from {Timeline.Show(line.Lengths[0])} "
                + $"to {Timeline.Show(line.Lengths[change])}.";
        }
    }
}
