using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Grids;

/// <summary>A grid over the rounds of one plan.</summary>
internal sealed record PlanGrid(GridShape Shape, Moment Now, int Length)
{
    public int BusCount => Shape.BusCount;

    /// <summary>The flows that a line allows in a step.</summary>
    public Interval Flows(int line, int step) =>
        Shape.Lines[line].Tripped ? Interval.Point(0) : Shape.Lines[line].Flows(Now.Ahead(step));
}
