namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>What was put in place of missing readings.</summary>
/// <param name="Slots">Those that were filled.</param>
/// <param name="Slopes">For those filled by a straight line, its rise in a tick. Their values are those at their middles.</param>
internal sealed record GapFilling(List<int> Slots, Dictionary<int, double> Slopes)
{
    /// <summary>
    /// Fills the values that are missing, in place. A line needs a reading on both sides, and "previous" one before.
    /// </summary>
    /// <param name="isMissing">Whether a slot without a value is a reading that was not taken, and not a fault to be mended.</param>
    public static GapFilling Apply(Slot[] slots, double[] values, GapFill? fill, Func<int, bool> isMissing)
    {
        var filling = new GapFilling([], []);
        for (var from = 0; fill is not null && from < values.Length; from++)
        {
            var until = from;
            while (until < values.Length && double.IsNaN(values[until]) && isMissing(until))
            {
                until++;
            }

            var before = from > 0 ? values[from - 1] : double.NaN;
            var after = until < values.Length ? values[until] : double.NaN;
            for (var i = from; i < until; i++)
            {
                values[i] = fill == GapFill.Zero ? 0 : before;
                if (fill == GapFill.Linear && double.IsFinite(before))
                {
                    // Ticks from the calendar's beginning are too many for a double, so they count from the reading before.
                    double Middle(int slot) =>
                        slots[slot].From - slots[from - 1].From + ((slots[slot].Until - slots[slot].From) / 2.0);
                    var slope = double.IsFinite(after) ? (after - before) / (Middle(until) - Middle(from - 1)) : double.NaN;
                    values[i] += slope * (Middle(i) - Middle(from - 1));
                    filling.Slopes[i] = slope;
                }

                filling.Slots.AddRange(double.IsNaN(values[i]) ? [] : [i]);
            }

            from = until;
        }

        return filling;
    }
}
