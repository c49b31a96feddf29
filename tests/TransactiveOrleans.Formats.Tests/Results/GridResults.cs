using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Tests.Results;

/// <summary>A round with a full line and a tripped one.</summary>
internal static class GridResults
{
    public static readonly LineResult Full =
        new() { Id = "north", From = "a", To = "=b", Round = 3, Flow = -4, ShadowPrice = 5, Limit = 6, ReverseLimit = 4 };

    public static readonly GridRound Grid = new(
        3,
        [new BusResult("a", 3, Price: 7, Imbalance: -1), new BusResult("=b", 3, Price: 2, Imbalance: 0)],
        [Full, new LineResult { Id = "south", From = "a", To = "=b", Round = 3, Tripped = true }]);

    public static readonly RoundSummary Round = new()
    {
        Round = 3,
        Iterations = 12,
        PlannedIn = 3,
        Grid = new GridSummary
        {
            LowestPrice = 2,
            HighestPrice = 7,
            Congestion = 20,
            BindingCount = 1,
            Binding = [new BindingLine(Full, 7, 2)],
        },
    };
}
