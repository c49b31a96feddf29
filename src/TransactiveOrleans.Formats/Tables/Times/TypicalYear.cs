namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>Dates that stand for any year: they have none, or each month is taken from another.</summary>
internal static class TypicalYear
{
    /// <summary>Whether the year jumps somewhere, and each time the day and month simply go on into the next month.</summary>
    public static bool IsMixed(DateOnly[] dates)
    {
        var jumps = dates.Zip(dates.Skip(1))
            .Where(pair => pair.First.Year != pair.Second.Year && Math.Abs(pair.Second.DayNumber - pair.First.DayNumber) > 31)
            .ToArray();

        // From 28 February to 1 March is two days in a leap year.
        static int DayOfYear(DateOnly date) => new DateOnly(WrittenDate.AnyYear, date.Month, date.Day).DayOfYear;
        static bool GoesOn(DateOnly from, DateOnly to) => DayOfYear(to) - DayOfYear(from) is 1 or 2 && to.Day == 1;
        var spansOneYear = !dates.Zip(dates.Skip(1)).Any(pair => DayOfYear(pair.Second) < DayOfYear(pair.First));
        return jumps.Length > 0 && spansOneYear && Array.TrueForAll(jumps, pair => GoesOn(pair.First, pair.Second));
    }

    /// <summary>Lays the dates in one year, near that of the first, which has a 29 February only if they do.</summary>
    public static DateOnly[] Lay(DateOnly[] dates)
    {
        // A year may run from July to June.
        var turns = new int[dates.Length];
        for (var i = 1; i < dates.Length; i++)
        {
            turns[i] = Math.Min(turns[i - 1] + (dates[i - 1].Month == 12 && dates[i].Month == 1 ? 1 : 0), 100);
        }

        var leapDay = Array.FindIndex(dates, date => date is { Month: 2, Day: 29 });
        bool Suits(int year) =>
            leapDay >= 0 ? DateTime.IsLeapYear(year + turns[leapDay]) : !DateTime.IsLeapYear(year) && !DateTime.IsLeapYear(year + 1);
        var first = Enumerable.Range(0, 9).Select(back => dates[0].Year - back).First(Suits);
        return [.. dates.Select((date, i) => date.AddYears(first + turns[i] - date.Year))];
    }
}
