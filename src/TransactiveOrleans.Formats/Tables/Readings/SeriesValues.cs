using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>The rows of a channel, earliest first, with their times if they have any.</summary>
internal sealed record ChannelTimes(Row[] Rows, Timeline? Line, Slot[] Slots);

/// <summary>A profile's readings as a value for each slot of time, in the market's unit. A slot that has none holds NaN.</summary>
internal sealed class SeriesValues
{
    private readonly Series _series;
    private readonly Table _table;
    private readonly NumberReader _numbers;

    public SeriesValues(NamedSeries named, ChannelTimes times, NumberReader numbers, PowerUnit market, bool isBesideRegister = false)
    {
        Named = named;
        Times = times;
        Unit = SeriesUnit.Of(named);
        _series = named.Series;
        _table = _series.Sheet.Table;
        _numbers = numbers;

        // Of each row, in the market's unit of its own measure: energy is not yet divided by time.
        var readings = new double[times.Rows.Length];
        var isEnergy = new bool[readings.Length];
        for (var row = 0; row < readings.Length; row++)
        {
            readings[row] = Read(times.Rows[row], out var value, out var unit) is null
                ? unit?.Convert(value, market) ?? value
                : double.NaN;
            Marker ??= value is -999 or -999.9 or -9999 or -9999.9 or -99999 ? (times.Rows[row], value) : null;
            isEnergy[row] = unit?.Measure == Measure.Energy;
        }

        AsRegister = Judge(readings, isBesideRegister);
        (Slots, Values) = AsRegister == Register.Likelihood.Yes ? Differences(readings) : Intervals(readings, isEnergy);
        Filling = GapFilling.Apply(Slots, Values, _series.Sheet.Options.FillGaps, IsMissing);
    }

    public NamedSeries Named { get; }

    public ChannelTimes Times { get; }

    public SeriesUnit Unit { get; }

    public Register.Likelihood AsRegister { get; }

    public Slot[] Slots { get; }

    public double[] Values { get; }

    public GapFilling Filling { get; }

    /// <summary>The first number that weather services and loggers write for a reading that they lack.</summary>
    public (Row Row, double Value)? Marker { get; }

    /// <summary>How many gaps in a register were bridged by the mean power over them.</summary>
    public int Bridged { get; private set; }

    /// <summary>The slots that it would have if its column were filled to the last row.</summary>
    public Slot[] Extent => AsRegister == Register.Likelihood.Yes ? Slots : Times.Slots;

    /// <summary>Says why a slot has no value.</summary>
    public Problem FaultOf(int index)
    {
        var slot = Slots[index];
        var row = Times.Rows[slot.Row];
        if (slot.Kind != SlotKind.Reading)
        {
            return _table.Problem(row, _series.Sheet.Times.TimeColumn, Times.Line!.DescribeBreak(slot.Row));
        }

        var fault = Read(row, out _, out _)
            ?? $"the register falls to {Quoting.Quote(row[_series.Column])}; correct it, "
            + "or set the option meter-readings to interval if it is no register";
        var mayBeFilled = IsMissing(index) && _series.Sheet.Options.FillGaps is null;
        return _table.Problem(
            row, _series.Column, mayBeFilled ? $"{fault}, or set the option fill-gaps to linear, previous or zero" : fault);
    }

    /// <summary>Whether a slot lacks its value because the number reads two ways, as all those after it will.</summary>
    public bool IsAmbiguous(int index) =>
        Slots[index].Kind == SlotKind.Reading
            && NumberText.Parse(Times.Rows[Slots[index].Row][_series.Column]) is { IsAmbiguous: true };

    private bool IsMissing(int index)
    {
        var row = Times.Rows[Slots[index].Row];
        return Slots[index].Kind == SlotKind.Gap
            || (Slots[index].Kind == SlotKind.Reading && (Words.IsNoReading(row[_series.Column]) || Read(row, out _, out _) is null));
    }

    private string? Read(Row row, out double value, out Unit? unit)
    {
        (value, unit) = (0, null);
        if (_series.Owns?.Invoke(row) == false)
        {
            return null;
        }

        var fault = _numbers.Read(row[_series.Column], out value, out var beside);
        unit = beside ?? Unit.Converted;
        if (beside is not null || Unit is not { IsConverted: true, Stated: { Column: { } column } stated } || row[column].IsEmpty
            || row[column].Text.SequenceEqual(stated.Unit.Text))
        {
            return fault;
        }

        unit = UnitSources.InCell(row[column]);
        var isAlike = (unit.Measure == Measure.Other) == (stated.Unit.Measure == Measure.Other);
        return fault ?? (isAlike
            ? null
            : $"its unit is {Quoting.Quote(row[column])}, but other rows are in {Quoting.Quote(stated.Unit.Text)}; keep to one");
    }

    private Register.Likelihood Judge(double[] readings, bool isBesideRegister)
    {
        var options = _series.Sheet.Options;
        var measure = Unit.Stated?.Unit.Measure;
        if (options.MeterReadings is { } given)
        {
            // The option speaks of energy, so it leaves a price or a temperature in the same file alone.
            var mayCount = measure == Measure.Energy
                || (measure is null && !UnitText.IsAboutMoney(_series.Heading) && !UnitText.IsAboutOther(_series.Heading));
            return given == MeterReadings.Register && mayCount && readings.Length > 1
                ? Register.Likelihood.Yes
                : Register.Likelihood.No;
        }

        if (_series.Column == Row.IntervalColumn || _series.Owns is not null || options.ProfileUnits == ProfileUnits.AsWritten)
        {
            return Register.Likelihood.No;
        }

        var span = Times.Line is { } line ? line.End - line.First : TimeSpan.Zero;
        var verdict =
            Register.Judge(Array.FindAll(readings, double.IsFinite), span, Unit.Stated?.Unit, _series.Names, isBesideRegister);
        return verdict == Register.Likelihood.Yes && Times.Line is null ? Register.Likelihood.Perhaps : verdict;
    }

    private (Slot[], double[]) Intervals(double[] readings, bool[] isEnergy)
    {
        // A column may stop before the others, if it lasts the run.
        var mayStop = _series.Sheet.Options.FillGaps is null or GapFill.Linear;
        var last = Array.FindLastIndex(
            Times.Slots, slot => slot.Kind != SlotKind.Gap && !(mayStop && Times.Rows[slot.Row][_series.Column].IsEmpty));
        var slots = last + 1 == Times.Slots.Length ? Times.Slots : Times.Slots[..(last + 1)];
        return (
            slots,
            Array.ConvertAll(
                slots,
                slot => slot.Kind != SlotKind.Reading ? double.NaN : readings[slot.Row] / (isEnergy[slot.Row] ? slot.Hours : 1)));
    }

    /// <summary>The power from each reading of a register to the next. Over missing readings that is known only as a mean.</summary>
    private (Slot[], double[]) Differences(double[] readings)
    {
        var line = Times.Line;
        long Taken(int row) =>
            line is null ? Times.Slots[row].From : (line.Times[row] + (line.MarksEnds ? line.Lengths[row] : TimeSpan.Zero)).UtcTicks;
        var bridges = _series.Sheet.Options.FillGaps is not null;
        var slots = new List<Slot>();
        var values = new List<double>();
        var from = Array.FindIndex(readings, double.IsFinite);
        for (var row = from + 1; from >= 0 && row < readings.Length; row++)
        {
            // A logger that failed to reach the meter may write a zero, after which the register goes on where it was.
            var isLapse = readings[row] < readings[from] && row + 1 < readings.Length && readings[row + 1] >= readings[from];
            if (!double.IsFinite(readings[row]) || isLapse || Taken(row) == Taken(from))
            {
                continue;
            }

            var slot = new Slot(Taken(from), Taken(row), from + 1);
            var rise = readings[row] - readings[from];
            var beginsAgain = rise < 0 && Register.IsReset(readings[from], readings[row]) && line?.Times[row].Hour < 2;

            // Subtracting large readings leaves noise in the last digits, which decimal arithmetic does not.
            var energy = beginsAgain ? readings[row]
                : rise < 0 ? double.NaN
                : (double)((decimal)readings[row] - (decimal)readings[from]);
            var isGap = row == from + 1 && line is { IsUneven: false } && line.IsBreak(row)
                && !(Taken(row) - Taken(from) < line.Lengths[from].Ticks);
            var isSound = bridges || (row == from + 1 && !isGap);
            Bridged += isSound && (isGap || row > from + 1) ? 1 : 0;
            slots.Add(isGap && !isSound ? slot with { Kind = SlotKind.Gap } : slot);
            values.Add(isSound ? energy / slot.Hours : double.NaN);
            from = row;
        }

        return ([.. slots], [.. values]);
    }
}
