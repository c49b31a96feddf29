using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

internal enum SlotKind : byte
{
    Reading,

    /// <summary>No row stands for this time. The slot's row is the one after the gap.</summary>
    Gap,

    /// <summary>Two rows stand for this time. The slot's row is the second.</summary>
    Clash,
}

/// <summary>
/// A stretch of time, in ticks, and the row that it comes from. The slots of a series follow each other without a break.
/// </summary>
internal readonly record struct Slot(long From, long Until, int Row, SlotKind Kind = SlotKind.Reading)
{
    public double Hours => (double)(Until - From) / TimeSpan.TicksPerHour;

    /// <summary>Rows without times, one a round.</summary>
    public static Slot[] OfRounds(int rows, long round) =>
        [.. Enumerable.Range(0, rows).Select(row => new Slot(row * round, (row + 1) * round, row))];

    /// <param name="round">The length of a row where nothing shows it.</param>
    public static Slot[] Of(Timeline line, long round)
    {
        var slots = new List<Slot>(line.Times.Length);
        for (var row = 0; row < line.Times.Length; row++)
        {
            var from = line.Times[row].UtcTicks;
            var until = from + (line.Lengths[row] > TimeSpan.Zero || line.IsUneven ? line.Lengths[row].Ticks : round);
            var reached = slots.Count > 0 ? slots[^1].Until : from;
            if (from > reached)
            {
                slots.Add(new Slot(reached, from, row, SlotKind.Gap));
            }
            else if (from < reached && slots[^1].Kind == SlotKind.Reading)
            {
                slots[^1] = slots[^1] with { Row = row, Kind = SlotKind.Clash };
            }

            if (until > Math.Max(from, reached))
            {
                slots.Add(new Slot(Math.Max(from, reached), until, row));
            }
        }

        return [.. slots];
    }
}
