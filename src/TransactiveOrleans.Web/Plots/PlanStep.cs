using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Plots;

/// <summary>
/// Rounds <paramref name="From"/> to <paramref name="Until"/> − 1 of an agent's plan, which have one reason and one direction.
/// </summary>
/// <param name="Power">The mean over these rounds, as is <paramref name="Price"/>.</param>
/// <param name="LooksTo">The later round that the reason looks to.</param>
public sealed record PlanStep(int From, int Until, Reason Reason, double Power, double Price, int? LooksTo)
{
    /// <param name="planFrom">The plan's first round.</param>
    /// <param name="nextRound">Earlier rounds are left out.</param>
    internal static PlanStep[] Of(AgentPlan plan, int planFrom, int nextRound)
    {
        var steps = new List<PlanStep>();
        var first = Math.Max(0, nextRound - planFrom);
        for (var end = first + 1; end <= plan.Power.Length; end++)
        {
            if (end == plan.Power.Length || plan.Reason[end] != plan.Reason[first] || plan.Power[end] * plan.Power[first] < 0)
            {
                var power = plan.Power[first..end].Average();
                var price = plan.Price[first..end].Average();
                steps.Add(new PlanStep(
                    planFrom + first, planFrom + end, plan.Reason[first], power, price, planFrom + plan.LooksTo(end - 1)));
                first = end;
            }
        }

        return [.. steps];
    }
}
