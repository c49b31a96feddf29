using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Core.Agents;

/// <summary>The paper's two kinds: one quantity (output, or flexible load) with limits, ramps and a curve.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent.ramped")]
public abstract record RampedAgent(string Id) : Agent(Id)
{
    [Id(0)]
    public Quantity Min { get; init; }

    [Id(1)]
    public Quantity Max { get; init; }

    [Id(2)]
    public double? RampUp { get; init; }

    [Id(3)]
    public double? RampDown { get; init; }

    [Id(4)]
    public double? Initial { get; init; }

    /// <summary>The cost or the utility.</summary>
    internal abstract Curve Curve { get; }

    internal override Agent Resumed(AgentState state, int round) => this with { Initial = double.IsNaN(Last(state)) ? null : Last(state) };

    internal override Agent Succeeding(Agent running) => this with { Initial = ((RampedAgent)running).Initial ?? Initial };

    /// <summary>The quantity in the last round, or NaN.</summary>
    internal abstract double Last(AgentState state);

    internal override void Check(AgentCheck check)
    {
        if (check.InOrder("min", Min, "max", Max))
        {
            check.Marginals(this is Generator ? "cost" : "utility", Curve, check.Range(Min).Least, check.Range(Max).Most);
        }
    }

    private protected static Field[] Declare(string quantity) =>
    [
        new FieldsOf<RampedAgent>("rampUp", "Ramp up", Dimension.PowerPerRound, $"The most that its {quantity} may rise from one round to the next. Unlimited where left out.", least: 0)
            .Number(agent => agent.RampUp, (agent, value) => agent with { RampUp = value }),
        new FieldsOf<RampedAgent>("rampDown", "Ramp down", Dimension.PowerPerRound, $"The most that its {quantity} may fall from one round to the next. Unlimited where left out.", least: 0)
            .Number(agent => agent.RampDown, (agent, value) => agent with { RampDown = value }),
        new FieldsOf<RampedAgent>("initial", "Initial", Dimension.Power, $"Its {quantity} before its first round. Where left out, the first round has no ramp limit.", isState: true)
            .Number(agent => agent.Initial, (agent, value) => agent with { Initial = value }),
    ];

    /// <summary>The range within both limits and ramps. Where the two don't meet, the limit wins.</summary>
    private protected (double Low, double High) Reach(in Moment moment, AgentState state, bool withRamps)
    {
        var min = moment[Min];
        var max = Math.Max(min, moment[Max]);
        var last = Last(state);
        if (!withRamps || double.IsNaN(last))
        {
            return (min, max);
        }

        var low = last - (RampDown ?? double.PositiveInfinity);
        var high = last + (RampUp ?? double.PositiveInfinity);
        return (Math.Clamp(low, min, max), Math.Clamp(high, min, max));
    }

    /// <summary>Names the limit or ramp at one end of the reach.</summary>
    private protected Reason Explain(OfferPosition position, OfferPosition atLow, in Moment moment, AgentState state)
    {
        if (position is OfferPosition.Margin or OfferPosition.Corner)
        {
            return position == OfferPosition.Margin ? Reason.Margin : Reason.Corner;
        }

        var (low, high) = Reach(moment, state, withRamps: true);
        var min = moment[Min];
        var max = moment[Max];
        return position switch
        {
            _ when min >= max => Reason.Fixed,
            OfferPosition.Fixed => low >= max ? Reason.Maximum : high <= min ? Reason.Minimum : Reason.Fixed,
            _ when position == atLow => low > min ? Reason.RampDown : Reason.Minimum,
            _ => high < max ? Reason.RampUp : Reason.Maximum,
        };
    }
}
