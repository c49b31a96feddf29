using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Host.Terminal.Figures;

namespace TransactiveOrleans.Host.Running;

/// <summary>
/// A short account of a run: its last round with the set points, its first plan, its full lines, and the run as a whole.
/// </summary>
internal sealed class Report(MarketSettings settings)
{
    private readonly string _unit = settings.Unit.Spelt();
    private readonly string _perHour = settings.MoneyPer("hour");
    private readonly int[] _roundsByStatus = new int[Enum.GetValues<RoundStatus>().Length];
    private readonly BindingLines _bindingLines = new(settings);
    private RoundResult _last = new(new RoundSummary(), []);
    private double _lowestPrice = double.PositiveInfinity;
    private double _highestPrice = double.NegativeInfinity;
    private long _sweeps;
    private long _messages;
    private double _milliseconds;
    private int _plans;
    private long _iterations;
    private int _mostIterations;
    private int _congestedRounds;

    public FirstPlan? FirstPlan { get; set; }

    public void Add(RoundResult round)
    {
        var summary = round.Summary;
        _last = round;
        _roundsByStatus[(int)summary.Status]++;
        _lowestPrice = Math.Min(_lowestPrice, summary.Grid?.LowestPrice ?? summary.Price);
        _highestPrice = Math.Max(_highestPrice, summary.Grid?.HighestPrice ?? summary.Price);
        _sweeps += summary.Sweeps;
        _messages += summary.Messages;
        _milliseconds += summary.Milliseconds;
        _plans += summary.PlannedIn == summary.Round ? 1 : 0;
        _iterations += summary.Iterations;
        _mostIterations = Math.Max(_mostIterations, summary.Iterations);
        if (summary.Grid is { BindingCount: > 0 } grid)
        {
            _congestedRounds++;
            _bindingLines.Add(grid);
        }
    }

    public IEnumerable<string> Lines(Settlement settlement, bool withAgents)
    {
        var round = _last.Summary;
        var isLong = settings.Rounds > 1;
        var time = round.Time is { } start ? $", {start:yyyy-MM-dd HH:mm zzz}" : "";
        return
        [
            $"{settings.Name}: {Count(round.AgentCount, "agent")}, {Rounds(settings)}, {settings.Method.Spelt()} by {settings.Consensus.Spelt()}",
            "",
            isLong ? $"Last round ({round.Round}{time})" : $"Round {round.Round}{time}",
            .. LastRound(round),
            .. withAgents && _last.Agents.Length > 0
                ? ["", .. SetPointTable.Lines(_last, isLong ? settlement : null, _unit)]
                : Array.Empty<string>(),
            .. Section("Looking ahead, in the first plan", FirstPlan?.Lines() ?? []),
            .. Section("Full lines", _bindingLines.Lines()),
            .. Section("Whole run", isLong ? WholeRun(settlement) : []),
        ];
    }

    /// <summary>Nothing if it has no rows.</summary>
    private static string[] Section(string heading, IEnumerable<string> rows) =>
        rows.ToArray() is [_, ..] all ? ["", heading, .. all] : [];

    private static string Row(string label, string text) => $"  {label,-9}{text}";

    private static string Work(long sweeps, long messages, double milliseconds) =>
        $"{Count(sweeps, "sweep")}, {Count(messages, "message")}, {Duration(TimeSpan.FromMilliseconds(milliseconds))}";

    private static string WherePriceHolds(RoundSummary round)
    {
        if (round.Grid is not { } grid)
        {
            return round.Islands > 1 ? $" in the largest of {round.Islands:N0} islands" : "";
        }

        var (lowest, highest) = (Number(grid.LowestPrice), Number(grid.HighestPrice));
        return lowest == highest ? " at every bus" : $" on average, from {lowest} to {highest} at the buses";
    }

    private IEnumerable<string> LastRound(RoundSummary round)
    {
        var bound = round.TreeDiameterBound < round.TreeDiameter ? $" (none is below {round.TreeDiameterBound})" : "";
        yield return Row(
            "Status",
            round.Status.Spelt()
                + Amounts(": ", _unit, ("of demand unserved", round.Shortage), ("of supply with no taker", round.Surplus)));
        yield return Row("Price", $"{Number(round.Price)} {settings.MoneyPer($"{_unit}h")}{WherePriceHolds(round)}");
        yield return Row("Power", $"generation {Number(round.Generation)} {_unit}, demand {Number(round.Demand)} {_unit}{Amounts(", ", _unit, ("curtailed", round.Curtailed))}");
        yield return Row(
            "Money", $"cost {Number(round.Cost)}, utility {Number(round.Utility)}, welfare {Number(round.Welfare)} {_perHour}");
        if (round.Grid is { } grid)
        {
            var full = $"{grid.BindingCount:N0} full; the lines earn {Number(grid.Congestion)} {_perHour}";
            yield return Row("Lines", grid.BindingCount == 0 ? "none is full" : full);
        }

        if (settings.Rounds == 1 && _plans > 0)
        {
            yield return Row("Plan", Count(_iterations, "iteration"));
        }

        yield return Row(
            "Network", $"tree diameter {round.TreeDiameter}{bound}; {Work(round.Sweeps, round.Messages, round.Milliseconds)}");
        if (round.Convergence is { } convergence)
        {
            var distance = convergence.Distance is { } away
                ? $"within {Number(away, digits: 2)} {_unit} of the optimum"
                : "these curves have no optimum to compare with";
            yield return Row(
                "Method",
                distance
                    + Amounts("; ", _unit, ("beyond a limit", convergence.LimitBreach), ("beyond a ramp", convergence.RampBreach)));
        }
    }

    private IEnumerable<string> WholeRun(Settlement settlement)
    {
        var totals = settlement.Totals;
        var energy = $"{_unit}h";
        var statuses = Enum.GetValues<RoundStatus>()
            .Where(status => _roundsByStatus[(int)status] > 0)
            .Select(status => $"{_roundsByStatus[(int)status]:N0} {status.Spelt()}");
        yield return Row(
            "Rounds",
            $"{string.Join(", ", statuses)}; price {Number(_lowestPrice)} to {Number(_highestPrice)} {settings.MoneyPer(energy)}");
        yield return Row("Energy", $"{Number(totals.Consumption)} {energy} consumed{Amounts(", ", energy, ("curtailed", totals.Curtailed), ("unserved", totals.Unserved))}");
        if (totals.Import > 0 || totals.Export > 0)
        {
            yield return Row("Grid", $"{Number(totals.Import)} {energy} imported, {Number(totals.Export)} {energy} exported, {totals.SelfSufficiency * 100:0} % self-sufficient");
        }

        if (settlement.Congestion is { } earned)
        {
            var full = $"at least one is full in {Count(_congestedRounds, "round")}; the lines earned {settings.WithCurrency(Number(earned))}";
            yield return Row("Lines", _congestedRounds == 0 ? "none was ever full" : full);
        }

        if (_plans > 0)
        {
            var horizon = settings.Horizon > 1 ? $" with {Horizon(settings)}" : "";
            var mean = (double)_iterations / _plans;
            yield return Row("Plans", $"{_plans:N0}{horizon}; {mean:0} iterations on average, {_mostIterations} at most");
        }

        yield return Row("Network", Work(_sweeps, _messages, _milliseconds));
    }

    /// <summary>Those amounts that are not zero, after a lead-in; nothing if all are.</summary>
    private static string Amounts(string lead, string unit, params (string What, double Amount)[] amounts)
    {
        var text = string.Join(
            ", ", amounts.Where(entry => entry.Amount != 0).Select(entry => $"{Number(entry.Amount)} {unit} {entry.What}"));
        return text.Length == 0 ? "" : lead + text;
    }
}
