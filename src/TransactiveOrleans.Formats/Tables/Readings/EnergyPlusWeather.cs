using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>A weather year in EPW has no header: after eight lines of details, each column is known by its position.</summary>
internal static class EnergyPlusWeather
{
    private const int DetailRows = 8;
    private const int HoursAheadOfUtc = 8;
    private const int RecordsAnHour = 2;
    private const int Hour = 3;
    private const int Minute = 4;

    /// <summary>The year is left out, so that the file is a typical year even if all its months are from one.</summary>
    private static readonly Dictionary<int, string> Columns = new()
    {
        [1] = "month",
        [2] = "day",
        [6] = "temperature (°C)",
        [13] = "GHI (W/m2)",
        [14] = "DNI (W/m2)",
        [15] = "DHI (W/m2)",
        [21] = "wind speed (m/s)",
    };

    /// <summary>The sheet as a table with headings; null if it is not of this kind.</summary>
    public static Table? Find(Sheet sheet)
    {
        if (sheet.Rows is not [var location, _, _, _, _, _, _, var periods, _, ..]
            || location[0].Text is not "LOCATION" || periods[0].Text is not "DATA PERIODS"
            || NumberText.Parse(location[HoursAheadOfUtc])?.Value is not (>= -14 and <= 14 and var hours))
        {
            return null;
        }

        var headings = new Dictionary<int, string>(Columns)
        {
            [Hour] = $"hour ending (UTC{(hours < 0 ? '-' : '+')}{TimeSpan.FromHours(hours):hh\\:mm})",
            [Minute] = periods[RecordsAnHour].Text is "1" ? "" : "minute",
        };
        var width = headings.Keys.Max() + 1;
        Cell[] header = [.. Enumerable.Range(0, width).Select(column => new Cell(headings.GetValueOrDefault(column, "")))];
        Row[] body = [.. sheet.Rows.Skip(DetailRows).Select(row => row with { Cells = [.. row.Cells.Take(width)] })];
        return new Table(sheet with { Rows = body }, periods with { Cells = header }, units: null, body);
    }
}
