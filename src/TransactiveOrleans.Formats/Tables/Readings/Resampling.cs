// Row i holds its value v(i) for one step. A round gets the mean over its own interval,
//   Σ v(i)·overlap(i) / length,
// so the energy between any two round boundaries is that of the readings, whichever is finer.
namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Lays rounds over evenly spaced rows. Lengths are in ticks.</summary>
/// <param name="Step">The length of a row.</param>
/// <param name="Round">The length of a round.</param>
/// <param name="Skip">From the beginning of the first row to that of round 0.</param>
/// <param name="Wraps">Whether the rows are typical days, so that those skipped come again at the end.</param>
internal sealed record Resampling(long Step, long Round, long Skip = 0, bool Wraps = false)
{
    /// <summary>How many whole rounds some rows cover.</summary>
    public long Rounds(int rows) => (long)(Int128.Max(0, ((Int128)rows * Step) - (Wraps ? 0 : Skip)) / Round);

    public double[] Apply(double[] rows)
    {
        var rounds = new double[Rounds(rows.Length)];
        var row = Skip / Step;
        var used = Skip % Step;
        for (var round = 0; round < rounds.Length; round++)
        {
            // Summing differences from the first value leaves a steady reading exactly as it was.
            var first = rows[row % rows.Length];
            var difference = 0.0;
            for (var left = Round; left > 0;)
            {
                var overlap = Math.Min(left, Step - used);
                difference += (rows[row % rows.Length] - first) * overlap;
                left -= overlap;
                used += overlap;
                row += used / Step;
                used %= Step;
            }

            rounds[round] = first + (difference / Round);
        }

        return rounds;
    }
}
