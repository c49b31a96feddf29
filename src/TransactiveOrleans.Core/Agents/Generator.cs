using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Plans;
using Declared = TransactiveOrleans.Core.Agents.FieldsOf<TransactiveOrleans.Core.Agents.Generator>;

namespace TransactiveOrleans.Core.Agents;

/// <summary>Supplies up to where its marginal cost meets the price.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent.generator")]
public sealed record Generator(string Id) : RampedAgent(Id)
{
    public static AgentKind Declaration { get; } = new(
        "generator",
        "Supplies power at a cost. Solar and wind are generators whose max follows a profile.",
        new Reports(Level.CurtailedPower),
        id => new Generator(id),
        [
            new Declared("min", "Minimum", Dimension.Power, "Its least output. Negative where it can also draw, as a pump does.")
                .Quantity(agent => agent.Min, (agent, value) => agent with { Min = value }),
            new Declared("max", "Maximum", Dimension.Power, "Its greatest output. Where this follows a profile, what it leaves unused counts as curtailed.")
                .Quantity(agent => agent.Max, (agent, value) => agent with { Max = value }),
            new Declared("cost", "Cost", Dimension.MoneyPerHour, "What an output costs it. The slope must not fall as output rises.")
                .Curve(FieldType.Cost, agent => agent.Cost, (agent, value) => agent with { Cost = value }),
            .. Declare("output"),
        ]);

    [Id(0)]
    public Curve Cost { get; init; } = Curve.Zero;

    public override AgentKind Kind => Declaration;

    internal override AgentState Opening => new(Initial ?? double.NaN, 0);

    internal override Curve Curve => Cost;

    internal override void MakeOffer(ref Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var (low, high) = Reach(moment, state, withRamps);
        Cost.Supply(ref offer, low, high);
    }

    internal override Reading Read(double power, OfferPosition position, in Moment moment, AgentState state)
    {
        var max = moment[Max];
        var curtailed = Max.Profile is null ? 0 : Math.Max(0, max - Math.Max(0, power));
        return new Reading(
            power,
            Cost.ValueAt(power, new PaperScale(max, 0)),
            curtailed,
            Explain(position, atLow: OfferPosition.Least, moment, state));
    }

    internal override void Plan(OwnProblem problem, AgentState state) => PlanQuantity(problem, state, sign: 1);

    internal override double Last(AgentState state) => state.Power;
}
