using System.Runtime.CompilerServices;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>A line's flow, or a bus's shortage or surplus, in some rounds one after another.</summary>
/// <param name="First">The place of its first round's variable among all of the grid's.</param>
/// <param name="Terms">The equations that each round's variable stands in.</param>
internal readonly record struct GridRun(int First, int Count, int Step, GridTerm[] Terms);

/// <summary>What the grid's variables add to its equations, and so what they are worth at the equations' prices.</summary>
internal sealed class GridMatrix(IEnumerable<GridRun> runs, int length)
{
    private readonly Entry[] _entries =
    [
        .. runs.SelectMany(run => run.Terms, (run, term) =>
            new Entry(run.First, run.Count, (term.Equation * length) + run.Step, term.Coefficient)),
    ];

    /// <summary>Adds to an imbalance the effect of some values of the variables.</summary>
    public void AddEffect(double[] values, double[] imbalance)
    {
        foreach (var (first, count, row, coefficient) in _entries)
        {
            Add(imbalance.AsSpan(row, count), values, first, coefficient);
        }
    }

    /// <summary>Writes what a unit of each variable earns at some prices.</summary>
    public void WriteWorth(double[] prices, double[] worth)
    {
        Array.Clear(worth);
        foreach (var (first, count, row, coefficient) in _entries)
        {
            Add(worth.AsSpan(first, count), prices, row, coefficient);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<double> target, double[] source, int from, double factor)
    {
        if (target.Length == 1)
        {
            target[0] += factor * source[from];
        }
        else
        {
            Vectors.Add(target, source.AsSpan(from), factor);
        }
    }

    private readonly record struct Entry(int First, int Count, int Row, double Coefficient);
}
