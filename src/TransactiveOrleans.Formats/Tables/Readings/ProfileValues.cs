using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Turns the columns of a table of readings into one value a round, in the market's unit.</summary>
internal sealed class ProfileValues
{
    private const int MostListed = 5;

    private readonly ProfileSheet _sheet;
    private readonly Table _table;
    private readonly Timeline? _timeline;
    private readonly MarketSettings _settings;
    private readonly TableOptions _options;
    private readonly NumberReader _numbers;
    private readonly Resampling _resampling;

    /// <summary>Earliest first.</summary>
    private readonly Row[] _rows;

    public ProfileValues(ProfileSheet sheet, Timeline? timeline, MarketSettings settings, TableOptions options)
    {
        _sheet = sheet;
        _table = sheet.Table;
        _timeline = timeline;
        _settings = settings;
        _options = options;
        _rows = timeline is { IsReversed: true } ? [.. _table.Body.Reverse()] : _table.Body;
        _numbers = new NumberReader(_table.Sheet, options, _rows.SelectMany(row => sheet.Columns.Select(column => row[column.Index])));
        _resampling = LayRounds();
    }

    /// <summary>How many whole rounds the table's rows cover.</summary>
    public int Rounds => (int)Math.Min(_resampling.Rounds(_rows.Length), int.MaxValue);

    private double HoursPerRow => (double)_resampling.Step / TimeSpan.TicksPerHour;

    /// <summary>Reads every profile. Those that are needed must be sound, and cover <paramref name="rounds"/> rounds.</summary>
    public Profiles Read(int rounds, List<string> notices)
    {
        CheckRows();
        var profiles = new List<Profile>();
        var problems = new List<Problem>();
        var leftOut = new List<Problem>();
        foreach (var column in _sheet.Columns)
        {
            var faults = new List<Problem>();
            var values = ReadColumn(column, Math.Max(1, rounds), faults);
            if (faults.Count == 0)
            {
                profiles.Add(new Profile(column.Name, _resampling.Apply(values)));
            }
            else if (column.IsNeeded)
            {
                problems.AddRange(faults);
            }
            else
            {
                leftOut.Add(faults[0]);
            }
        }

        InvalidInputException.ThrowIfAny(problems);
        notices.AddRange(_timeline?.Notices ?? []);
        notices.AddRange(leftOut.Take(MostListed).Select(fault => $"A column that no agent follows is left out: {fault}."));
        notices.AddRange(UnitNotices());
        if (_resampling.Step != _resampling.Round)
        {
            var step = Timeline.Show(new TimeSpan(_resampling.Step));
            notices.Add($"{_table.Sheet.Place}: rows {step} apart are resampled to rounds of {Timeline.Show(new TimeSpan(_resampling.Round))}, keeping their energy.");
        }

        return new Profiles([.. profiles]);
    }

    private void CheckRows()
    {
        if ((long)Rounds * _sheet.Columns.Length > Limits.ProfileValues)
        {
            throw TableFile.Refusal(
                _table.Sheet.Place,
                $"{_sheet.Columns.Length:N0} profiles of {Rounds:N0} rounds pass the limit of {Limits.ProfileValues:N0} values; remove rows or columns, or make rounds longer");
        }

        foreach (var counter in _timeline is null ? _sheet.Counters : [])
        {
            RowCounter.Check(_table, counter, _settings);
        }
    }

    private Resampling LayRounds()
    {
        var round = (long)Math.Round(_settings.MinutesPerRound * TimeSpan.TicksPerMinute);
        var step = _timeline?.Step?.Ticks ?? round;
        if (_timeline is null || _settings.Start is not { } start)
        {
            return new Resampling(step, round);
        }

        if (!_timeline.HasDates)
        {
            var skip = (start.TimeOfDay - _timeline.First.TimeOfDay + TimeSpan.FromDays(1)).Ticks % TimeSpan.TicksPerDay;
            var wraps = _rows.Length * step % TimeSpan.TicksPerDay == 0;
            return wraps || skip / step < _rows.Length
                ? new Resampling(step, round, skip, wraps)
                : throw Outside(_timeline, start, late: _timeline.First.TimeOfDay - start.TimeOfDay);
        }

        var ahead = (start - _timeline.First).Ticks;
        return ahead >= 0 && ahead / step < _rows.Length ? new Resampling(step, round, ahead) : throw Outside(_timeline, start, late: _timeline.First - start);
    }

    /// <param name="late">How long after the start the readings begin.</param>
    private InvalidInputException Outside(Timeline line, DateTimeOffset start, TimeSpan late)
    {
        var beginLate = late > TimeSpan.Zero;
        var edge = beginLate ? line.First : line.Times[^1] + (line.Step ?? TimeSpan.Zero);
        var shown = Timeline.Show(line.HasDates ? edge.ToOffset(start.Offset) : edge, line.HasDates);
        return _table.Refusal(
            beginLate ? _rows[0] : _rows[^1],
            _sheet.Times.TimeColumn,
            $"the readings {(beginLate ? "begin" : "end")} at {shown}, but the market's start is {Timeline.Show(start, line.HasDates)} (both at {start:zzz}); "
                + "move start into the readings, or leave it out to begin with them"
                + (late == line.Step ? ". If each time ends its interval, set the option time-marks to end" : ""));
    }

    private double[] ReadColumn(ProfileColumn column, int rounds, List<Problem> faults)
    {
        // A column may stop before the others, if it lasts the run.
        var length = _resampling.Wraps ? _rows.Length : Array.FindLastIndex(_rows, row => !row[column.Index].IsEmpty) + 1;
        var headingUnit = ConvertedUnit(column);
        var values = new double[length];
        for (var i = 0; i < length; i++)
        {
            var cell = _rows[i][column.Index];
            if (_numbers.Read(cell, out var value, out var cellUnit) is not { } fault)
            {
                values[i] = InMarketUnit(value, cellUnit ?? headingUnit);
                continue;
            }

            var isEnough = faults.Count == MostListed - 1;
            faults.Add(_table.Problem(_rows[i], column.Index, isEnough ? $"{fault} (later rows of this column were not checked)" : fault));
            if (isEnough || NumberText.Parse(cell) is { IsAmbiguous: true })
            {
                break;
            }
        }

        if (_resampling.Rounds(length) is var covered && covered < rounds)
        {
            var (row, ending) = length < _rows.Length ? (_rows[length], "it is empty from here on") : (_rows[^1], "it ends here");
            faults.Add(_table.Problem(row, column.Index, $"the profile is too short: {ending}, and covers {covered:N0} of {rounds:N0} rounds; add readings, or lower rounds"));
        }

        return values;
    }

    /// <summary>An energy is what flowed during its row, so it stands for a power.</summary>
    private double InMarketUnit(double value, Unit? unit) =>
        unit is null ? value : unit.Convert(value, _settings.Unit) / (unit.Measure == Measure.Energy ? HoursPerRow : 1);

    /// <summary>An agent that names a profile together with its unit has chosen its scale for the numbers as they stand.</summary>
    private Unit? ConvertedUnit(ProfileColumn column)
    {
        var heading = _table.Headings[column.Index];
        var namesUnit = heading.Text != heading.Name && (column.Name.Equals(heading.Text, StringComparison.OrdinalIgnoreCase) || Words.Key(column.Name) != heading.Key);
        return _options.ProfileUnits == ProfileUnits.AsWritten || (namesUnit && _options.ProfileUnits is null) ? null : heading.Unit;
    }

    private IEnumerable<string> UnitNotices() => _sheet.Columns
        .Where(column => _options.ProfileUnits is null && InMarketUnit(1, _table.Headings[column.Index].Unit) != 1)
        .GroupBy(column => (_table.Headings[column.Index].Unit!, IsConverted: ConvertedUnit(column) is not null))
        .Select(group =>
        {
            var (unit, isConverted) = group.Key;
            var subject = $"{_table.Sheet.Place}: the values of {Quoting.List(group.Select(column => column.Name))} are in {unit.Text}";
            return isConverted
                ? $"{subject}, and are multiplied by {InMarketUnit(1, unit):G6} for a market in {_settings.Unit.Spelt()}; set the option profile-units to as-written to keep them."
                : $"{subject}, and are used as written in a market in {_settings.Unit.Spelt()}; name a profile without its unit to have it converted.";
        });
}
