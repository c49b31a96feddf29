// Over a round of h hours, charging at power c and discharging at power d take the stored energy E to
//   E' = E·(1 − leak)^h + η_in·c·h − d·h/η_out,     between minStored and capacity.
// A stored unit-hour is worth v(E) = valueEmpty + (valueFull − valueEmpty)·E/capacity.
// In one round it charges while price < η_in·v and discharges while price > wear + v/η_out, with v taken at the round's end.
// A plan values only what is left at its own end.
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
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
        new Reports(Level.StoredEnergy, Role: Role.Store),
        id => new Battery(id),
        new Declared("capacity", "Capacity", Dimension.Energy, "The most energy that it holds.", least: 0)
            .Number(agent => agent.Capacity, (agent, value) => agent with { Capacity = value ?? 0 }),
        new Declared("stored", "Stored", Dimension.Energy, "The energy that it holds now. Where left out, a new battery is empty and a running one keeps its charge.", least: 0, isState: true)
            .Number(agent => agent.Stored, (agent, value) => agent with { Stored = value }),
        new Declared("maxCharge", "Maximum charging power", Dimension.Power, "The most power that it draws.", least: 0)
            .Quantity(agent => agent.MaxCharge, (agent, value) => agent with { MaxCharge = value }),
        new Declared("maxDischarge", "Maximum discharging power", Dimension.Power, "The most power that it supplies.", least: 0)
            .Quantity(agent => agent.MaxDischarge, (agent, value) => agent with { MaxDischarge = value }),
        new Declared("efficiency", "Efficiency", Dimension.Share, "The share of energy kept in charging, and in discharging unless dischargeEfficiency is given. Above 0 and at most 1.")
            .Number(agent => agent.Efficiency, (agent, value) => agent with { Efficiency = value ?? UsualEfficiency }),
        new Declared("valueEmpty", "Value when empty", Dimension.Price, "What stored energy is worth when it is empty. It sells its last energy above this price. A plan applies this to what is left at its end.", least: 0)
            .Number(agent => agent.ValueEmpty, (agent, value) => agent with { ValueEmpty = value ?? 0 }),
        new Declared("valueFull", "Value when full", Dimension.Price, "What stored energy is worth when it is full. It fills up below this price.", least: 0)
            .Number(agent => agent.ValueFull, (agent, value) => agent with { ValueFull = value ?? 0 }),
        new Declared("wear", "Wear", Dimension.Price, "What each unit of energy that it discharges costs it.", least: 0)
            .Number(agent => agent.Wear, (agent, value) => agent with { Wear = value ?? 0 }),
        new Declared("minStored", "Reserve", Dimension.Energy, "The least energy that it keeps at the end of a round.", least: 0)
            .Quantity(agent => agent.MinStored, (agent, value) => agent with { MinStored = value }),
        new Declared("dischargeEfficiency", "Discharge efficiency", Dimension.Share, "The share of energy kept in discharging. The same as efficiency where left out.")
            .Number(agent => agent.DischargeEfficiency, (agent, value) => agent with { DischargeEfficiency = value }),
        new Declared("leak", "Leak", Dimension.Share, "The share of its energy that it loses in an hour, below 1.", least: 0)
            .Number(agent => agent.Leak, (agent, value) => agent with { Leak = value ?? 0 }));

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

    [Id(7)]
    public double Wear { get; init; }

    [Id(8)]
    public Quantity MinStored { get; init; }

    [Id(9)]
    public double? DischargeEfficiency { get; init; }

    [Id(10)]
    public double Leak { get; init; }

    public override AgentKind Kind => Declaration;

    internal override AgentState Opening => new(double.NaN, Stored ?? 0);

    private double EfficiencyOut => DischargeEfficiency ?? Efficiency;

    internal override void MakeOffer(ref Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var stored = state.Level * Kept(moment);
        var spare = stored - moment[MinStored];
        var charge = Math.Clamp((Capacity - stored) / Efficiency / moment.Hours, 0, moment[MaxCharge]);
        var discharge = Math.Clamp(spare * EfficiencyOut / moment.Hours, 0, moment[MaxDischarge]);
        var toReserve = spare < 0 ? Math.Max(spare / Efficiency / moment.Hours, -charge) : 0;

        offer.Begin(-charge);
        offer.Rise(toReserve, Worth(After(stored, -charge, moment)) * Efficiency, Worth(After(stored, toReserve, moment)) * Efficiency);
        if (discharge > 0)
        {
            var last = Worth(After(stored, discharge, moment));
            offer.Rise(discharge, Wear + (Worth(stored) / EfficiencyOut), Wear + (last / EfficiencyOut));
        }
    }

    internal override Reading Read(double power, OfferPosition position, in Moment moment, AgentState state)
    {
        var before = state.Level * Kept(moment);
        var reserve = moment[MinStored];
        var reason = position switch
        {
            OfferPosition.Margin => Reason.Margin,
            OfferPosition.Least => -power < moment[MaxCharge] ? Reason.Full : Reason.Minimum,
            OfferPosition.Most or OfferPosition.Fixed when before < reserve => Reason.Reserve,
            OfferPosition.Most when power >= moment[MaxDischarge] => Reason.Maximum,
            OfferPosition.Most => reserve > 0 ? Reason.Reserve : Reason.Empty,
            _ => Reason.Idle,
        };
        var stored = reason switch
        {
            Reason.Full => Capacity,
            Reason.Empty => 0,
            Reason.Reserve when before >= reserve => reserve,
            _ => Math.Clamp(After(before, power, moment), 0, Capacity),
        };
        return new Reading(power, Wear * Math.Max(0, power), stored, reason);
    }

    // Each round has a row:  E − kept·(E before) − η_in·c + d/η_out = 0.
    internal override void Plan(OwnProblem problem, AgentState state)
    {
        var (hours, kept) = (problem.At(0).Hours, Kept(problem.At(0)));
        var reach = Interval.Point(state.Level / hours);
        for (var step = 0; step < problem.Length; step++)
        {
            problem.AddRow(step == 0 ? kept * reach.Low : 0);
        }

        for (var step = 0; step < problem.Length; step++)
        {
            var moment = problem.At(step);
            var (charge, discharge) = (moment[MaxCharge], moment[MaxDischarge]);
            var unbounded = new Interval((kept * reach.Low) - (discharge / EfficiencyOut), (kept * reach.High) + (charge * Efficiency));
            var next = unbounded.Nearest(new Interval(moment[MinStored] / hours, Capacity / hours));

            // Neither direction needs more than takes the store from one end of its reach to the other.
            charge = Math.Clamp((next.High - (kept * reach.Low)) / Efficiency, 0, charge);
            discharge = Math.Clamp(((kept * reach.High) - next.Low) * EfficiencyOut, 0, discharge);
            problem.AddExclusive(
                Variable.Draw(step, new Interval(0, charge)) with { Terms = new RowTerms(step, -Efficiency) },
                Variable.Supply(step, new Interval(0, discharge)) with
                {
                    Terms = new RowTerms(step, 1 / EfficiencyOut),
                    Linear = Wear,
                });

            reach = next;
            problem.Add(step + 1 < problem.Length
                ? Variable.State(reach, new RowTerms(step, 1, -kept))
                : Variable.State(reach, new RowTerms(step, 1)) with
                {
                    Linear = -ValueEmpty,
                    Quadratic = (ValueEmpty - ValueFull) * hours / Capacity,
                });
        }
    }

    internal override Reading Explained(Reading reading, in PlannedStep step) => reading with
    {
        Reason = (step.Direction, reading.Reason) switch
        {
            (not 0, Reason.Reserve or Reason.Empty) => reading.Reason,
            (1, _) => Reason.DearestRounds,
            (-1, _) => step.SuppliesLater ? Reason.ChargingAhead : reading.Reason,
            _ when step.NextDirection > 0 => Reason.SavingCharge,
            _ when step.NextDirection < 0 && step.CouldDraw => Reason.WaitingForCheaper,
            (_, Reason.Margin) => Reason.Idle,
            _ => reading.Reason,
        },
    };

    internal override double WorthOf(double level) => level * Worth(level / 2);

    internal override Agent Resumed(AgentState state, int round, MarketSettings settings) => this with { Stored = state.Level };

    internal override Agent Succeeding(Agent running) =>
        Stored is null ? (this with { Stored = ((Battery)running).Stored }).Fitted() : this;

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
            check.InOrder("minStored", MinStored, "capacity", Capacity);
        }

        check.InOrder("valueFull", ValueFull, "valueEmpty", ValueEmpty);
        if (Leak >= 1)
        {
            check.Fail("leak", $"leak is {Leak}; give the share that is lost in an hour, below 1, such as 0.001");
        }

        if (IsShare(check, "efficiency", Efficiency) & IsShare(check, "dischargeEfficiency", DischargeEfficiency ?? 1))
        {
            var dearest = Wear + (ValueEmpty / EfficiencyOut);
            check.Prices(Wear > ValueEmpty ? "wear" : "valueEmpty", "the price at which it trades", (ValueFull * Efficiency, dearest));
        }
    }

    private static bool IsShare(AgentCheck check, string field, double efficiency)
    {
        if (efficiency is <= 0 or > 1)
        {
            check.Fail(field, $"{field} is {efficiency}; give a share above 0 and at most 1, such as 0.95");
        }

        return efficiency is > 0 and <= 1;
    }

    /// <summary>The share of its energy that outlasts a round's leak.</summary>
    private double Kept(in Moment moment) => Leak == 0 ? 1 : Math.Pow(1 - Leak, moment.Hours);

    private double Worth(double stored) => ValueEmpty + ((ValueFull - ValueEmpty) * stored / Capacity);

    private double After(double stored, double power, in Moment moment) =>
        stored - (power * moment.Hours * (power > 0 ? 1 / EfficiencyOut : Efficiency));
}
