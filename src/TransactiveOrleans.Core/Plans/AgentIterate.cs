// With its own rows eliminated, an agent's step is a straight line in its bus's price step:  Δp = a + H·Δλ.
// It sends a and H up the tree, is sent Δλ, and works out the rest by itself.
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
    private readonly (int Step, int Sign)[] _places;
    private readonly RowTerms[] _terms;
    private readonly OwnRows? _rows;

    /// <summary>
    /// What its rows' errors are a share of. An agent with next to no room would otherwise be judged by its rounding.
    /// </summary>
    private readonly double _rowScale;

    public AgentIterate(int bus, int length, IReadOnlyList<Variable> variables, double[] rightSides, PlanScale scale)
    {
        _bus = bus;
        _length = length;
        _places = [.. variables.Select(variable => (variable.Step, variable.Sign))];
        _terms = rightSides.Length == 0 ? [] : [.. variables.Select(variable => variable.Terms)];
        _rows = rightSides.Length == 0 ? null : new OwnRows(_terms, rightSides);
        Variables = new BoxedVariables([.. Boxes(variables, [.. rightSides], scale)], scale, Damping);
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
        // The moves are worked out afresh below, so until then their array can hold the worth.
        var worth = Variables.Moves;
        var own = OfBus(prices);
        for (var j = 0; j < worth.Length; j++)
        {
            worth[j] = _places[j].Sign * own[_places[j].Step];
        }

        _rows?.AddWorth(worth);
        var residuals = Variables.Linearise(worth) with { RowError = (_rows?.Linearise(Variables) ?? 0) / _rowScale };

        var series = new double[3 * _length];
        AddPower(Variables.Values, series);
        Move(priceSteps: null);
        AddPower(Variables.Moves, series.AsSpan(_length));
        for (var j = 0; j < _places.Length; j++)
        {
            series[(2 * _length) + _places[j].Step] += Math.Abs(_places[j].Sign) * Variables.Spreads[j];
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
        for (var j = 0; j < _places.Length; j++)
        {
            series[_places[j].Step] += _places[j].Sign * values[j];
        }
    }

    /// <summary>Powers start near zero, and each state near where that would leave it.</summary>
    private static IEnumerable<Box> Boxes(IReadOnlyList<Variable> variables, double[] rightSides, PlanScale scale)
    {
        foreach (var variable in variables)
        {
            var guess = variable.Sign == 0 ? variable.Range.Clamp(rightSides[variable.Terms.Row] / variable.Terms.InRow) : 0;
            variable.Terms.Subtract(guess, rightSides);
            var box = Box.Of(variable.Range, scale, variable.Linear, variable.Quadratic);
            yield return variable.Sign == 0 ? box with { Guess = guess, Weight = StateWeight * box.Weight } : box;
        }
    }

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
        for (var j = 0; j < _places.Length; j++)
        {
            Variables.Moves[j] += Variables.Spreads[j] * _places[j].Sign * own[_places[j].Step];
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

        // All the powers of one step stand in the same rows.
        Span<RowTerms> powers = stackalloc RowTerms[_length];
        for (var j = 0; j < _places.Length; j++)
        {
            if (_places[j] is (var step, var sign and not 0))
            {
                var (factor, sum) = (sign * Variables.Spreads[j], powers[step]);
                powers[step] =
                    new RowTerms(_terms[j].Row, sum.InRow + (factor * _terms[j].InRow), sum.InNextRow + (factor * _terms[j].InNextRow));
            }
        }

        var triangle = SpareArrays.Take(_length * (_length + 1) / 2);
        _rows.WriteCoupling(powers, triangle);
        return triangle;
    }
}
