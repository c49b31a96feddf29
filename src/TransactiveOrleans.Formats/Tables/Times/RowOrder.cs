using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>Puts dated rows in the order of their instants, without those that add nothing.</summary>
internal static class RowOrder
{
    public static LocatedRows Tidy(LocatedRows located, TimeSource source, List<string> notices)
    {
        var (rows, times, _) = located;
        var place = source.Table.Sheet.Place;

        // The two passes of the hour that is repeated in autumn may be interleaved, which is no disorder.
        var back = Enumerable.Range(1, rows.Length - 1)
            .FirstOrDefault(i => times[i] < times[i - 1] && times[i].Offset == times[i - 1].Offset);
        if (back > 0)
        {
            notices.Add($"{place}: row {rows[back].Row.Number} is earlier than the one before it, so the rows are sorted by time.");
        }

        var order = Enumerable.Range(0, rows.Length).OrderBy(i => times[i]).ToArray();
        var step = Spacing.Usual(Spacing.Rises(Array.ConvertAll(order, i => times[i])));
        var kept = new List<int>(order.Length);
        var idle = new List<Row>();
        for (var k = 0; k < order.Length; k++)
        {
            var i = order[k];
            var before = kept.Count > 0 ? times[kept[^1]] : (DateTimeOffset?)null;
            var after = k + 1 < order.Length ? times[order[k + 1]] : (DateTimeOffset?)null;
            var isCopy = times[i] == before && step < TimeSpan.FromDays(1) && AreAlike(rows[i].Row, rows[kept[^1]].Row);
            var isSpare = times[i] == before || times[i] == after || (step is not null && after - before == step);
            if (isCopy || (isSpare && source.IsBlank(rows[i].Row)))
            {
                idle.Add(rows[i].Row);
            }
            else
            {
                kept.Add(i);
            }
        }

        if (idle.Count > 0)
        {
            var which = idle.Count == 1 ? $"row {idle[0].Number} is" : $"row {idle[0].Number} and {idle.Count - 1:N0} more are";
            notices.Add($"{place}: {which} left out, as a copy of another row or a spare row without readings.");
        }

        return kept.Count == 0
            ? located
            : located with { Rows = [.. kept.Select(i => rows[i])], Times = [.. kept.Select(i => times[i])] };
    }

    private static bool AreAlike(Row one, Row other) => one.Interval == other.Interval && one.Repeats(other);
}
