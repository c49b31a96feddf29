namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>What a row says of its time. Any part may be missing.</summary>
/// <param name="Time">Since midnight; a day or more in 24:00 and in hours counted from the beginning.</param>
internal readonly record struct Stamp(WrittenDate? Date = null, TimeSpan? Time = null, TimeSpan? Offset = null)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>The day on which times with no date are laid.</summary>
    public static readonly DateOnly AnyDay = new(2001, 1, 1);

    /// <summary>How long the row lasts on the clock, where it says so by a range, an end or a period's number.</summary>
    public TimeSpan? Length { get; init; }

    /// <summary>The name by which it gives its offset, such as CEST.</summary>
    public string? ZoneLabel { get; init; }

    public static Stamp Of(DateTime time, TimeSpan? offset = null) =>
        new(new WrittenDate(time.Year, time.Month, time.Day), time.TimeOfDay, offset);

    /// <summary>Joins the parts of two columns, such as a date and an hour.</summary>
    public Stamp With(Stamp other) => new(Date ?? other.Date, Time + other.Time ?? Time ?? other.Time, Offset ?? other.Offset)
    {
        Length = other.Length ?? Length,
        ZoneLabel = ZoneLabel ?? other.ZoneLabel,
    };

    /// <summary>With the length up to a time of day. An end such as 00:14 or 00:14:59 names the last minute or second.</summary>
    public Stamp Until(TimeSpan? end)
    {
        if (end - Time is not { } span)
        {
            return this;
        }

        var seconds = (((long)span.TotalSeconds % 86_400) + 86_400) % 86_400;
        var length = TimeSpan.FromSeconds(seconds % 60 == 59 ? seconds + 1 : seconds % 300 == 240 ? seconds + 60 : seconds);
        return this with { Length = length > TimeSpan.Zero && length < Day ? length : null };
    }

    /// <summary>The offset that makes this the same instant as a time in UTC; null if no zone has such a one.</summary>
    public TimeSpan? AheadOf(Stamp utc)
    {
        var own = this;
        return Date is null || utc.Date is not { } date
            ? null
            : date.Orders.Concat(Date.Value.Orders)
                .Select(order => own.Clock(order) - utc.Clock(order))
                .FirstOrDefault(offset => offset?.Duration() <= Zone.LargestOffset && offset.Value.TotalMinutes % 15 == 0);
    }

    /// <summary>The time on the clock; null where there is no such date.</summary>
    public DateTime? Clock(DateOrder order) =>
        (Date is { } date ? date.In(order) : AnyDay)?.ToDateTime(TimeOnly.MinValue) + (Time ?? TimeSpan.Zero);
}

/// <summary>The three numbers of a date, as written.</summary>
/// <param name="Separator">The mark between them where their order is open; null where they are year, month and day.</param>
internal readonly record struct WrittenDate(int First, int Second, int Third, char? Separator = null)
{
    /// <summary>Stands in where no year is written. It is a leap year, so that every day of the calendar is in it.</summary>
    public const int AnyYear = 2000;

    public bool LacksYear { get; init; }

    /// <summary>The orders in which such a date is written somewhere. Nobody puts the month first between dots.</summary>
    public DateOrder[] Orders => Separator switch
    {
        null => [DateOrder.YearFirst],
        '.' => [DateOrder.DayFirst],
        '-' when Third < 100 => [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst],
        _ => [DateOrder.DayFirst, DateOrder.MonthFirst],
    };

    public DateOnly? In(DateOrder order)
    {
        var (year, month, day) = (Separator is null ? DateOrder.YearFirst : order) switch
        {
            DateOrder.DayFirst => (Third, Second, First),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (First, Second, Third),
        };
        year += year >= 100 ? 0 : year < 70 ? 2000 : 1900;
        return year is >= 1000 and < 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }
}
