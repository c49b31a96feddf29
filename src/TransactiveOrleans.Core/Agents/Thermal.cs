// inertia·dT/dt = loss·(outside − T) + cop·P. Solved over a round of h hours at constant power P:
//   T' = k·T + (1 − k)·outside + g·P,     k = exp(−h·loss/inertia),  g = cop·(1 − k)/loss.
// Warmth has no price of its own: it draws what keeps T' between low and high, and a plan picks the cheapest rounds for that.
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using Declared = TransactiveOrleans.Core.Agents.FieldsOf<TransactiveOrleans.Core.Agents.Thermal>;

namespace TransactiveOrleans.Core.Agents;

/// <summary>A heat pump, air conditioner, water heater or cold store that keeps a temperature inside a band.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent.thermal")]
public sealed record Thermal(string Id) : Agent(Id)
{
    /// <summary>A temperature within this many degrees of its band counts as inside.</summary>
    private const double Rounding = 1e-6;

    public static AgentKind Declaration { get; } = new(
        "thermal",
        "A heat pump, air conditioner, water heater or cold store. It keeps a temperature inside a band, at the least cost.",
        new Reports(Level.Temperature),
        id => new Thermal(id),
        new Declared("max", "Maximum", Dimension.Power, "The most electric power that it draws.", least: 0)
            .Quantity(agent => agent.Max, (agent, value) => agent with { Max = value }),
        new Declared("cop", "Coefficient of performance", Dimension.None, "The heat that it moves for each unit that it draws. A negative one cools.")
            .Quantity(agent => agent.Cop, (agent, value) => agent with { Cop = value }, whereLeftOut: 1),
        new Declared("loss", "Heat loss", Dimension.PowerPerDegree, "The heat that leaks for each degree between inside and outside.", least: 0)
            .Number(agent => agent.Loss, (agent, value) => agent with { Loss = value ?? 0 }),
        new Declared("inertia", "Inertia", Dimension.EnergyPerDegree, "The heat that raises the temperature by one degree.", least: 0)
            .Number(agent => agent.Inertia, (agent, value) => agent with { Inertia = value ?? 0 }),
        new Declared("outside", "Outside temperature", Dimension.Temperature, "The temperature that it drifts toward.")
            .Quantity(agent => agent.Outside, (agent, value) => agent with { Outside = value }),
        new Declared("low", "Lowest temperature", Dimension.Temperature, "The lowest temperature allowed at the end of a round.")
            .Quantity(agent => agent.Low, (agent, value) => agent with { Low = value }),
        new Declared("high", "Highest temperature", Dimension.Temperature, "The highest temperature allowed at the end of a round.")
            .Quantity(agent => agent.High, (agent, value) => agent with { High = value }),
        new Declared("temperature", "Temperature", Dimension.Temperature, "Its temperature now. Where left out, a new one starts at low and a running one keeps its own.", isState: true)
            .Number(agent => agent.Temperature, (agent, value) => agent with { Temperature = value }));

    [Id(0)]
    public Quantity Max { get; init; }

    [Id(1)]
    public Quantity Cop { get; init; } = 1;

    [Id(2)]
    public double Loss { get; init; }

    [Id(3)]
    public double Inertia { get; init; }

    [Id(4)]
    public Quantity Outside { get; init; }

    [Id(5)]
    public Quantity Low { get; init; }

    [Id(6)]
    public Quantity High { get; init; }

    [Id(7)]
    public double? Temperature { get; init; }

    public override AgentKind Kind => Declaration;

    internal override AgentState Opening => new(double.NaN, Temperature ?? double.NaN);

    internal override void MakeOffer(ref Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var draws = Draws(moment, state);
        offer.Begin(-draws.High);
        offer.Rise(-draws.Low, 0, 0);
    }

    internal override Reading Read(double power, OfferPosition position, in Moment moment, AgentState state)
    {
        var temperature = StepOf(moment).After(Before(moment, state), -power);
        var inBand = Band(moment).Clamp(temperature);
        if (Math.Abs(temperature - inBand) > Rounding)
        {
            return new Reading(power, 0, temperature, Reason.OutsideBand);
        }

        var reason = position switch
        {
            _ when power == 0 => Reason.Coasting,
            OfferPosition.Most or OfferPosition.Fixed => Reason.HoldingTemperature,
            OfferPosition.Least => Reason.Maximum,
            _ => Reason.Margin,
        };
        return new Reading(power, 0, inBand, reason);
    }

    // Each round has a row: its step of temperature. Temperatures count from low, in units of what unit power does in a round.
    internal override void Plan(OwnProblem problem, AgentState state)
    {
        Step[] steps = [.. Enumerable.Range(0, problem.Length).Select(step => StepOf(problem.At(step)))];
        var unit = steps.Max(step => Math.Abs(step.Gain));
        if (unit == 0)
        {
            return;
        }

        var origin = Before(problem.At(0), state);
        var reach = Interval.Point(origin);
        foreach (var (index, step) in steps.Index())
        {
            var low = problem.At(index)[Low];
            problem.AddRow((step.After(origin, 0) - low) / unit);
            origin = low;
        }

        foreach (var (index, step) in steps.Index())
        {
            var (band, pushes) = (Band(problem.At(index)), Interval.Between(0, step.Gain * step.Most));
            var drifted = new Interval(step.After(reach.Low, 0), step.After(reach.High, 0));
            reach = new Interval(drifted.Low + pushes.Low, drifted.High + pushes.High).Nearest(band);

            var useful = step.Gain == 0 ? 0 : (step.Gain > 0 ? reach.High - drifted.Low : reach.Low - drifted.High) / step.Gain;
            problem.Add(Variable.Draw(index, new Interval(0, Math.Clamp(useful, 0, step.Most))) with
            {
                Terms = new RowTerms(index, -step.Gain / unit),
            });
            problem.Add(Variable.State(reach.From(band.Low, unit), new RowTerms(index, 1, index + 1 < steps.Length ? -step.Kept : 0)));
        }
    }

    internal override Reading Explained(Reading reading, in PlannedStep step) => reading with
    {
        Reason = reading.Reason switch
        {
            Reason.OutsideBand => Reason.OutsideBand,
            _ when step.Direction == 0 => Reason.Coasting,
            _ when reading.Power > step.Offer.Most - step.Residue => Reason.HoldingTemperature,
            _ => step.Moment[Cop] > 0 ? Reason.HeatingAhead : Reason.CoolingAhead,
        },
    };

    internal override Agent Resumed(AgentState state, int round, MarketSettings settings) => this with { Temperature = state.Level };

    internal override Agent Succeeding(Agent running) => this with { Temperature = Temperature ?? ((Thermal)running).Temperature };

    internal override void Check(AgentCheck check)
    {
        if (Inertia < 1 / Markets.Limits.Magnitude)
        {
            check.Fail("inertia", $"inertia is {Inertia}; give the heat that raises its temperature by one degree");
        }

        if (check.Range(Cop) == (0, 0))
        {
            check.Fail(
                "cop",
                "cop is 0, so it neither heats nor cools; give 1 for a heating element, about 3 for a heat pump, or -3 to cool");
        }

        check.InOrder("low", Low, "high", High);
    }

    private double Before(in Moment moment, AgentState state) => double.IsNaN(state.Level) ? moment[Low] : state.Level;

    private Interval Band(in Moment moment) => new(moment[Low], Math.Max(moment[Low], moment[High]));

    /// <summary>The powers that end a round inside the band, or the one that comes nearest.</summary>
    private Interval Draws(in Moment moment, AgentState state)
    {
        var step = StepOf(moment);
        if (step.Gain == 0)
        {
            return Interval.Point(0);
        }

        var wanted = Band(moment).From(step.After(Before(moment, state), 0), step.Gain);
        return new Interval(0, step.Most).Nearest(Interval.Between(wanted.Low, wanted.High));
    }

    private Step StepOf(in Moment moment)
    {
        var decay = moment.Hours * Loss / Inertia;
        var kept = Math.Exp(-decay);

        // (1 − k)/decay loses its digits as the decay nears zero, where the start of its series is exact.
        var retained = decay < 1e-5 ? 1 - (decay / 2) + (decay * decay / 6) : (1 - kept) / decay;
        return new Step(kept, retained * decay * moment[Outside], retained * moment[Cop] * moment.Hours / Inertia, moment[Max]);
    }

    /// <summary>What one round does to the temperature, at a power of up to <paramref name="Most"/>.</summary>
    private readonly record struct Step(double Kept, double Drift, double Gain, double Most)
    {
        public double After(double temperature, double drawn) => (Kept * temperature) + Drift + (Gain * drawn);
    }
}
