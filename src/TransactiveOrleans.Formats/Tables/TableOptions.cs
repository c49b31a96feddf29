using TransactiveOrleans.Core.Markets;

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

/// <summary>What a table can't say for itself. <see cref="TableOption.All"/> describes each; null leaves it to the file.</summary>
public sealed record TableOptions
{
    public static TableOptions None { get; } = new();

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? TimeZone { get; init; }

    public TimeMarks? TimeMarks { get; init; }

    public ProfileUnits? ProfileUnits { get; init; }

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
}
