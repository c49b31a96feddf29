using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>A column that only numbers the rows of a table without times. It is no profile, but it does show a missing row.</summary>
internal static class RowCounter
{
    private static readonly string[] Keys = ["round", "step", "period", "interval", "index", "t"];

    public static bool IsHeading(Heading heading) => Keys.Contains(heading.Key) || TimeHeadings.IsTime(heading);

    /// <summary>
    /// Checks that it rises by one, or by a round's length in minutes or hours. It may begin again, as the periods of each day do.
    /// </summary>
    public static void Check(Table table, int column, MarketSettings settings)
    {
        var counts = Array.ConvertAll(table.Body, row => NumberText.Parse(row[column])?.Value ?? double.NaN);

        // A column with such a heading may hold labels, or a temperature.
        var isTime = TimeHeadings.IsTime(table.Headings[column]);
        if (counts.Length < 2 || !(counts[0] is 0 or 1 || (double.IsFinite(counts[0]) && isTime)))
        {
            return;
        }

        static bool Near(double one, double other) => Math.Abs(one - other) <= 0.01 * other;
        var rise = Array.Find([settings.MinutesPerRound, settings.HoursPerRound], length => Near(counts[1] - counts[0], length)) is > 0 and var found ? found : 1;
        for (var i = 1; i < counts.Length; i++)
        {
            var beginsAgain = counts[i] < counts[i - 1] && counts[i] <= 1;
            if (!beginsAgain && !Near(counts[i] - counts[i - 1], rise))
            {
                var advice = i == 1
                    ? "if these are times, head the column 'hour' or 'minute'"
                    : "fill the gap, or delete the duplicate";
                var row = table.Body[i];
                throw table.Refusal(row, column, $"{Quoting.Quote(row[column])} follows {Quoting.Quote(table.Body[i - 1][column])}, but each row must be the next round; {advice}");
            }
        }
    }
}
