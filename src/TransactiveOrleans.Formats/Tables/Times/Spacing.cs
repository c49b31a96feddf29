namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>How long each row of a table lasts. A rise is the time from one row to the next.</summary>
/// <param name="Step">The usual length; null where there is only one row, or the rows are uneven.</param>
internal sealed record Spacing(TimeSpan[] Lengths, TimeSpan? Step, bool IsUneven = false)
{
    private const int MostStepChanges = 4;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>
    /// Finds the lengths: those that the rows state, or else the steps that they keep, or else the time until the next.
    /// </summary>
    /// <param name="stated">Each row's length on the clock, where it gives one.</param>
    /// <param name="marksEnds">Whether a row lasts from the time before, and not until the next.</param>
    public static Spacing Of(DateTimeOffset[] times, TimeSpan?[] stated, bool marksEnds, RowSpacing? given)
    {
        var rises = Rises(times);
        var usual = Usual(rises);
        if (usual is not { } step)
        {
            return new Spacing(Array.ConvertAll(stated, length => length ?? TimeSpan.Zero), stated[0], given == RowSpacing.Uneven);
        }

        var own = marksEnds ? stated[1..] : stated[..^1];
        var areStated = 2 * rises.Where((rise, i) => rise == own[i]).Count() >= rises.Length;
        var expected = areStated ? Array.ConvertAll(own, length => length ?? step) : Steps(rises, step);
        for (var i = 0; i < rises.Length; i++)
        {
            // Over a change of the clocks, a day or a stated range is as much longer or shorter as they were moved.
            var moved = times[i + 1].Offset - times[i].Offset;
            var spansChange = moved != TimeSpan.Zero && (areStated || step >= Day) && IsWholeDays(rises[i] + moved - expected[i]);
            expected[i] = spansChange && rises[i] > TimeSpan.Zero ? rises[i] : expected[i];
        }

        var mayHold = Array.TrueForAll(rises, rise => rise >= TimeSpan.Zero);
        if (mayHold && (given == RowSpacing.Uneven || (given is null && !areStated && AreUneven(rises, expected))))
        {
            return new Spacing(marksEnds ? [TimeSpan.Zero, .. rises] : [.. rises, TimeSpan.Zero], Step: null, IsUneven: true);
        }

        var (edge, beside) = marksEnds ? (stated[0], expected[0]) : (stated[^1], expected[^1]);
        var isOffByChange = edge is { } length && (IsWholeDays(length - beside - Hour) || IsWholeDays(length - beside + Hour));
        var outer = areStated && !isOffByChange ? edge ?? beside : beside;
        return new Spacing(marksEnds ? [outer, .. expected] : [.. expected, outer], Usual(expected));
    }

    public static TimeSpan[] Rises(DateTimeOffset[] times) => [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];

    /// <summary>The most common of some rises; of equally common ones, the least.</summary>
    public static TimeSpan? Usual(IEnumerable<TimeSpan> rises) => rises
        .Where(rise => rise > TimeSpan.Zero)
        .CountBy(rise => rise)
        .OrderByDescending(rise => rise.Value)
        .ThenBy(rise => rise.Key)
        .Select(rise => (TimeSpan?)rise.Key)
        .FirstOrDefault();

    /// <summary>How often the step between some times changes or is nil. The right clock for a file gives the least.</summary>
    public static int Roughness(DateTimeOffset[] times)
    {
        var rises = Rises([.. times.Order()]);
        return rises.Where((rise, i) => rise == TimeSpan.Zero || (i > 0 && rise != rises[i - 1])).Count();
    }

    /// <summary>Moves times that a logger or a rounded day count has put a few seconds off onto the whole minute.</summary>
    public static void Tidy(DateTime[] clocks)
    {
        var mean = (clocks.Max() - clocks.Min()) / Math.Max(1, clocks.Length - 1);
        var slack = Math.Min(5 * TimeSpan.TicksPerSecond, mean.Ticks / 50);
        if (Array.Exists(clocks, clock => (clock.Ticks + slack) % TimeSpan.TicksPerMinute > 2 * slack))
        {
            return;
        }

        for (var i = 0; i < clocks.Length; i++)
        {
            clocks[i] = new DateTime((clocks[i].Ticks + slack) / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute);
        }
    }

    private static bool IsWholeDays(TimeSpan span) => span.Ticks % Day.Ticks == 0;

    /// <summary>A few rises that are out of step are faults. Where many are, there is no step.</summary>
    private static bool AreUneven(TimeSpan[] rises, TimeSpan[] expected)
    {
        var exact = rises.Where((rise, i) => rise == expected[i]).Count();
        var stray = rises.Where((rise, i) => rise.Ticks % expected[i].Ticks != 0).Count();
        var repeats = rises.Count(rise => rise == TimeSpan.Zero);
        var manyStray = stray >= 2 && 10 * stray > rises.Length;
        var fewExact = (stray == 1 && exact == 1) || (rises.Length >= 4 && 3 * exact < rises.Length);
        return 4 * repeats < rises.Length && (manyStray || fewExact);
    }

    /// <summary>The step in force at each rise. It changes only to another that meters and markets use, and then for good.</summary>
    private static TimeSpan[] Steps(TimeSpan[] rises, TimeSpan usual)
    {
        var changes = new List<(int From, TimeSpan Step)>();
        for (var i = 0; i + 1 < rises.Length; i++)
        {
            var isKept = rises[i] == rises[i + 1] && rises[i].TotalMinutes is 1 or 5 or 10 or 15 or 20 or 30 or 60;
            if (isKept && (changes.Count == 0 || changes[^1].Step != rises[i]))
            {
                changes.Add((i, rises[i]));
            }
        }

        // A few longer rises in the middle of a file are missing rows.
        bool Lasts(int k) => k == 0 || k == changes.Count - 1 || (changes[k + 1].From - changes[k].From) * changes[k].Step >= Day;
        var lasting = changes.Where((_, k) => Lasts(k)).ToArray();
        lasting = [.. lasting.Where((change, k) => k == 0 || change.Step != lasting[k - 1].Step)];
        var steps = new TimeSpan[rises.Length];
        Array.Fill(steps, usual);
        for (var k = 0; k < lasting.Length && lasting.Length is > 1 and <= MostStepChanges; k++)
        {
            steps.AsSpan(k == 0 ? 0 : lasting[k].From).Fill(lasting[k].Step);
        }

        return steps;
    }
}
