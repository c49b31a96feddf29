using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables;

public enum DecimalMark
{
    Point,
    Comma,
}

public enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Which end of its interval a row's time stands for.</summary>
public enum TimeMarks
{
    Start,
    End,
}

/// <summary>What becomes of a profile whose heading names another unit than the market's.</summary>
public enum ProfileUnits
{
    Convert,
    AsWritten,
}

/// <summary>How a table of readings is laid out.</summary>
public enum TableLayout
{
    /// <summary>A row for each time, and a column for each profile.</summary>
    Columns,

    /// <summary>A row for each time and meter.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The usual name of this layout.")]
    Long,

    /// <summary>A row for each day, and a column for each interval.</summary>
    DayRows,
}

/// <summary>Whether rows keep a step, so that a longer rise is a gap, or each holds until the next.</summary>
public enum RowSpacing
{
    Even,
    Uneven,
}

/// <summary>Whether a meter's readings are those of each interval, or of a register that keeps counting.</summary>
public enum MeterReadings
{
    Interval,
    Register,
}

/// <summary>What is put where readings are missing.</summary>
public enum GapFill
{
    Linear,
    Previous,
    Zero,
}

/// <summary>How readings from another time are moved onto the market's dates. They move by whole days.</summary>
public enum DateShift
{
    /// <summary>To the same day and month.</summary>
    Year,

    /// <summary>To the nearest day of the year that is the same day of the week.</summary>
    Weekday,

    /// <summary>So that they begin on the market's first day.</summary>
    Start,
}

/// <summary>What a table can't say for itself. <see cref="TableOption.All"/> describes each; null leaves it to the file.</summary>
public sealed record TableOptions
{
    public static TableOptions None { get; } = new();

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? TimeZone { get; init; }

    public TimeMarks? TimeMarks { get; init; }

    public ProfileUnits? ProfileUnits { get; init; }

    public TableLayout? Layout { get; init; }

    public RowSpacing? Spacing { get; init; }

    public MeterReadings? MeterReadings { get; init; }

    /// <summary>The unit of the columns that state none, such as "W", or of named ones: "home=W, tariff=EUR/MWh".</summary>
    public string? ValueUnit { get; init; }

    public GapFill? FillGaps { get; init; }

    public DateShift? ShiftDates { get; init; }

    public string? Encoding { get; init; }

    public string? ProfileSheet { get; init; }

    public string? AgentSheet { get; init; }

    public string? LineSheet { get; init; }

    public string? BusSheet { get; init; }

    public double? BasePower { get; init; }

    public PowerUnit? Unit { get; init; }

    public double? MinutesPerRound { get; init; }

    /// <summary>When round 0 begins, in ISO 8601. Without an offset it is on the clock of the profiles.</summary>
    public string? Start { get; init; }

    public double? PriceCap { get; init; }

    public double? PriceFloor { get; init; }

    /// <summary>What was set for one file alone, as in <c>--time-zone prices.csv=UTC</c>.</summary>
    internal IReadOnlyList<(string File, TableOption Option, string Text)> ByFile { get; init; } = [];

    /// <summary>Whether <see cref="TimeZone"/> was given for this very file, and so counts for more than its headings.</summary>
    internal bool IsZoneOfFile { get; private init; }

    /// <summary>Refuses an option that is set for a file which is not among those read.</summary>
    internal void CheckFiles(IEnumerable<InputFile?> files)
    {
        string[] names = [.. files.OfType<InputFile>().Select(file => file.Name)];
        foreach (var (file, option, _) in ByFile.Where(entry => !names.Contains(entry.File, StringComparer.OrdinalIgnoreCase)))
        {
            var advice = names.Length == 0 ? "leave the option out" : $"name one of {Quoting.List(names)}";
            throw TableOption.Refusal(option.Name, $"it is set for {Quoting.Quote(file)}, but no such file is read; {advice}");
        }
    }

    /// <summary>The options of one file: these, and on top of them those that were set for it alone.</summary>
    internal TableOptions For(string fileName)
    {
        var own = ByFile.Where(entry => entry.File.Equals(fileName, StringComparison.OrdinalIgnoreCase)).ToArray();
        var common = this with { ByFile = [], IsZoneOfFile = IsZoneOfFile || own.Any(entry => entry.Option.Name == "time-zone") };
        return own.Aggregate(common, (options, entry) => entry.Option.Apply(options, entry.Text));
    }
}
