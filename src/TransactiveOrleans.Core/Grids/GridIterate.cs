// The network grain's own variables in a plan: in every round a flow for each line, and at each bus a shortage, which costs
// the price cap, and a surplus, which earns the floor. With those two every bus can balance, so a plan always exists.
using System.Runtime.InteropServices;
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

    /// <summary>The flows come first, then the shortages, then the surpluses.</summary>
    private readonly List<GridRun> _runs = [];

    /// <summary>For each flow that has a variable, its place by line and round.</summary>
    private readonly List<int> _flowPlaces = [];
    private readonly GridMatrix _matrix;
    private readonly double[] _worth;

    /// <summary>The imbalance with every variable at zero.</summary>
    private readonly double[] _fixed;
    private GridEquations? _equations;

    public GridIterate(PlanGrid grid, Survey survey, PlanScale scale, MarketSettings settings)
    {
        (_grid, _scale, _settings) = (grid, scale, settings);
        _fixed =
        [
            .. survey.Supply.Zip(survey.Draw, (supply, draw) => supply - draw),
            .. grid.Shape.LoopOffsets.SelectMany(offset => Enumerable.Repeat(offset, Length)),
        ];

        var boxes = new List<Box>((grid.Shape.Lines.Length + (2 * grid.BusCount)) * Length);
        AddFlows(boxes);
        AddSlacks(boxes, survey.Draw, sign: 1, settings.Cap);
        AddSlacks(boxes, survey.Supply, sign: -1, -settings.Floor);
        Variables = new BoxedVariables(CollectionsMarshal.AsSpan(boxes), scale, Damping);
        _matrix = new GridMatrix(_runs, Length);
        _worth = new double[boxes.Count];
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

    public Residuals Linearise(double[] prices)
    {
        _matrix.WriteWorth(prices, Variables.Moves);
        return Variables.Linearise();
    }

    public void Factorise(BusSums[] agents) =>
        (_equations ??= new GridEquations(_grid.Shape, Length, _runs, agents)).Factorise(agents, Variables.Spreads);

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
        _matrix.WriteWorth(priceSteps, _worth);
        Vectors.AddProduct(Variables.Moves.AsSpan(0, _worth.Length), Variables.Spreads, _worth, 1);
    }

    /// <summary>The imbalance at some values of the variables, before the agents' flexible power.</summary>
    public double[] Imbalance(double[] values)
    {
        double[] imbalance = [.. _fixed];
        AddEffect(values, imbalance);
        return imbalance;
    }

    public void AddEffect(double[] values, double[] imbalance) => _matrix.AddEffect(values, imbalance);

    /// <param name="agents">The flexible power of the agents' set points.</param>
    /// <param name="traded">The power traded in a mean round.</param>
    public PlanOutcome Finish(bool fromKept, PlanSums agents, double[] prices, double traded)
    {
        var volume = _scale.Yardstick(traded);
        var lines = _grid.Shape.Lines.Length;
        var values = Variables.Finish(fromKept);
        double[] flows = [.. Enumerable.Range(0, lines * Length).Select(i => _grid.Flows(i / Length, i % Length).Clamp(0))];
        var nothingFlows = traded == 0 && Vectors.Largest(flows) == 0 && Vectors.Largest(_grid.Shape.LoopOffsets) == 0;

        // The shortage and surplus are what the set points and flows leave over.
        values.AsSpan(_flowPlaces.Count).Clear();
        foreach (var (j, place) in _flowPlaces.Index())
        {
            flows[place] = values[j] = nothingFlows || Math.Abs(values[j]) < NoFlow * volume ? 0 : values[j];
        }

        var imbalance = Imbalance(values);
        Vectors.Add(imbalance, Gather(agents, series: 0));
        var worth = new double[flows.Length];
        var allFlows = _grid.Shape.Terms.Select((terms, line) => new GridRun(line * Length, Length, Step: 0, terms));
        new GridMatrix(allFlows, Length).WriteWorth(prices, worth);
        return new PlanJudge(_grid, _settings, _scale.Price, volume).Outcome(prices, imbalance, flows, worth);
    }

    /// <summary>Adds the flows that have a range. The others join the fixed imbalance.</summary>
    private void AddFlows(List<Box> boxes)
    {
        var far = FarLimit * (_scale.Volume + Vectors.Largest(_grid.Shape.LoopOffsets));
        foreach (var (line, terms) in _grid.Shape.Terms.Index())
        {
            var isRunning = false;
            for (var step = 0; step < Length; step++)
            {
                var allowed = _grid.Flows(line, step);
                var range = allowed.Nearest(new Interval(allowed.Clamp(0) - far, allowed.Clamp(0) + far));
                if (!(range.Width > 1e-12 * _scale.Volume))
                {
                    AddFixed(terms, step, range.Clamp(0));
                    isRunning = false;
                    continue;
                }

                if (!isRunning)
                {
                    _runs.Add(new GridRun(boxes.Count, Count: 0, step, terms));
                    isRunning = true;
                }

                _runs[^1] = _runs[^1] with { Count = _runs[^1].Count + 1 };
                _flowPlaces.Add((line * Length) + step);
                boxes.Add(Box.Of(range, _scale));
            }
        }
    }

    private void AddFixed(GridTerm[] terms, int step, double flow)
    {
        foreach (var (equation, coefficient) in terms)
        {
            _fixed[(equation * Length) + step] += coefficient * flow;
        }
    }

    /// <summary>
    /// Adds a shortage or a surplus at each bus. Their weights share one out among tied buses in proportion to what causes it.
    /// </summary>
    /// <param name="causes">The fixed demand, or the fixed supply.</param>
    private void AddSlacks(List<Box> boxes, double[] causes, int sign, double cost)
    {
        for (var bus = 0; bus < _grid.BusCount; bus++)
        {
            _runs.Add(new GridRun(boxes.Count + (bus * Length), Length, Step: 0, [new GridTerm(bus, sign)]));
        }

        var range = _settings.Cap - _settings.Floor;
        var size = _scale.Volume / _grid.BusCount;
        foreach (var cause in causes)
        {
            var weight = Math.Sqrt(size) * (_grid.BusCount == 1 ? 1 : Math.Max(cause / size, 1e-3));
            var linear = cost + (cause == 0 && _grid.BusCount > 1 ? Misplaced * range : 0);
            var margin = Math.Min(size, _scale.FirstAim * weight / (range / 2));
            boxes.Add(new Box(new Interval(0, FarLimit * FarLimit * _scale.Volume), linear, 0, size, weight, margin, Widening: 0));
        }
    }
}
