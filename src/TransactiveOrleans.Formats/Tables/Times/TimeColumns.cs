using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>
/// The columns that give each row's time: one that has it all, or a date and a time of day, each perhaps in several numbers.
/// </summary>
internal sealed partial class TimeColumns
{
    private const int SampleRows = 200;

    private readonly Table _table;
    private readonly int[] _free;
    private readonly List<Part> _parts = [];
    private readonly HashSet<int> _all = [];
    private readonly HashSet<int> _read = [];
    private readonly Part? _end;
    private readonly Part? _utc;
    private readonly int? _zone;

    /// <param name="table">The table to look in.</param>
    /// <param name="taken">Columns that agents follow, which are profiles whatever they are called.</param>
    public TimeColumns(Table table, IReadOnlySet<int> taken)
    {
        _table = table;
        _free = [.. Enumerable.Range(0, table.Headings.Length).Where(column => !taken.Contains(column))];
        var found = _free.Select(StampedPart).OfType<Part>().ToList();
        _all.UnionWith(found.Select(part => part.Column));

        // A date that is the same in every row, beside one that is not, is that of the export.
        var varying = found.FindAll(Varies);
        bool IsOwnTime(Part part) => !TimeHeadings.IsPublication(HeadingOf(part))
            && Sample(part).Any(stamp => stamp.Date is not null && stamp.Time > TimeSpan.Zero);
        found = varying.Exists(IsOwnTime) ? varying : found;

        // Of several that can be read, one that begins its interval is plainest, and one with offsets is surest.
        var hasOther =
            found.Exists(part => !TimeHeadings.IsPublication(HeadingOf(part)) && Sample(part).Any(stamp => stamp.Date is not null));
        var stamped = found.Where(part => !hasOther || !TimeHeadings.IsPublication(HeadingOf(part)))
            .OrderByDescending(part => Sample(part).Any())
            .ThenBy(part => TimeHeadings.IsEnd(HeadingOf(part)))
            .ThenByDescending(part => Sample(part).Any(stamp => stamp.Offset is not null))
            .ToList();
        AddParts(stamped);
        _all.UnionWith(_read);
        if (Exist && !IsHeadedAsEnd)
        {
            _end = stamped.Find(part => TimeHeadings.IsEnd(HeadingOf(part)) && Sample(part).Any(stamp => stamp.Time > TimeSpan.Zero));
        }

        Marks ??= EndSettlementPeriods() ? TimeMarks.End : null;
        _utc = _parts is [var local] && ZoneOf(local) is not { IsUtc: true } ? stamped.Find(part => IsInUtc(part, local)) : null;
        _zone =
            First(column => TimeHeadings.MentionsZone(table.Headings[column]) && Mostly(column, cell => OffsetIn(cell) is not null));
    }

    /// <summary>Every column of times, those that are not needed too.</summary>
    public IReadOnlySet<int> All => _all;

    public bool Exist => _parts.Count > 0;

    public int DateColumn => _parts[0].Column;

    public int TimeColumn => _parts[^1].Column;

    /// <summary>Whether the rows give dates and nothing finer.</summary>
    public bool AreDays =>
        _parts is [var only] && Sample(only).Any()
            && Sample(only).All(stamp => stamp.Date is not null && !(stamp.Time > TimeSpan.Zero));

    /// <summary>Whether the times are known to end their intervals, or to begin them, whatever a heading or an option says.</summary>
    public TimeMarks? Marks { get; private set; }

    /// <summary>Whether the hours beside a date begin at 1, and there is no hour 0.</summary>
    public bool CountsFromOne { get; private set; }

    /// <summary>The column that numbers the periods of each day, if one does.</summary>
    public Periods? Periods { get; private set; }

    public bool IsHeadedAsEnd => TimeHeadings.IsEnd(HeadingOf(_parts[^1]));

    public bool IsHeadedAsChanges => TimeHeadings.IsChange(HeadingOf(_parts[^1]));

    /// <summary>The zone that the headings of the times name.</summary>
    public StatedZone? HeadedZone => _parts.Select(ZoneOf).FirstOrDefault(zone => zone is not null);

    /// <summary>A name such as CST in the headings of the times, which several zones share.</summary>
    public string? SharedZoneName =>
        _parts.Select(part => StatedZone.SharedName(HeadingOf(part).Text)).FirstOrDefault(name => name is not null);

    /// <summary>
    /// Whether the times are spelt like 20260621:1310. Only PVGIS does that, always in UTC and some minutes into the hour.
    /// </summary>
    public bool AreSatelliteTimes => _parts is [var only] && Mostly(only.Column, cell => SatelliteTime().IsMatch(cell.Text));

    /// <summary>Takes the time of day, the date or both from the heading of each row's own interval.</summary>
    public void AddIntervals(IReadOnlyDictionary<int, Stamp> times, TimeMarks? marks, bool areDated)
    {
        var part = new Part(Row.IntervalColumn, row => times.TryGetValue(row.Interval, out var stamp) ? stamp : null);
        _parts.Insert(areDated ? 0 : _parts.Count, part);
        Marks = marks;
    }

    /// <summary>Whether a row has a time at all, as a row of totals or a note has not.</summary>
    public bool IsTimed(Row row) => _parts.Exists(part => part.Read(row) is not null);

    public bool HasDate(Row row) => _parts[0].Read(row) is not { Date: null };

    /// <summary>Text that is the same for rows of the same time. It is much quicker to get than the time itself.</summary>
    public string Key(Row row) => string.Join('\n', _read.Select(column => row[column]));

    public Stamp Read(Row row)
    {
        var stamp = default(Stamp);
        foreach (var part in _parts)
        {
            var cell = row[part.Column];
            var fault = cell.IsEmpty ? "the time is missing; fill it in, or delete the row" : null;
            stamp = stamp.With(part.Read(row)
                ?? throw _table.Refusal(
                    row,
                    part.Column,
                    fault ?? $"{Quoting.Quote(cell)} can't be read as a date or time; write it like 2026-06-21 13:15"));
        }

        stamp = _utc?.Read(row) is { } utc ? stamp with { Offset = stamp.Offset ?? stamp.AheadOf(utc) } : stamp;
        stamp = _zone is { } zone ? stamp with { Offset = stamp.Offset ?? OffsetIn(row[zone]) } : stamp;
        return _end?.Read(row) is { } end && stamp.Length is null ? stamp.Until(end.Time ?? TimeSpan.Zero) : stamp;
    }

    private static double? Number(Cell cell) => NumberText.Parse(cell)?.Value;

    private static TimeSpan? OffsetIn(Cell cell) => cell.Text.Length is > 0 and < 20 ? StampText.Offset(cell.ToString()) : null;

    private StatedZone? ZoneOf(Part part)
    {
        var heading = HeadingOf(part);
        return StatedZone.Find(heading.Text == heading.Name ? $"{heading.Text} {heading.Unit?.Text}" : heading.Text);
    }

    /// <summary>Whether a column gives the times of another again in UTC, and so shows their offsets.</summary>
    private bool IsInUtc(Part part, Part local)
    {
        if (ZoneOf(part) is not { IsUtc: true } || TimeHeadings.IsEnd(HeadingOf(part)) != TimeHeadings.IsEnd(HeadingOf(local)))
        {
            return false;
        }

        var offsets = Sample(local).Zip(Sample(part), (stamp, utc) => stamp.AheadOf(utc)).Distinct().ToArray();
        return offsets.Length is 1 or 2 && !offsets.Contains(null);
    }

    /// <summary>Whether a column of half hours beside the times shows them to be ends: the odd ones end at half past.</summary>
    private bool EndSettlementPeriods() => Exist && Headed(["settlementperiod"]) is { } column
        && _table.Body.Take(SampleRows).All(row =>
            _parts[^1].Read(row) is { Time.Minutes: var minutes, Length: null } && minutes == 30 * (Periods.Count(row[column]) % 2))
        && _table.Body.Take(SampleRows).Any(row => Periods.Count(row[column]) % 2 == 1);

    private void AddParts(List<Part> stamped)
    {
        if (stamped.Find(part => Sample(part).Any(stamp => stamp.Date is not null && stamp.Time > TimeSpan.Zero)) is { } whole)
        {
            Add(whole);
            return;
        }

        Add(stamped.Find(part => Sample(part).Any(stamp => stamp.Date is not null)) ?? DateInNumbers());
        var timeOfDay = stamped.Find(part => Sample(part).All(stamp => stamp.Date is null));
        if (timeOfDay is not null || !Exist || !AddCounts())
        {
            AddTimeOfDay(timeOfDay);
        }
    }

    private Part? StampedPart(int column)
    {
        var heading = _table.Headings[column];
        var cells = _table.Body.Take(SampleRows).Select(row => row[column]).Where(cell => !cell.IsEmpty).ToArray();
        if (cells.Length > 0 && Mostly(column, cell => StampText.HourRange(cell)?.Length == TimeSpan.FromHours(1)))
        {
            return new Part(column, row => StampText.HourRange(row[column]));
        }

        var isNamed = TimeHeadings.MentionsTime(heading);
        var mayBeNumber = isNamed || AreCompactDates(cells);
        var endsInYear = isNamed && cells.All(cell => Number(cell) is not { } number || StampText.YearLast(number) is not null);
        Stamp? FromNumber(double number) =>
            endsInYear ? StampText.YearLast(number) : mayBeNumber ? StampText.FromNumber(number) : null;
        var part =
            new Part(column, row => Number(row[column]) is { } number ? FromNumber(number) : StampText.Parse(row[column].Text));

        // Text that is meant as times is refused if its spelling is not known. Passed over, it would leave the rows at the wrong step.
        var isMeant = TimeHeadings.IsTime(heading)
            ? 2 * cells.Count(cell => Number(cell) is null && Periods.Count(cell) is null) > cells.Length
            : Mostly(column, cell => ClockDigits().IsMatch(cell.Text));
        return isMeant || 2 * Sample(part).Count() > Math.Min(SampleRows, _table.Body.Length) ? part : null;
    }

    /// <summary>Whether numbers such as 2026062113, or Unix times, are dates whatever their heading: they follow closely.</summary>
    private static bool AreCompactDates(Cell[] cells)
    {
        static DateTime? Clock(Cell cell) => Number(cell) is >= 19_000_000 and var number && double.IsInteger(number)
            && StampText.FromNumber(number)?.Clock(DateOrder.YearFirst) is { Second: 0, Millisecond: 0 } clock
                ? clock
                : null;
        if (cells.Length < 2 || Clock(cells[0]) is null)
        {
            return false;
        }

        var clocks = cells.Select(Clock).OfType<DateTime>().ToArray();
        var close = clocks.Zip(clocks.Skip(1)).Count(pair => (pair.Second - pair.First).Duration().TotalDays <= 1);
        var isClose = close >= 0.8 * (cells.Length - 1);
        return isClose && clocks.Distinct().Count() > 1;
    }

    private Part? DateInNumbers()
    {
        var found = CalendarColumns.Find(_table.Body, Headed);
        _read.UnionWith(found?.Columns ?? []);
        return found is null ? null : new Part(found.Columns[^1], found.Read);
    }

    /// <summary>Beside a date, adds a column that counts the hours or periods of the day, or that writes 13:15 as 1315.</summary>
    private bool AddCounts()
    {
        int? Counting(Func<Heading, bool> mentions, int? other = null) => First(column =>
            column != other && !_read.Contains(column) && mentions(_table.Headings[column]) && CountsWithinDays(column));
        int Most(int column) => _table.Body.Max(row => Periods.Count(row[column]) ?? 0);

        if (First(column => !_read.Contains(column) && HoldsClockDigits(column)) is { } digits)
        {
            Add(new Part(
                digits,
                row => Number(row[digits]) is >= 0 and <= 2400 and var n
                    ? new Stamp(Time: new TimeSpan((int)n / 100, (int)n % 100, 0))
                    : null));
            return true;
        }

        var hour = Counting(heading => TimeHeadings.MentionsHour(heading) || TimeHeadings.IsTime(heading));
        var period = Counting(TimeHeadings.MentionsPeriod, other: hour);
        if (hour is { } hours && Most(hours) <= 25 && !(period is { } finer && Most(finer) > 25))
        {
            AddHours(
                hours,
                period is { } within && Most(within) is 2 or 4 or 6 or 12 && VariesWithin(within, hours)
                    ? (within, Most(within))
                    : null);
            return true;
        }

        if ((period ?? hour) is not { } column || (period is null && Periods.LengthOf(Most(column)) is null))
        {
            return false;
        }

        var dateColumns = _read.ToArray();
        var areHalfHours = _table.Headings[column].Key.Contains("settlement", StringComparison.Ordinal);
        Periods = new Periods(_table.Body, column, row => string.Join('\n', dateColumns.Select(date => row[date])), areHalfHours);
        Marks = TimeMarks.End;

        // A settlement day is a local one, though a database may write its date as midnight in UTC.
        var day = _parts[0];
        Stamp? LocalDay(Row row) => day.Read(row) is { Offset.Ticks: 0 } stamp ? stamp with { Offset = null } : day.Read(row);
        _parts[0] = areHalfHours ? day with { Read = LocalDay } : day;
        Add(new Part(column, Periods.Read));
        return true;
    }

    /// <param name="parts">A column that numbers the parts of each hour from 1, and how many there are.</param>
    private void AddHours(int column, (int Column, int Count)? parts)
    {
        var counts = _table.Body.Select(row => Periods.Count(row[column])).ToHashSet();
        var fromOne = !counts.Contains(0) && (counts.Contains(1) || counts.Contains(24));
        var back = parts is not null && fromOne ? 1 : 0;
        Add(new Part(
            column, row => Periods.Count(row[column]) is { } hour ? new Stamp(Time: TimeSpan.FromHours(hour - back)) : null));
        if (parts is var (within, count))
        {
            Marks = TimeMarks.End;
            Add(Counted(within, TimeSpan.FromHours(1) / count));
            return;
        }

        var minute = Headed([.. TimeHeadings.Minute, "minuto", "minuut"]) ?? TimeIn("min");
        CountsFromOne = fromOne && minute is null;

        // Where hours run to 24, the minutes are counted within the hour that ends then.
        var minutesCountBack = minute is not null && !counts.Contains(0) && counts.Contains(24);
        Add(minutesCountBack ? MinutesOfHourEnding(minute!.Value) : Counted(minute, TimeSpan.FromMinutes(1)));
        Add(Counted(Headed(TimeHeadings.Second) ?? TimeIn("s"), TimeSpan.FromSeconds(1)));
    }

    /// <summary>
    /// Hour 1 with minute 60, or with minute 0 in every row, ends at 01:00. Hour 1 with minutes 0 to 45 begins at 00:00.
    /// </summary>
    private Part MinutesOfHourEnding(int column)
    {
        var minutes = _table.Body.Select(row => Number(row[column])).OfType<double>().ToHashSet();
        var isOnTheHour = minutes.All(minute => minute == 0);
        var runsToMidnight = !minutes.Contains(60)
            && !_table.Body.Any(row => Periods.Count(row[TimeColumn]) == 24 && Number(row[column]) > 0);
        var back = isOnTheHour || runsToMidnight ? 0 : 60;
        return new Part(
            column,
            row => Number(row[column]) is >= 0 and <= 60 and var minute
                ? new Stamp(Time: TimeSpan.FromMinutes(minute - back))
                : null);
    }

    private void AddTimeOfDay(Part? stamped)
    {
        if (stamped is not null)
        {
            Add(stamped);
            return;
        }

        Add(Counted(Headed(TimeHeadings.Hour) ?? TimeIn("h"), TimeSpan.FromHours(1)));
        Add(Counted(Headed(TimeHeadings.Minute) ?? TimeIn("min"), TimeSpan.FromMinutes(1)));
        Add(Counted(Headed(TimeHeadings.Second) ?? TimeIn("s"), TimeSpan.FromSeconds(1)));
    }

    /// <summary>Whether a column holds small whole numbers, and tells the rows of a date apart.</summary>
    private bool CountsWithinDays(int column)
    {
        var sample = _table.Body.Take(SampleRows).Where(row => !row[column].IsEmpty && IsTimed(row)).ToArray();
        var counts = sample.Count(row => Periods.Count(row[column]) is not null);
        var hasFractions = sample.Any(row => Number(row[column]) is { } number && !double.IsInteger(number));
        return 2 * counts > sample.Length && !hasFractions && VariesWithin(column, DateColumn);
    }

    private bool Varies(Part part) =>
        _table.Body.Any(row => !row[part.Column].IsEmpty && row[part.Column].ToString() != _table.Body[0][part.Column].ToString());

    private bool VariesWithin(int column, int other) => _table.Body.Zip(_table.Body.Skip(1))
        .Any(pair => pair.First[other].ToString() == pair.Second[other].ToString()
            && pair.First[column].ToString() != pair.Second[column].ToString());

    private bool HoldsClockDigits(int column)
    {
        var heading = _table.Headings[column];
        if (heading.Unit is { Text: "h" or "min" or "s" }
            || !(TimeHeadings.MentionsTime(heading) || TimeHeadings.MentionsHour(heading) || heading.Key == "hhmm"))
        {
            return false;
        }

        var numbers = _table.Body.Take(SampleRows).Select(row => Number(row[column])).OfType<double>().ToArray();
        return numbers.Any(number => number >= 100)
            && numbers.All(number => number is >= 0 and <= 2400 && number % 100 < 60 && number % 5 == 0);
    }

    private static Part? Counted(int? found, TimeSpan unit) => found is { } column
        ? new Part(column, row => Number(row[column]) is >= 0 and < 1e8 and var count && count * unit.TotalDays < 36_500
            ? new Stamp(Time: TimeSpan.FromSeconds(Math.Round(count * unit.TotalSeconds, 3)))
            : null)
        : null;

    private Heading HeadingOf(Part part) =>
        _parts.Prepend(part).FirstOrDefault(own => own.Column != Row.IntervalColumn) is { } headed
            ? _table.Headings[headed.Column]
            : Heading.Of(default);

    private int? Headed(string[] keys) => First(column => keys.Contains(_table.Headings[column].Key) && !_read.Contains(column));

    private int? TimeIn(string unit) => First(column =>
        _table.Headings[column] is var heading && TimeHeadings.IsTime(heading)
            && unit.Equals(heading.Unit?.Text, StringComparison.OrdinalIgnoreCase));

    private int? First(Func<int, bool> matches) => _free.Where(matches).Cast<int?>().FirstOrDefault();

    private bool Mostly(int column, Func<Cell, bool> holds) =>
        2 * _table.Body.Take(SampleRows).Count(row => holds(row[column])) > Math.Min(SampleRows, _table.Body.Length);

    private IEnumerable<Stamp> Sample(Part part) => _table.Body.Take(SampleRows).Select(part.Read).OfType<Stamp>();

    private void Add(Part? part)
    {
        if (part is not null)
        {
            _parts.Add(part);
            _read.Add(part.Column);
        }
    }

    [GeneratedRegex("[0-9]:[0-5][0-9]")]
    private static partial Regex ClockDigits();

    [GeneratedRegex("^[0-9]{8}:[0-9]{4}$")]
    private static partial Regex SatelliteTime();

    private sealed record Part(int Column, Func<Row, Stamp?> Read);
}
