using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>What rounds cost and how near they come to the optimum, beside the same rounds of another market if one is given.</summary>
internal sealed class ConvergenceFigures
{
    // A logarithmic scale has no zero, and differences below this are rounding.
    private const double LeastDistance = 1e-12;

    public ConvergenceFigures(PlottedRounds plotted, PlottedRounds? rival)
    {
        Plotted = plotted;
        Rival = rival;
        var unit = plotted.Settings.PowerUnit();
        Sweeps = Compare("Sweeps a round", "sweeps", round => round.Sweeps).ToJson();
        Messages = Compare("Messages a round", "messages", round => round.Messages).ToJson();
        Time = Compare("Milliseconds a round", "ms", round => round.Milliseconds).ToJson();
        if (Both.Any(one => one.Rounds.Any(round => round.PlannedIn is not null)))
        {
            Iterations = Compare("Iterations of the plan made in each round", "iterations", round => round.Iterations).ToJson();
        }

        if (Both.Any(one => one.Rounds.Any(round => round.Convergence?.Distance is not null)))
        {
            var distance = Compare($"Distance from the optimum, in {unit}", unit, round =>
                round.Convergence?.Distance is { } far ? Math.Max(far, LeastDistance) : null);
            Distance = (distance with { Logarithmic = true, FromZero = false }).ToJson();
        }

        if (Both.Any(one => one.Settings.Method != Method.Exact))
        {
            Breaches = plotted.Plot($"Breaches of limits, ramps and balance, in {unit}", unit, [.. Both.SelectMany(ListBreaches)])
                .ToJson();
        }
    }

    public PlottedRounds Plotted { get; }

    public PlottedRounds? Rival { get; }

    public string Sweeps { get; }

    public string Messages { get; }

    public string Time { get; }

    /// <summary>Null where no round follows a plan.</summary>
    public string? Iterations { get; }

    public string? Distance { get; }

    public string? Breaches { get; }

    private PlottedRounds[] Both => Rival is null ? [Plotted] : [Plotted, Rival];

    private Figure Compare(string summary, string unit, Func<RoundSummary, double?> value) => Plotted.Plot(
        summary,
        unit,
        [
            .. Both.Select(one =>
                Line(one, $"{one.State.Name} ({one.Settings.Method.Spelt()})", one == Plotted ? "ink" : "accent", value)),
        ]);

    private IEnumerable<Series> ListBreaches(PlottedRounds one)
    {
        var prefix = Rival is null ? "" : $"{one.State.Name}: ";
        Series[] series =
        [
            Line(one, $"{prefix}beyond a limit".Capitalised(), "bad", round => round.Convergence?.LimitBreach),
            Line(one, $"{prefix}beyond a ramp".Capitalised(), "warn", round => round.Convergence?.RampBreach),
            Line(one, $"{prefix}out of balance".Capitalised(), "muted", round => round.Shortage + round.Surplus),
        ];
        return one.Settings.Method == Method.Exact ? [] : series.Select(line => line with { Dotted = one != Plotted });
    }

    private static Series Line(PlottedRounds one, string name, string colour, Func<RoundSummary, double?> value) =>
        one.Line(name, colour, value) with { X = [.. one.Rounds.Select(round => (double)round.Round)] };
}
