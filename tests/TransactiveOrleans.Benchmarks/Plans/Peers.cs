namespace TransactiveOrleans.Benchmarks.Plans;

/// <param name="Values">Null where the solver failed or ran out of time.</param>
internal sealed record Solved(TimeSpan Time, double[]? Values);

/// <param name="Name">Null where no solver reached the accuracy within the limit, which is then the time.</param>
internal sealed record Peer(string? Name, TimeSpan Time);

/// <summary>Races the central solvers on one plan.</summary>
internal static class Peers
{
    /// <summary>A solve that takes less than this is repeated, and its best time counts.</summary>
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(3);

    /// <summary>The fastest that is as accurate as the market. Each is stopped once it can no longer win.</summary>
    public static Peer Fastest(PlanProgramme programme, TimeSpan limit)
    {
        var best = new Peer(null, limit);
        foreach (var (name, method) in HighsMethods(programme))
        {
            Enter(name, () => Highs.Solve(programme, method, best.Time));
        }

        // PDLP gets the loosest tolerance that is enough.
        for (var digits = 5; digits <= 10; digits++)
        {
            var tolerance = Math.Pow(10, -digits);
            if (Enter("PDLP", () => Pdlp.Solve(programme, tolerance, best.Time)) != Result.Inaccurate)
            {
                break;
            }
        }

        return best;

        Result Enter(string name, Func<Solved> solve)
        {
            var (time, values) = solve();
            var result = values is null ? Result.Stopped : programme.IsReachedBy(values) ? Result.Accurate : Result.Inaccurate;
            Timing.Announce($"  {name}: {result} after {time.TotalSeconds:F2} s");
            if (result == Result.Accurate)
            {
                var again = time < Brief ? solve() : null;
                time = again is { Values: not null } && again.Time < time ? again.Time : time;
                best = time < best.Time ? new Peer(name, time) : best;
            }

            return result;
        }
    }

    private static (string Name, string Method)[] HighsMethods(PlanProgramme programme) => programme.IsQuadratic
        ? [("HiGHS active set", "simplex")]
        : [("HiGHS simplex", "simplex"), ("HiGHS interior point", "ipm")];

    private enum Result
    {
        Accurate,
        Inaccurate,
        Stopped,
    }
}
