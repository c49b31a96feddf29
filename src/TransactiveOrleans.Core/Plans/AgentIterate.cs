// With its own rows eliminated, an agent's step is a straight line in its bus's price step:  Δp = a + H·Δλ.
// It sends a and H up the tree, is sent Δλ, and works out the rest by itself.
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Plans;

/// <summary>One agent's point in the interior-point iteration, and its answers to that iteration's sweeps.</summary>
internal sealed class AgentIterate
{
    /// <summary>See <see cref="BoxedVariables"/>. It is too weak to slow any move that a price calls for.</summary>
    private const double Damping = 1e-9;

    /// <summary>
    /// A change of one power moves the states of all later rounds, so at full weight their bounds together would overrule its
    /// own.
    /// </summary>
    private const double StateWeight = 0.25;

    private readonly int _bus;
    private readonly int _length;
    private readonly Run[] _powers;
    private readonly OwnRows? _rows;

    /// <summary>
    /// What its rows' errors are a share of. An agent with next to no room would otherwise be judged by its rounding.
    /// </summary>
    private readonly double _rowScale;

    /// <param name="variables">In the order of <see cref="Run.Sort"/>.</param>
    public AgentIterate(int bus, int length, Variable[] variables, double[] rightSides, PlanScale scale)
    {
        var runs = Run.Of(variables);
        _bus = bus;
        _length = length;
        _powers = Array.FindAll(runs, run => run.Sign != 0);
        _rows = rightSides.Length == 0 ? null : new OwnRows(runs, rightSides);
        Variables = new BoxedVariables(Boxes(variables, [.. rightSides], scale), scale, Damping);
        Size = Enumerable.Range(0, Variables.Count).Select(Variables.SizeOf).DefaultIfEmpty(scale.Power).Max();
        _rowScale = Math.Max(Size, 1e-3 * scale.Volume);
    }

    public BoxedVariables Variables { get; }

    /// <summary>That of its largest variable.</summary>
    public double Size { get; }

    public AgentIterate Advance(StepLength length, bool keepsPresent)
    {
        if (keepsPresent)
        {
            Variables.Keep();
        }

        Variables.Advance(length);
        _rows?.Advance(length.Dual);
        return this;
    }

    /// <summary>Answers with three series: its power, the predictor's a, and the part of H's diagonal that needs no rows.</summary>
    public PlanSums Linearise(double[] prices)
    {
        var own = OfBus(prices);
        var worth = Variables.Moves;
        Array.Clear(worth);
        foreach (ref readonly var run in _powers.AsSpan())
        {
            Vectors.Scale(run.In(worth), own[run.Step..], run.Sign);
        }

        _rows?.AddWorth(worth);
        var residuals = Variables.Linearise() with { RowError = (_rows?.Linearise(Variables) ?? 0) / _rowScale };

        var series = new double[3 * _length];
        AddPower(Variables.Values, series);
        Move(priceSteps: null);
        AddPower(Variables.Moves, series.AsSpan(_length));
        foreach (ref readonly var run in _powers.AsSpan())
        {
            Vectors.Add(series.AsSpan((2 * _length) + run.Step, run.Count), run.In(Variables.Spreads));
        }

        double traded = 0, turnover = 0;
        for (var step = 0; step < _length; step++)
        {
            traded += Math.Abs(series[step]);
            turnover += Math.Abs(series[step] * own[step]);
        }

        return new PlanSums
        {
            Buses = [new BusSums(_bus, series, Coupling())],
            Residuals = residuals with { Traded = traded, Turnover = turnover },
        };
    }

    public PlanSums Predict(double[] priceSteps)
    {
        Move(priceSteps);
        var limits = Variables.Measure();
        Variables.AimPastPredictor();

        var series = new double[2 * _length];
        Move(priceSteps: null);
        AddPower(Variables.Moves, series);
        Variables.MoveTowardCentre();
        _rows?.Enforce(Variables, isAddition: true);
        AddPower(Variables.Moves, series.AsSpan(_length));
        return new PlanSums { Buses = [new BusSums(_bus, series)], Limits = limits };
    }

    public PlanSums Recentre(StepLength trial, double aim)
    {
        Variables.Recentre(trial, aim);
        Move(priceSteps: null);
        return new PlanSums { Buses = [Change()] };
    }

    public PlanSums Correct(double[] priceSteps, double aim, bool undoesRecentre)
    {
        if (undoesRecentre)
        {
            Variables.UndoRecentre();
        }

        Variables.Centre(aim);
        Move(priceSteps);

        // A second pass takes out what rounding left in the rows.
        _rows?.Enforce(Variables);
        return Step();
    }

    public PlanSums Refine(double[] priceSteps)
    {
        Follow(priceSteps);
        _rows?.Enforce(Variables);
        return Step();
    }

    /// <summary>Adds B·values to a series.</summary>
    public void AddPower(double[] values, Span<double> series)
    {
        foreach (ref readonly var run in _powers.AsSpan())
        {
            Vectors.Add(series.Slice(run.Step, run.Count), run.In(values), run.Sign);
        }
    }

    /// <summary>Powers start near zero, and each state near where that would leave it.</summary>
    private static Box[] Boxes(Variable[] variables, double[] rightSides, PlanScale scale) => Array.ConvertAll(variables, variable =>
    {
        var box = Box.Of(variable.Range, scale, variable.Linear, variable.Quadratic);
        if (variable.Sign != 0)
        {
            return box;
        }

        var guess = variable.Range.Clamp(rightSides[variable.Terms.Row] / variable.Terms.InRow);
        variable.Terms.Subtract(guess, rightSides);
        return box with { Guess = guess, Weight = StateWeight * box.Weight };
    });

    private ReadOnlySpan<double> OfBus(double[] byBus) => byBus.AsSpan(_bus * _length, _length);

    /// <summary>Works out its whole step for some price steps, or for none.</summary>
    private void Move(double[]? priceSteps)
    {
        Variables.MoveAtPresentPrices();
        if (priceSteps is not null)
        {
            Follow(priceSteps);
        }

        _rows?.BeginStep();
        _rows?.Enforce(Variables);
    }

    private void Follow(double[] priceSteps)
    {
        var own = OfBus(priceSteps);
        foreach (ref readonly var run in _powers.AsSpan())
        {
            Vectors.AddProduct(run.In(Variables.Moves), run.In(Variables.Spreads), own[run.Step..], run.Sign);
        }
    }

    private PlanSums Step() => new() { Buses = [Change()], Limits = Variables.Measure() };

    private BusSums Change()
    {
        var change = new double[_length];
        AddPower(Variables.Moves, change);
        return new BusSums(_bus, change);
    }

    private double[]? Coupling()
    {
        if (_rows is null)
        {
            return null;
        }

        var triangle = SpareArrays.Take(_length * (_length + 1) / 2);
        _rows.WriteCoupling(Variables.Spreads, _length, triangle);
        return triangle;
    }
}
