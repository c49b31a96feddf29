using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Markets;

/// <summary>The limits that keep a plan within a machine's memory.</summary>
public static class PlanSize
{
    /// <summary>The longest horizon that a scenario's agents and grid allow, leaving its events aside.</summary>
    public static int LongestHorizon(Scenario scenario) => LongestHorizon(scenario.Agents.Sum(Weight), BusesAndLines(scenario));

    /// <summary>How many agents an agent counts as.</summary>
    internal static long Weight(Agent agent) => agent is RampedAgent ramped ? Math.Max(1, ramped.Curve.PieceCount) : 1;

    internal static long BusesAndLines(Scenario scenario) =>
        scenario.Lines is null ? 0 : Grids.Grid.BusNames(scenario).Count() + scenario.Lines.Length;

    /// <summary>Says why a market is too large to plan, or returns null.</summary>
    internal static string? Fault(int horizon, long agents, long busesAndLines)
    {
        var longest = LongestHorizon(agents, busesAndLines);
        if (horizon <= longest || horizon > Limits.Horizon)
        {
            return null;
        }

        var reason = agents * horizon > Limits.PlannedSetPoints
            ? $"agents × horizon is {agents * horizon:N0}, counting each piece of a curve as an agent, and the limit is {Limits.PlannedSetPoints:N0}"
            : $"(buses + lines) × horizon² is {busesAndLines * horizon * horizon:N0}, and the limit is {Limits.PlannedGrid:N0}";
        return $"it is too large to plan in memory: {reason}; lower horizon to {longest} or less, or make the market smaller";
    }

    private static int LongestHorizon(long agents, long busesAndLines)
    {
        var forAgents = Limits.PlannedSetPoints / Math.Max(1, agents);
        var forGrid = (long)Math.Sqrt(Limits.PlannedGrid / Math.Max(1, busesAndLines));
        return (int)Math.Clamp(Math.Min(forAgents, forGrid), 1, Limits.Horizon);
    }
}
