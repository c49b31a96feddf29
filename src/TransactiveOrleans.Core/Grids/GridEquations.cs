using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Plans;

namespace TransactiveOrleans.Core.Grids;

/// <summary>The matrix that says how every bus's and loop's imbalance follows the prices: the agents' H, and the grid's own.</summary>
internal sealed class GridEquations
{
    /// <summary>The shares by which the diagonal is raised, one after another, until rounding lets the factorisation through.</summary>
    private static readonly double[] Raises = [1e-15, 1e-14, 1e-13, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4];

    private readonly int _length;
    private readonly BlockCholesky _matrix;
    private readonly BlockCholesky.Diagonal[] _ownBlocks;

    /// <summary>By owner, the blocks that its variables add to, and with what factor.</summary>
    private readonly (BlockCholesky.Diagonal Block, double Factor)[][] _blocks;

    /// <param name="terms">By owner, the equations that its variables stand in.</param>
    public GridEquations(GridShape shape, int length, GridTerm[][] terms, BusSums[] agents)
    {
        var coupled = new bool[shape.EquationCount];
        Array.ForEach(agents, bus => coupled[bus.Bus] = bus.Coupling is not null);
        _length = length;
        _matrix = new BlockCholesky(shape.Order(coupled, length), length);
        _ownBlocks = [.. Enumerable.Range(0, coupled.Length).Select(equation => _matrix.Find(equation, equation))];
        _blocks = Array.ConvertAll(terms, Pairs);
    }

    /// <summary>Fills the matrix in and factorises it. It uses the agents' couplings up.</summary>
    public void Factorise(BusSums[] agents, GridVariable[] variables, double[] spreads)
    {
        foreach (var raise in Raises)
        {
            Fill(agents, variables, spreads, raise);
            if (_matrix.Factorise())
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

    public void Solve(double[] vector) => _matrix.Solve(vector);

    private (BlockCholesky.Diagonal, double)[] Pairs(GridTerm[] terms) =>
    [
        .. from one in terms
           from other in terms
           where other.Equation <= one.Equation
           select (_matrix.Find(one.Equation, other.Equation), one.Coefficient * other.Coefficient),
    ];

    private void Fill(BusSums[] agents, GridVariable[] variables, double[] spreads, double raise)
    {
        _matrix.Clear();
        foreach (var bus in agents)
        {
            for (var step = 0; step < _length; step++)
            {
                _matrix.Add(_ownBlocks[bus.Bus], step, bus.Series[(2 * _length) + step]);
            }
        }

        for (var j = 0; j < variables.Length; j++)
        {
            foreach (var (block, factor) in _blocks[variables[j].Owner])
            {
                _matrix.Add(block, variables[j].Step, factor * spreads[j]);
            }
        }

        // The raise is a share of the terms before the couplings take most of them away again, because so is the rounding.
        Array.ForEach(_ownBlocks, block => _matrix.Raise(block, raise));
        foreach (var bus in agents.Where(bus => bus.Coupling is not null))
        {
            _matrix.AddTriangle(bus.Bus, bus.Coupling);
        }
    }
}
