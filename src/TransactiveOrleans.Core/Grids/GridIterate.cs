// The network grain's own variables in a plan: in every round a flow for each line, and at each bus a shortage, which costs
// the price cap, and a surplus, which earns the floor. With those two every bus can balance, so a plan always exists.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;

namespace TransactiveOrleans.Core.Grids;

/// <summary>The grid's point in the interior-point iteration. Its vectors are by equation, and within one by round.</summary>
internal sealed class GridIterate
{
    /// <summary>A missing limit is replaced by this many times the traded volume.</summary>
    private const double FarLimit = 1e3;

    /// <summary>
    /// A shortage costs this share of the price range more at a bus with no fixed load, so that it is placed where the load is.
    /// </summary>
    private const double Misplaced = 5e-8;

    /// <summary>Stronger than an agent's: a free flow that moved too readily would drown the agents' H in rounding.</summary>
    private const double Damping = 1e-6;

    /// <summary>A flow under this share of the volume is none.</summary>
    private const double NoFlow = 2e-9;

    private readonly PlanGrid _grid;
    private readonly PlanScale _scale;
    private readonly MarketSettings _settings;

    /// <summary>By owner: each line, then each bus's shortage, then each bus's surplus.</summary>
    private readonly GridTerm[][] _terms;
    private readonly GridVariable[] _variables;

    /// <summary>The imbalance with every variable at zero.</summary>
    private readonly double[] _fixed;
    private GridEquations? _equations;

    public GridIterate(PlanGrid grid, Survey survey, PlanScale scale, MarketSettings settings)
    {
        (_grid, _scale, _settings) = (grid, scale, settings);
        var buses = Enumerable.Range(0, grid.BusCount);
        _terms =
        [
            .. grid.Shape.Terms,
            .. buses.Select(bus => new GridTerm[] { new(bus, 1) }),
            .. buses.Select(bus => new GridTerm[] { new(bus, -1) }),
        ];
        _fixed =
        [
            .. survey.Supply.Zip(survey.Draw, (supply, draw) => supply - draw),
            .. grid.Shape.LoopOffsets.SelectMany(offset => Enumerable.Repeat(offset, Length)),
        ];

        var lines = grid.Shape.Lines.Length;
        List<(GridVariable Variable, Box Box)> all =
        [
            .. Flows(),
            .. Slacks(survey.Draw, firstOwner: lines, settings.Cap),
            .. Slacks(survey.Supply, firstOwner: lines + grid.BusCount, -settings.Floor),
        ];
        _variables = [.. all.Select(one => one.Variable)];
        Variables = new BoxedVariables([.. all.Select(one => one.Box)], scale, Damping);
    }

    public BoxedVariables Variables { get; }

    public int Length => _grid.Length;

    /// <summary>A typical price at every bus, well inside the cap and floor, and zero for every loop.</summary>
    public double[] FirstPrices()
    {
        var margin = (_settings.Cap - _settings.Floor) / 10;
        var prices = new double[_fixed.Length];
        prices.AsSpan(0, _grid.BusCount * Length).Fill(Math.Clamp(_scale.Price, _settings.Floor + margin, _settings.Cap - margin));
        return prices;
    }

    /// <summary>A copy of the buses' part of a vector, which is all that agents are sent.</summary>
    public double[] OfBuses(double[] vector) => vector[..(_grid.BusCount * Length)];

    /// <summary>One series of the agents' sums as a vector.</summary>
    public double[] Gather(PlanSums agents, int series)
    {
        var vector = new double[_fixed.Length];
        foreach (var bus in agents.Buses)
        {
            bus.Series.AsSpan(series * Length, Length).CopyTo(vector.AsSpan(bus.Bus * Length));
        }

        return vector;
    }

    public Residuals Linearise(double[] prices) =>
        Variables.Linearise(Array.ConvertAll(_variables, variable => Worth(variable, prices)));

    public void Factorise(BusSums[] agents) =>
        (_equations ??= new GridEquations(_grid.Shape, Length, _terms, agents)).Factorise(agents, _variables, Variables.Spreads);

    /// <summary>Overwrites an imbalance with the price steps that cancel it.</summary>
    public double[] Cancel(double[] imbalance)
    {
        Vectors.Scale(imbalance, imbalance, -1);
        _equations!.Solve(imbalance);
        return imbalance;
    }

    /// <summary>Adds the effect of some price steps to the variables' moves.</summary>
    public void Follow(double[] priceSteps)
    {
        for (var j = 0; j < _variables.Length; j++)
        {
            Variables.Moves[j] += Variables.Spreads[j] * Worth(_variables[j], priceSteps);
        }
    }

    /// <summary>The imbalance at some values of the variables, before the agents' flexible power.</summary>
    public double[] Imbalance(double[] values)
    {
        double[] imbalance = [.. _fixed];
        AddEffect(values, imbalance);
        return imbalance;
    }

    public void AddEffect(double[] values, double[] imbalance)
    {
        for (var j = 0; j < _variables.Length; j++)
        {
            AddEffect(_variables[j], values[j], imbalance);
        }
    }

    /// <param name="agents">The flexible power of the agents' set points.</param>
    /// <param name="traded">The power traded in a mean round.</param>
    public PlanOutcome Finish(bool fromKept, PlanSums agents, double[] prices, double traded)
    {
        var volume = _scale.Yardstick(traded);
        var lines = _grid.Shape.Lines.Length;
        var values = Variables.Finish(fromKept);
        double[] flows = [.. Enumerable.Range(0, lines * Length).Select(i => _grid.Flows(i / Length, i % Length).Clamp(0))];
        var nothingFlows = traded == 0 && Vectors.Largest(flows) == 0 && Vectors.Largest(_grid.Shape.LoopOffsets) == 0;
        foreach (var (j, variable) in _variables.Index())
        {
            // The shortage and surplus are what the set points and flows leave over.
            var isFlow = variable.Owner < lines;
            values[j] = !isFlow || nothingFlows || Math.Abs(values[j]) < NoFlow * volume ? 0 : values[j];
            if (isFlow)
            {
                flows[(variable.Owner * Length) + variable.Step] = values[j];
            }
        }

        var imbalance = Imbalance(values);
        Vectors.Add(imbalance, Gather(agents, series: 0));
        double[] worth = [.. flows.Select((_, i) => Worth(new GridVariable(i / Length, i % Length), prices))];
        return new PlanJudge(_grid, _settings, _scale.Price, volume).Outcome(prices, imbalance, flows, worth);
    }

    private double Worth(GridVariable variable, double[] prices)
    {
        var worth = 0.0;
        foreach (var (equation, coefficient) in _terms[variable.Owner])
        {
            worth += coefficient * prices[(equation * Length) + variable.Step];
        }

        return worth;
    }

    private void AddEffect(GridVariable variable, double value, double[] imbalance)
    {
        foreach (var (equation, coefficient) in _terms[variable.Owner])
        {
            imbalance[(equation * Length) + variable.Step] += coefficient * value;
        }
    }

    /// <summary>The flows that have a range. The others join the fixed imbalance.</summary>
    private IEnumerable<(GridVariable, Box)> Flows()
    {
        var far = FarLimit * (_scale.Volume + Vectors.Largest(_grid.Shape.LoopOffsets));
        for (var line = 0; line < _grid.Shape.Lines.Length; line++)
        {
            for (var step = 0; step < Length; step++)
            {
                var allowed = _grid.Flows(line, step);
                var range = allowed.Nearest(new Interval(allowed.Clamp(0) - far, allowed.Clamp(0) + far));
                if (range.Width > 1e-12 * _scale.Volume)
                {
                    yield return (new GridVariable(line, step), Box.Of(range, _scale));
                }
                else
                {
                    AddEffect(new GridVariable(line, step), range.Clamp(0), _fixed);
                }
            }
        }
    }

    /// <summary>
    /// A shortage or a surplus at each bus. Their weights share one out among tied buses in proportion to what causes it.
    /// </summary>
    /// <param name="causes">The fixed demand, or the fixed supply.</param>
    private IEnumerable<(GridVariable, Box)> Slacks(double[] causes, int firstOwner, double cost)
    {
        var range = _settings.Cap - _settings.Floor;
        var size = _scale.Volume / _grid.BusCount;
        for (var i = 0; i < causes.Length; i++)
        {
            var weight = Math.Sqrt(size) * (_grid.BusCount == 1 ? 1 : Math.Max(causes[i] / size, 1e-3));
            var linear = cost + (causes[i] == 0 && _grid.BusCount > 1 ? Misplaced * range : 0);
            var margin = Math.Min(size, _scale.FirstAim * weight / (range / 2));
            var box = new Box(new Interval(0, FarLimit * FarLimit * _scale.Volume), linear, 0, size, weight, margin, Widening: 0);
            yield return (new GridVariable(firstOwner + (i / Length), i % Length), box);
        }
    }
}

/// <summary>A line's flow, or a bus's shortage or surplus, in one step.</summary>
internal readonly record struct GridVariable(int Owner, int Step);
