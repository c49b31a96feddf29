using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>
/// Turns a table's times into evenly spaced instants. Where the order of day and month is open it tries each,
/// and takes one only if the others give impossible dates, uneven steps, or days that miss the market's start.
/// </summary>
internal sealed class TimelineReader
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly Table _table;
    private readonly TimeColumns _columns;
    private readonly TableOptions _options;
    private readonly DateTimeOffset? _start;
    private readonly Stamp[] _stamps;

    public TimelineReader(Table table, TimeColumns columns, DateTimeOffset? start, TableOptions options)
    {
        _table = table;
        _columns = columns;
        _options = options;
        _start = start;
        _stamps = WithoutRangeEnds([.. table.Body.Select(columns.Read)]);
    }

    private bool HasDates => _stamps[0].Date is not null;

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

        var readings = possible.Select(ReadAs).DistinctBy(reading => (reading.Line.First, reading.Line.Times[^1])).ToArray();
        var chosen = readings.Length == 1 ? readings[0] : Choose(readings, _table.Body[open]);
        InvalidInputException.ThrowIfAny(chosen.Problems);
        return chosen.Line;
    }

    /// <summary>In 13:00-13:15 the end reads like an offset. It is known by moving with the time.</summary>
    private static Stamp[] WithoutRangeEnds(Stamp[] stamps)
    {
        static long? Length(Stamp stamp) => (Day - stamp.Offset - stamp.Time)?.Ticks % Day.Ticks;
        var areRanges = Array.Exists(stamps, stamp => stamp.Offset != stamps[0].Offset) && Array.TrueForAll(stamps, stamp => Length(stamp) is { } length && length == Length(stamps[0]));
        return areRanges ? Array.ConvertAll(stamps, stamp => stamp with { Offset = null }) : stamps;
    }

    private void CheckAlike()
    {
        for (var i = 0; i < _stamps.Length; i++)
        {
            var fault = (_stamps[i].Date is null) == HasDates ? $"only one of this row and row {_table.Body[0].Number} has a date; give every row one"
                : (_stamps[i].Offset is null) != (_stamps[0].Offset is null) ? $"only one of this row and row {_table.Body[0].Number} has an offset from UTC; give one in every row or in none"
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
        var reading = _stamps[index].Date?.Separator is null ? "" : $" when read {order.Spelt()}, as {(_options.DateOrder is null ? "the other rows are" : "the option date-order asks")}";
        return _table.Refusal(row, _columns.DateColumn, $"{Quoting.Quote(row[_columns.DateColumn])} is no date in the calendar{reading}; correct it");
    }

    private Reading Choose(Reading[] readings, Row row)
    {
        // The first of each month, read the other way round, is a run of days. So even steps prove an order only within the day.
        var even = Array.FindAll(readings, reading => reading.Problems.Length == 0);
        var fitting = even is [{ Line.Step: var step }] && step < Day ? even
            : Array.FindAll(readings, reading => reading.Line.Times.Min() <= _start && _start <= reading.Line.Times.Max());
        if (fitting is [var only])
        {
            var notice = $"{_table.Sheet.Place}: dates are read {only.Order.Spelt()}, the only order that fits {(fitting == even ? "their steps" : "the market's start")}.";
            return only with { Line = only.Line with { Notices = [.. only.Line.Notices, notice] } };
        }

        var stamp = _stamps[Array.IndexOf(_table.Body, row)];
        var meanings = readings.Select(reading => $"{stamp.Date!.Value.In(reading.Order):d MMMM yyyy} if {reading.Order.Spelt()}");
        throw _table.Refusal(
            row,
            _columns.DateColumn,
            $"the order of day and month is unclear: {Quoting.Quote(row[_columns.DateColumn])} is {string.Join(" and ", meanings)}; set the option date-order, or write dates like 2026-06-21");
    }

    private Reading ReadAs(DateOrder order)
    {
        var rows = _table.Body.ToArray();
        var stamps = _stamps.ToArray();
        var clocks = Array.ConvertAll(stamps, stamp => stamp.Clock(order)!.Value);
        var isReversed = IsReversed([.. clocks.Zip(stamps, (time, stamp) => time - (stamp.Offset ?? TimeSpan.Zero))]);
        if (isReversed)
        {
            Array.Reverse(rows);
            Array.Reverse(stamps);
            Array.Reverse(clocks);
        }

        if (!HasDates)
        {
            RunOverMidnight(clocks);
        }

        Spacing.Tidy(clocks);
        var marksEnds = MarksEnds(stamps);
        var clock = new FileClock(clocks, marksEnds);
        var notices = new List<string>();
        var times = Instants(clock, stamps, rows, notices);
        var line = new Timeline(times, Spacing.Step(times)) { HasDates = HasDates, IsReversed = isReversed };
        var mayBeClockChange = HasDates && stamps[0].Offset is null && _options.TimeZone is null;
        Problem[] problems = [.. Spacing.Problems(_table, _columns.TimeColumn, rows, line, mayBeClockChange)];
        if (marksEnds && line.Step is { } step)
        {
            line = line with { Times = Array.ConvertAll(times, time => time - step) };
            notices.AddRange(_options.TimeMarks is null ? [$"{_table.Sheet.Place}: each time is read as the end of its interval; set the option time-marks to start if it is not."] : []);
        }

        return new Reading(order, line with { Notices = [.. notices] }, problems);
    }

    /// <summary>Whether most times fall. Of two times of day, the second may simply be after midnight.</summary>
    private bool IsReversed(DateTime[] times) =>
        2 * times.Zip(times.Skip(1)).Count(pair => pair.Second < pair.First) > times.Length - 1 && (HasDates || times.Length > 2);

    private static void RunOverMidnight(DateTime[] clocks)
    {
        var passed = TimeSpan.Zero;
        for (var i = 1; i < clocks.Length; i++)
        {
            passed += clocks[i - 1] - (clocks[i] + passed) >= Day / 2 && passed.TotalDays < 1e6 ? Day : TimeSpan.Zero;
            clocks[i] += passed;
        }
    }

    /// <summary>A day that runs to 24:00, and does not begin at 00:00, names its intervals by their ends.</summary>
    private bool MarksEnds(Stamp[] stamps) => _options.TimeMarks is { } marks
        ? marks == TimeMarks.End
        : _columns.IsHeadedAsEnd || (Array.Exists(stamps, stamp => stamp.Time == Day) && !Array.Exists(stamps, stamp => stamp.Time == TimeSpan.Zero));

    private DateTimeOffset[] Instants(FileClock clock, Stamp[] stamps, Row[] rows, List<string> notices)
    {
        if (stamps[0].Offset is not null)
        {
            return [.. clock.Times.Zip(stamps, (time, stamp) => new DateTimeOffset(time, stamp.Offset!.Value))];
        }

        if (_columns.IsHeadedAsUtc)
        {
            return clock.At(TimeSpan.Zero);
        }

        if (HasDates && _options.TimeZone is not null && Zone.Of(_options) is { } zone)
        {
            var located = clock.In(zone);
            return located.Length == rows.Length
                ? located
                : throw _table.Refusal(
                    rows[located.Length],
                    _columns.TimeColumn,
                    $"the clocks of {zone.Name} skip {Timeline.Show(new DateTimeOffset(clock.Times[located.Length], TimeSpan.Zero), withDate: true)}; "
                        + "if the file keeps one offset all year, set the option time-zone to that, such as +01:00");
        }

        var steady = clock.At(_start?.Offset ?? TimeSpan.Zero);
        if (HasDates && clock.AcrossChanges(steady, _start) is { } changing)
        {
            var change = Array.FindIndex(changing, time => time.Offset != changing[0].Offset);
            notices.Add($"{_table.Place(rows[change], _columns.TimeColumn)}: the times jump just as clocks changed that night, so this is read as a clock change.");
            return changing;
        }

        return steady;
    }

    private sealed record Reading(DateOrder Order, Timeline Line, Problem[] Problems);
}
