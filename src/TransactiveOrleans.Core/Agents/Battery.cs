// A stored unit-hour is worth v(E) = valueEmpty + (valueFull − valueEmpty)·E/capacity.
// Charging at power c for h hours stores η·c·h, and pays while price < η·v.
// Discharging at power d takes d·h/η, and pays while price > v/η. Both take v at the end of the round.
using TransactiveOrleans.Core.Clearing;
using Declared = TransactiveOrleans.Core.Agents.FieldsOf<TransactiveOrleans.Core.Agents.Battery>;

namespace TransactiveOrleans.Core.Agents;

/// <summary>Buys when power is cheaper than what it has stored is worth, and sells when it is dearer.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent.battery")]
public sealed record Battery(string Id) : Agent(Id)
{
    private const double UsualEfficiency = 0.95;

    public static AgentKind Declaration { get; } = new(
        "battery",
        "Charges when power is cheap and discharges when it is dear, judged by what its stored energy is worth.",
        id => new Battery(id),
        new Declared("capacity", "Capacity", Dimension.Energy, "The most energy that it holds.", least: 0)
            .Number(agent => agent.Capacity, (agent, value) => agent with { Capacity = value ?? 0 }),
        new Declared("stored", "Stored", Dimension.Energy, "The energy that it holds now. Where left out, a new battery is empty and a running one keeps its charge.", least: 0, isState: true)
            .Number(agent => agent.Stored, (agent, value) => agent with { Stored = value }),
        new Declared("maxCharge", "Most charge", Dimension.Power, "The most power that it draws.", least: 0)
            .Quantity(agent => agent.MaxCharge, (agent, value) => agent with { MaxCharge = value }),
        new Declared("maxDischarge", "Most discharge", Dimension.Power, "The most power that it supplies.", least: 0)
            .Quantity(agent => agent.MaxDischarge, (agent, value) => agent with { MaxDischarge = value }),
        new Declared("efficiency", "Efficiency", Dimension.Share, "The share of energy kept each way, above 0 and at most 1.")
            .Number(agent => agent.Efficiency, (agent, value) => agent with { Efficiency = value ?? UsualEfficiency }),
        new Declared("valueEmpty", "Value when empty", Dimension.Price, "What stored energy is worth when it is empty. It sells its last energy above this price.", least: 0)
            .Number(agent => agent.ValueEmpty, (agent, value) => agent with { ValueEmpty = value ?? 0 }),
        new Declared("valueFull", "Value when full", Dimension.Price, "What stored energy is worth when it is full. It fills up below this price.", least: 0)
            .Number(agent => agent.ValueFull, (agent, value) => agent with { ValueFull = value ?? 0 }));

    [Id(0)]
    public double Capacity { get; init; }

    [Id(1)]
    public double? Stored { get; init; }

    [Id(2)]
    public Quantity MaxCharge { get; init; }

    [Id(3)]
    public Quantity MaxDischarge { get; init; }

    [Id(4)]
    public double Efficiency { get; init; } = UsualEfficiency;

    [Id(5)]
    public double ValueEmpty { get; init; }

    [Id(6)]
    public double ValueFull { get; init; }

    public override AgentKind Kind => Declaration;

    internal override AgentState Opening => new(double.NaN, Stored ?? 0);

    internal override void MakeOffer(Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var stored = state.Level;
        var charge = Math.Clamp((Capacity - stored) / Efficiency / moment.Hours, 0, moment[MaxCharge]);
        var discharge = Math.Clamp(stored * Efficiency / moment.Hours, 0, moment[MaxDischarge]);
        var now = Worth(stored);
        offer.Begin(-charge);
        offer.Rise(0, Worth(After(stored, -charge, moment)) * Efficiency, now * Efficiency);
        offer.Rise(discharge, now / Efficiency, Worth(After(stored, discharge, moment)) / Efficiency);
    }

    internal override Reading Read(double power, OfferPosition position, in Moment moment, AgentState state)
    {
        var reason = position switch
        {
            OfferPosition.Margin => Reason.Margin,
            OfferPosition.Least => -power < moment[MaxCharge] ? Reason.Full : Reason.Minimum,
            OfferPosition.Most => power < moment[MaxDischarge] ? Reason.Empty : Reason.Maximum,
            _ => Reason.Idle,
        };
        var stored = reason switch
        {
            Reason.Full => Capacity,
            Reason.Empty => 0,
            _ => Math.Clamp(After(state.Level, power, moment), 0, Capacity),
        };
        return new Reading(power, 0, stored, reason);
    }

    internal override Agent Resumed(AgentState state, int round) => this with { Stored = state.Level };

    internal override Agent Succeeding(Agent running) => Stored is null ? (this with { Stored = ((Battery)running).Stored }).Fitted() : this;

    internal override Agent Fitted() => Stored > Capacity && Capacity > 0 ? this with { Stored = Capacity } : this;

    internal override void Check(AgentCheck check)
    {
        if (Capacity == 0)
        {
            check.Fail("capacity", "capacity is 0; give the energy that it holds when full");
        }
        else
        {
            check.InOrder("stored", Stored ?? 0, "capacity", Capacity);
        }

        check.InOrder("valueFull", ValueFull, "valueEmpty", ValueEmpty);
        if (Efficiency is <= 0 or > 1)
        {
            check.Fail("efficiency", $"efficiency is {Efficiency}; give a share above 0 and at most 1, such as 0.95");
            return;
        }

        check.Prices("valueEmpty", "the price at which it trades", (ValueFull * Efficiency, ValueEmpty / Efficiency));
    }

    private double Worth(double stored) => ValueEmpty + ((ValueFull - ValueEmpty) * stored / Capacity);

    private double After(double stored, double power, in Moment moment) =>
        stored - (power * moment.Hours * (power > 0 ? 1 / Efficiency : Efficiency));
}
