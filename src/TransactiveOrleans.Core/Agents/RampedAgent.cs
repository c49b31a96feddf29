using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;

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

    internal override Agent Resumed(AgentState state, int round, MarketSettings settings) =>
        this with { Initial = double.IsNaN(Last(state)) ? null : Last(state) };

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

    internal override Reading Explained(Reading reading, in PlannedStep step) =>
        (RampUp ?? RampDown) is null || step.IsBestAlone ? reading : reading with { Reason = Reason.RampingAhead };

    /// <summary>States the quantity in each round as its value nearest zero plus a variable for each piece of the curve.</summary>
    /// <param name="sign">1 where the quantity is supplied, −1 where it is drawn.</param>
    private protected void PlanQuantity(OwnProblem problem, AgentState state, int sign)
    {
        var ramps = new Interval(-(RampDown ?? double.PositiveInfinity), RampUp ?? double.PositiveInfinity);
        var reaches = new Interval[problem.Length];

        // A ramp that can bind has a row:  quantity − the quantity before − change = 0.
        var rows = new int?[problem.Length + 1];
        var before = double.IsNaN(Last(state)) ? Interval.Everything : Interval.Point(Last(state));
        for (var step = 0; step < problem.Length; step++)
        {
            var reach =
                reaches[step] = Allowed(problem.At(step)).Nearest(new Interval(before.Low + ramps.Low, before.High + ramps.High));
            var changes = new Interval(reach.Low - before.High, reach.High - before.Low);
            if (step > 0 && (changes.Low < ramps.Low || changes.High > ramps.High))
            {
                rows[step] = problem.AddRow(before.Clamp(0) - reach.Clamp(0));
                problem.Add(Variable.State(changes.Nearest(ramps), new RowTerms(rows[step]!.Value, -1)));
            }

            before = reach;
        }

        for (var step = 0; step < problem.Length; step++)
        {
            var terms = (rows[step], rows[step + 1]) switch
            {
                ({ } row, var next) => new RowTerms(row, 1, next is null ? 0 : -1),
                (null, { } next) => new RowTerms(next, -1),
                _ => default,
            };
            PlanPieces(problem, step, reaches[step], sign, terms);
        }
    }

    private void PlanPieces(OwnProblem problem, int step, Interval reach, int sign, RowTerms terms)
    {
        var origin = reach.Clamp(0);
        problem.FixedPower[step] += sign * origin;
        for (var i = 0; i < Curve.PieceCount; i++)
        {
            var piece = Curve.Piece(i, reach.Low, reach.High);
            var span = new Interval(piece.From, piece.To);
            if (span.Width > 0)
            {
                var (start, rise) = (span.Clamp(origin), (piece.SlopeTo - piece.SlopeFrom) / span.Width);
                var slope = rise == 0 ? piece.SlopeFrom : Curve.SlopeAt(start);
                problem.Add(
                    new Variable(span.From(start), step, sign) { Linear = sign * slope, Quadratic = sign * rise, Terms = terms });
            }
        }
    }

    private Interval Allowed(in Moment moment) => new(moment[Min], Math.Max(moment[Min], moment[Max]));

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
        var (min, max) = Allowed(moment);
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
