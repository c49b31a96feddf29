using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Plans;

/// <summary>What a finished plan says of buses and lines. Each series is by bus or by line, and within one by round.</summary>
internal sealed record PlanOutcome(PlanPrices Prices, double[] Imbalances, double[] Flows, double[] ShadowPrices)
{
    /// <summary>The most that a loop, or a bus that is in neither shortage nor surplus, is out by.</summary>
    public double Residue { get; init; }

    /// <summary>Sentences about a loop that is far from closing, if there is one.</summary>
    public string? OpenLoop { get; init; }
}

/// <summary>What the agents are told at the end of a plan.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.prices")]
internal sealed record PlanPrices(
    [property: Id(0)] int Length, [property: Id(1)] double[] Prices, [property: Id(2)] RoundStatus[] Statuses)
{
    public (double Price, RoundStatus Status) At(int bus, int step) => (Prices[(bus * Length) + step], Statuses[(bus * Length) + step]);
}
