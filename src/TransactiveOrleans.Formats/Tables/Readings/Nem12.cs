using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>
/// Australia's meter data has no header: a record 200 names a meter's channel, and each record 300 under it is one day.
/// </summary>
internal static class Nem12
{
    private const int Meter = 1;
    private const int Suffix = 4;
    private const int UnitOfMeasure = 7;
    private const int IntervalLength = 8;

    /// <summary>The sheet as a table with a row for each day; null if it is not of this kind.</summary>
    public static Table? Find(Sheet sheet)
    {
        var start = Array.FindIndex(sheet.Rows, 0, Math.Min(2, sheet.Rows.Length), row => IsRecord(row, "200"));
        if (start < 0 || start + 1 == sheet.Rows.Length || !IsRecord(sheet.Rows[start + 1], "300")
            || NumberText.Parse(sheet.Rows[start][IntervalLength])?.Value is not ((5 or 15 or 30) and var minutes))
        {
            return null;
        }

        // The channel's details follow the readings, so that each reading keeps its column for messages.
        var count = (int)(24 * 60 / minutes);
        var channel = sheet.Rows[start];
        var days = new List<Row>();
        foreach (var row in sheet.Rows)
        {
            channel = IsRecord(row, "200") ? row : channel;
            if (NumberText.Parse(channel[IntervalLength])?.Value != minutes)
            {
                throw TableFile.Refusal(
                    $"{sheet.Place}, row {row.Number}",
                    $"its intervals are not of {minutes} minutes as before; give it a file of its own");
            }

            if (IsRecord(row, "300"))
            {
                var readings = Enumerable.Range(1, count + 1).Select(column => row[column]);
                days.Add(new Row(row.Number, [default, .. readings, channel[Meter], channel[Suffix], channel[UnitOfMeasure]]));
            }
        }

        string[] headings =
            ["", "date (AEST)", .. Enumerable.Range(1, count).Select(interval => $"interval {interval}"), "NMI", "channel", "unit"];
        var header = new Row(sheet.Rows[start].Number, [.. headings.Select(text => new Cell(text))]);
        return new Table(sheet with { Rows = [.. days] }, header, units: null, [.. days]);
    }

    private static bool IsRecord(Row row, string number) => row[0].ToString() == number;
}
