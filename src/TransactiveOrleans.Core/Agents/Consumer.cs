using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Plans;
using Declared = TransactiveOrleans.Core.Agents.FieldsOf<TransactiveOrleans.Core.Agents.Consumer>;

namespace TransactiveOrleans.Core.Agents;

/// <summary>Draws its base load, and a flexible load up to where its marginal utility meets the price.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent.consumer")]
public sealed record Consumer(string Id) : RampedAgent(Id)
{
    public static AgentKind Declaration { get; } = new(
        "consumer",
        "Draws a base load whatever the price, and a flexible load on top while it is worth the price.",
        new Reports(Level.FlexibleLoad, Money.Utility),
        id => new Consumer(id),
        [
            new Declared("baseLoad", "Base load", Dimension.Power, "Drawn whatever the price. Negative where it feeds power in.")
                .Quantity(agent => agent.BaseLoad, (agent, value) => agent with { BaseLoad = value }),
            new Declared("min", "Minimum", Dimension.Power, "Its least flexible load, on top of the base load.")
                .Quantity(agent => agent.Min, (agent, value) => agent with { Min = value }),
            new Declared("max", "Maximum", Dimension.Power, "Its greatest flexible load, on top of the base load.")
                .Quantity(agent => agent.Max, (agent, value) => agent with { Max = value }),
            new Declared("utility", "Utility", Dimension.MoneyPerHour, "What a flexible load is worth to it. The slope must not rise as the load rises.")
                .Curve(FieldType.Utility, agent => agent.Utility, (agent, value) => agent with { Utility = value }),
            .. Declare("flexible load"),
        ]);

    [Id(0)]
    public Quantity BaseLoad { get; init; }

    [Id(1)]
    public Curve Utility { get; init; } = Curve.Zero;

    public override AgentKind Kind => Declaration;

    internal override AgentState Opening => new(double.NaN, Initial ?? double.NaN);

    internal override Curve Curve => Utility;

    internal override void MakeOffer(ref Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var (low, high) = Reach(moment, state, withRamps);
        Utility.Demand(ref offer, low, high, moment[BaseLoad]);
    }

    internal override Reading Read(double power, OfferPosition position, in Moment moment, AgentState state)
    {
        // Taking the base load off again rounds; at an end of the reach the flexible load is known exactly.
        var (low, high) = Reach(moment, state, withRamps: true);
        var flexible = position switch
        {
            OfferPosition.Least => high,
            OfferPosition.Most or OfferPosition.Fixed => low,
            _ => Math.Clamp(-power - moment[BaseLoad], low, high),
        };
        return new Reading(power, Utility.ValueAt(flexible), flexible, Explain(position, atLow: OfferPosition.Most, moment, state));
    }

    internal override void Plan(OwnProblem problem, AgentState state)
    {
        PlanQuantity(problem, state, sign: -1);
        for (var step = 0; step < problem.Length; step++)
        {
            problem.FixedPower[step] -= problem.At(step)[BaseLoad];
        }
    }

    internal override double Anchor(in Moment moment, AgentState state) => -state.Level - moment[BaseLoad];

    internal override double Last(AgentState state) => state.Level;
}
