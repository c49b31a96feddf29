namespace TransactiveOrleans.Core.Grids;

/// <summary>
/// Which equations each line stands in. It holds for as long as the lines do, so plans share it and its elimination order.
/// </summary>
/// <remarks>There is an equation for each bus, then one for each loop. Each stands for one row in every round of a plan.</remarks>
internal sealed class GridShape
{
    private (bool[] Coupled, int Length, EliminationOrder Order)? _ordered;

    public GridShape(Grid grid, double basePower)
    {
        Lines = grid.Lines;
        BusCount = grid.Buses.Length;
        Loops = [.. Grids.Loops.Of(grid).Where(loop => loop.Reactance > 0)];
        LoopOffsets = Array.ConvertAll(Loops, loop => loop.Shift * basePower / loop.Reactance);

        var terms = Array.ConvertAll(Lines, line => line.Tripped ? [] : Ends(grid.EndsOf(line)));
        foreach (var (number, loop) in Loops.Index())
        {
            var largest = loop.Reactance;
            foreach (var part in loop.Lines.Where(part => part.Line.Reactance != 0))
            {
                terms[part.Number].Add(new GridTerm(BusCount + number, part.Way * part.Line.Reactance!.Value / largest));
            }
        }

        Terms = Array.ConvertAll(terms, list => list.ToArray());
    }

    public Line[] Lines { get; }

    public int BusCount { get; }

    public Loop[] Loops { get; }

    /// <summary>What each loop's shifts add to its equation, as a power.</summary>
    public double[] LoopOffsets { get; }

    /// <summary>By line.</summary>
    public GridTerm[][] Terms { get; }

    public int EquationCount => BusCount + Loops.Length;

    /// <summary>An island without lines: one bus.</summary>
    public static GridShape CopperPlate() => new(new Grid([new Bus("")], [], []), basePower: 1);

    /// <param name="coupled">By equation, whether its rounds are tied together.</param>
    public EliminationOrder Order(bool[] coupled, int length)
    {
        if (_ordered is not { } known || known.Length != length || !known.Coupled.AsSpan().SequenceEqual(coupled))
        {
            _ordered = known = (coupled, length, EliminationOrder.Cheapest(Terms, coupled, length));
        }

        return known.Order;
    }

    private static List<GridTerm> Ends((int From, int To) ends) => [new(ends.From, -1), new(ends.To, 1)];
}

/// <summary>What a unit of a line's flow adds to one equation.</summary>
internal readonly record struct GridTerm(int Equation, double Coefficient);
