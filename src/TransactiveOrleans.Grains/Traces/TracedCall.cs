using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Plans;

namespace TransactiveOrleans.Grains.Traces;

/// <summary>A call between two agents and its reply, as the caller noted them in a traced pass.</summary>
[GenerateSerializer, Immutable, Alias("transactive.traced-call")]
internal sealed record TracedCall([property: Id(0)] int Pass, [property: Id(1)] int Caller, [property: Id(2)] int Called)
{
    /// <summary>The step of a finite-time sum, or the depth of a wave. Null in a sweep, where the tree gives the order.</summary>
    [Id(3)]
    public int? Step { get; init; }

    /// <summary>The powers in the call: one for each trial price, or a plan's in its first round.</summary>
    [Id(4)]
    public double[]? Sent { get; init; }

    [Id(5)]
    public double[]? Answered { get; init; }

    /// <summary>A copy, since a response's array is used again.</summary>
    public static double[]? PowersOf(in AggregateResponse response) => response.Sums?.Take(TrialPrices.Rungs).ToArray();

    public static double[]? PowersOf(PlannerQuery query, PlanSums sums) =>
        query is StartQuery or AdvanceQuery ? [sums.Buses.Sum(bus => bus.Series[0])] : null;
}
