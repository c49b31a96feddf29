using System.Globalization;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Workbooks;

/// <summary>Writes a workbook's date or time, which is a count of days, in ISO 8601.</summary>
internal static class TimeCell
{
    private const int SecondsPerDay = 86_400;

    /// <summary>
    /// A time with no date is stored as so many days from zero. No table of readings is dated within a year of that.
    /// </summary>
    private const int MostElapsedDays = 400;

    /// <param name="countsFrom1904">Whether the workbook counts days as the early Macintosh did.</param>
    public static Cell OfDays(double days, bool countsFrom1904 = false)
    {
        if (days is not (>= 0 and < 2_000_000))
        {
            return new Cell(days);
        }

        // A column of times that was filled by adding drifts by some milliseconds.
        var seconds = (long)Math.Round(days * SecondsPerDay);
        var dayZero = countsFrom1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30);
        return new Cell(days < MostElapsedDays
            ? FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}")
            : dayZero.AddSeconds(seconds).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture));
    }
}
