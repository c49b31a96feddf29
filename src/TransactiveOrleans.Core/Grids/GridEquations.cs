using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Plans;

namespace TransactiveOrleans.Core.Grids;

/// <summary>The matrix that says how every bus's and loop's imbalance follows the prices: the agents' H, and the grid's own.</summary>
internal sealed class GridEquations
{
    /// <summary>The shares by which the diagonal is raised, one after another, until rounding lets the factorisation through.</summary>
    private static readonly double[] Raises = [1e-15, 1e-14, 1e-13, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4];

    private readonly int _length;
    private readonly BlockMatrix _matrix;
    private readonly BlockCholesky _cholesky;
    private readonly BlockMatrix.Diagonal[] _ownBlocks;

    /// <summary>What the grid's own variables add to the blocks.</summary>
    private readonly Contribution[] _contributions;

    public GridEquations(GridShape shape, int length, IEnumerable<GridRun> runs, BusSums[] agents)
    {
        var coupled = new bool[shape.EquationCount];
        Array.ForEach(agents, bus => coupled[bus.Bus] = bus.Coupling is not null);
        _length = length;
        _matrix = new BlockMatrix(shape.Order(coupled, length), length);
        _cholesky = new BlockCholesky(_matrix);
        _ownBlocks = [.. Enumerable.Range(0, coupled.Length).Select(equation => _matrix.Find(equation, equation))];
        _contributions = ContributionsOf(runs);
    }

    /// <summary>Fills the matrix in and factorises it. It uses the agents' couplings up.</summary>
    public void Factorise(BusSums[] agents, double[] spreads)
    {
        foreach (var raise in Raises)
        {
            Fill(agents, spreads, raise);
            if (_cholesky.Factorise())
            {
                foreach (var coupling in agents.Select(bus => bus.Coupling).OfType<double[]>())
                {
                    SpareArrays.Give(coupling);
                }

                return;
            }
        }

        throw new ClearingException(
            Fault.GridEquationsSingular,
            "The equations for the prices could not be solved. "
            + "Look for limits, prices or reactances that are many orders of magnitude from the rest.");
    }

    public void Solve(double[] vector) => _cholesky.Solve(vector);

    private Contribution[] ContributionsOf(IEnumerable<GridRun> runs)
    {
        List<Contribution> contributions = [];
        foreach (var run in runs)
        {
            foreach (var one in run.Terms)
            {
                foreach (var other in run.Terms)
                {
                    if (other.Equation <= one.Equation)
                    {
                        var block = _matrix.Find(one.Equation, other.Equation).From(run.Step);
                        contributions.Add(new Contribution(block, run.First, run.Count, one.Coefficient * other.Coefficient));
                    }
                }
            }
        }

        return [.. contributions];
    }

    private void Fill(BusSums[] agents, double[] spreads, double raise)
    {
        _matrix.Clear();
        foreach (var bus in agents)
        {
            _matrix.Add(_ownBlocks[bus.Bus], bus.Series.AsSpan(2 * _length), 1);
        }

        foreach (var (block, first, count, factor) in _contributions)
        {
            _matrix.Add(block, spreads.AsSpan(first, count), factor);
        }

        // The raise is a share of the terms before the couplings take most of them away again, because so is the rounding.
        Array.ForEach(_ownBlocks, block => _matrix.Raise(block, raise));
        foreach (var bus in agents.Where(bus => bus.Coupling is not null))
        {
            _matrix.AddTriangle(bus.Bus, bus.Coupling);
        }
    }

    private readonly record struct Contribution(BlockMatrix.Diagonal Block, int First, int Count, double Factor);
}
