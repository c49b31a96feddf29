using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Host.Terminal;
using static TransactiveOrleans.Host.Running.TextTable;

namespace TransactiveOrleans.Host.Running;

/// <summary>The report's examples of looking ahead. They come from the first plan: a run's last round looks to nothing.</summary>
internal sealed class FirstPlan(MarketSettings settings, List<AgentPlan> agents)
{
    private const int AskedOfEachKind = 6;
    private const int ShownOfEachKind = 2;

    /// <summary>Fetches the plans of the first few agents of each kind that can shift its power in time.</summary>
    public static async Task<FirstPlan> Fetch(IRunningMarket market, Scenario scenario, CancellationToken cancellation)
    {
        var plans = new List<AgentPlan>();
        var kinds = scenario.Agents.Where(CanLookAhead).GroupBy(agent => agent.Kind);
        foreach (var agent in kinds.SelectMany(kind => kind.Take(AskedOfEachKind)))
        {
            if (await market.GetPlan(agent, cancellation) is { } plan)
            {
                plans.Add(plan);
            }
        }

        return new FirstPlan(scenario.Settings, plans);
    }

    /// <summary>For each of a few agents, the first round in which it acts for the sake of a later one. Empty if none does.</summary>
    public IEnumerable<string> Lines()
    {
        (AgentPlan Agent, int Round)[] rows =
        [
            .. agents.Select(agent => (Agent: agent, Round: FirstRoundAhead(agent)))
                .Where(row => row.Round >= 0)
                .GroupBy(row => row.Agent.Kind)
                .SelectMany(kind => kind.Take(ShownOfEachKind))
                .OrderBy(row => row.Round),
        ];
        return rows.Length == 0 ? [] : TextTable.Lines(
            Ids("Agent", rows.Select(row => row.Agent.Id)),
            Words("Kind", rows.Select(row => row.Agent.Kind)),
            Words("When", rows.Select(row => Figures.When(settings, row.Round, now: 0))),
            Numbers($"Power ({settings.Unit.Spelt()})", rows.Select(row => row.Agent.Power[row.Round])),
            Words("Why", rows.Select(row => Explain(row.Agent, row.Round))));
    }

    private static bool CanLookAhead(Agent agent) =>
        agent is Battery or Deferrable or Thermal or RampedAgent { RampUp: not null } or RampedAgent { RampDown: not null };

    private static int FirstRoundAhead(AgentPlan agent) => Array.FindIndex(agent.Reason, reason => reason
        is Reason.WaitingForCheaper or Reason.SavingCharge or Reason.ChargingAhead
        or Reason.HeatingAhead or Reason.CoolingAhead or Reason.RampingAhead);

    private string Explain(AgentPlan agent, int round) =>
        Why.Of(agent.Reason[round], agent.Kind, agent.LooksTo(round) is { } later ? Figures.When(settings, later, round) : null);
}
