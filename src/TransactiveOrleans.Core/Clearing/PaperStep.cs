// The paper's Algorithm 2, as printed:
//   (10)  z  = (P_G + P_D)/(N + M) − α_k · d     α_k = stepSize/(k + 1); d is the gradient of C, or of −U
//   (11)  z₁ = z, clipped to the agent's limits
//   (12)  a generator then takes z₁ − (P_G − P_D)/N
//   (13)  P(k + 1) is z₁ for a consumer, and (12) for a generator
// Nothing here keeps a generator inside its limits, anyone inside a ramp, or supply equal to demand.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>The paper's global parameters: P_G, P_D, N, M, and Σ P_g·c for c_Ω.</summary>
internal readonly record struct Globals(double Generation, double Demand, double Generators, double Consumers, double Spending)
{
    /// <summary>c_Ω, the power cost in the system.</summary>
    public double SystemCost => Demand == 0 ? 0 : Spending / Demand;

    // Counts that have been through the finite-time sum are still whole numbers, exactly.
    public static Globals From(double[] sums) => new(sums[0], sums[1], sums[2], sums[3], sums[4]);

    public double[] ToSums() => [Generation, Demand, Generators, Consumers, Spending];
}

internal static class PaperStep
{
    private const double UsualStepSize = 1;

    /// <summary>A breach under this share of the powers involved is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>An agent's own part of the global parameters: equations (7).</summary>
    public static Globals Share(RampedAgent agent, in Moment moment, AgentState state)
    {
        var power = Present(agent, moment, state);
        if (agent is Consumer consumer)
        {
            return new Globals(0, power + moment[consumer.BaseLoad], 0, 1, 0);
        }

        // The paper knows only its own curves; for any other, the power cost is the marginal cost.
        var powerCost = agent.Curve is PaperCost cost ? cost.PowerCost : agent.Curve.SlopeAt(power);
        return new Globals(power, 0, 1, 0, power * powerCost);
    }

    public static (Reading Reading, Deviation Breaches) Take(RampedAgent agent, in Moment moment, AgentState state, Globals globals)
    {
        var min = moment[agent.Min];
        var max = Math.Max(min, moment[agent.Max]);
        var scale = new PaperScale(max, globals.SystemCost);
        var slope = agent.Curve.SlopeAt(Present(agent, moment, state), scale);
        var stepSize = (moment.Settings.StepSize ?? UsualStepSize) / (moment.Round + 1);

        var mean = (globals.Generation + globals.Demand) / (globals.Generators + globals.Consumers);
        var stepped = mean - (stepSize * (agent is Generator ? slope : -slope));
        var clipped = Math.Clamp(stepped, min, max);
        var next = agent is Generator ? clipped - ((globals.Generation - globals.Demand) / globals.Generators) : clipped;

        var breaches = Breaches(agent, agent.Last(state), next, min, max);
        var reason = breaches.LimitBreach > 0 ? Reason.BeyondLimit : breaches.RampBreach > 0 ? Reason.BeyondRamp : Reason.GradientStep;
        var reading = agent is Consumer consumer
            ? new Reading(0 - next - moment[consumer.BaseLoad], agent.Curve.ValueAt(next, scale), next, reason)
            : agent.Read(next, OfferPosition.Margin, moment, state) with { Reason = reason };
        return (reading, breaches);
    }

    /// <summary>P(k): the last set point, or at first <c>initial</c> or else <c>min</c>.</summary>
    private static double Present(RampedAgent agent, in Moment moment, AgentState state) =>
        double.IsNaN(agent.Last(state)) ? moment[agent.Min] : agent.Last(state);

    private static Deviation Breaches(RampedAgent agent, double last, double next, double min, double max)
    {
        var beyondLimit = Math.Max(min - next, next - max);
        var ramp = (next > last ? agent.RampUp : agent.RampDown) ?? double.PositiveInfinity;
        var beyondRamp = double.IsNaN(last) ? 0 : Math.Abs(next - last) - ramp;
        var rounding = Rounding * Math.Abs(next);
        return new Deviation(0, beyondLimit > rounding ? beyondLimit : 0, beyondRamp > rounding ? beyondRamp : 0);
    }
}
