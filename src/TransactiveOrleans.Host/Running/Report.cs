using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Host.Terminal.Figures;

namespace TransactiveOrleans.Host.Running;

/// <summary>One screen about a run: its last round, that round's set points, and the run as a whole.</summary>
internal sealed class Report(MarketSettings settings)
{
    private readonly string _unit = settings.Unit.Spelt();
    private readonly int[] _roundsByStatus = new int[Enum.GetValues<RoundStatus>().Length];
    private RoundResult _last = new(new RoundSummary(), []);
    private double _lowestPrice = double.PositiveInfinity;
    private double _highestPrice = double.NegativeInfinity;
    private long _sweeps;
    private long _messages;
    private double _milliseconds;

    public void Add(RoundResult round)
    {
        var summary = round.Summary;
        _last = round;
        _roundsByStatus[(int)summary.Status]++;
        _lowestPrice = Math.Min(_lowestPrice, summary.Price);
        _highestPrice = Math.Max(_highestPrice, summary.Price);
        _sweeps += summary.Sweeps;
        _messages += summary.Messages;
        _milliseconds += summary.Milliseconds;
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
            .. withAgents && _last.Agents.Length > 0 ? ["", .. SetPointTable.Lines(_last, isLong ? settlement : null, _unit)] : Array.Empty<string>(),
            .. isLong ? ["", "Whole run", .. WholeRun(settlement)] : Array.Empty<string>(),
        ];
    }

    private static string Row(string label, string text) => $"  {label,-9}{text}";

    private static string Work(long sweeps, long messages, double milliseconds) =>
        $"{Count(sweeps, "sweep")}, {Count(messages, "message")}, {Duration(TimeSpan.FromMilliseconds(milliseconds))}";

    private IEnumerable<string> LastRound(RoundSummary round)
    {
        var several = round.Islands > 1;
        var bound = round.TreeDiameterBound < round.TreeDiameter ? $" (none is below {round.TreeDiameterBound})" : "";
        yield return Row("Status", round.Status.Spelt() + Amounts(": ", _unit, ("of demand unserved", round.Shortage), ("of supply with no taker", round.Surplus)));
        yield return Row("Price", $"{Number(round.Price)} per {_unit}h{(several ? $" in the largest of {round.Islands:N0} islands" : "")}");
        yield return Row("Power", $"generation {Number(round.Generation)} {_unit}, demand {Number(round.Demand)} {_unit}{Amounts(", ", _unit, ("curtailed", round.Curtailed))}");
        yield return Row("Money", $"cost {Number(round.Cost)}, utility {Number(round.Utility)}, welfare {Number(round.Welfare)} per hour");
        yield return Row("Network", $"tree diameter {round.TreeDiameter}{bound}; {Work(round.Sweeps, round.Messages, round.Milliseconds)}");
        if (round.Convergence is { } convergence)
        {
            var distance = convergence.Distance is { } away ? $"within {Number(away, digits: 2)} {_unit} of the optimum" : "these curves have no optimum to compare with";
            yield return Row("Method", distance + Amounts("; ", _unit, ("beyond a limit", convergence.LimitBreach), ("beyond a ramp", convergence.RampBreach)));
        }
    }

    private IEnumerable<string> WholeRun(Settlement settlement)
    {
        var totals = settlement.Totals;
        var energy = $"{_unit}h";
        var statuses = Enum.GetValues<RoundStatus>().Where(status => _roundsByStatus[(int)status] > 0).Select(status => $"{_roundsByStatus[(int)status]:N0} {status.Spelt()}");
        yield return Row("Rounds", $"{string.Join(", ", statuses)}; price {Number(_lowestPrice)} to {Number(_highestPrice)} per {energy}");
        yield return Row("Energy", $"{Number(totals.Consumption)} {energy} consumed{Amounts(", ", energy, ("curtailed", totals.Curtailed), ("unserved", totals.Unserved))}");
        if (totals.Import > 0 || totals.Export > 0)
        {
            yield return Row("Grid", $"{Number(totals.Import)} {energy} imported, {Number(totals.Export)} {energy} exported, {totals.SelfSufficiency * 100:0} % self-sufficient");
        }

        yield return Row("Network", Work(_sweeps, _messages, _milliseconds));
    }

    /// <summary>Those amounts that are not zero, after a lead-in; nothing if all are.</summary>
    private static string Amounts(string lead, string unit, params (string What, double Amount)[] amounts)
    {
        var text = string.Join(", ", amounts.Where(entry => entry.Amount != 0).Select(entry => $"{Number(entry.Amount)} {unit} {entry.What}"));
        return text.Length == 0 ? "" : lead + text;
    }
}
