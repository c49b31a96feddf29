namespace TransactiveOrleans.Core.Clearing;

/// <summary>The worst distance from the optimum, and the worst breaches, among some agents.</summary>
[GenerateSerializer, Immutable, Alias("transactive.deviation")]
internal readonly record struct Deviation(
    [property: Id(0)] double Distance, [property: Id(1)] double LimitBreach, [property: Id(2)] double RampBreach)
{
    /// <summary>A distance of NaN (an agent that has no optimum) stays NaN.</summary>
    public Deviation Worst(Deviation other) =>
        new(Math.Max(Distance, other.Distance), Math.Max(LimitBreach, other.LimitBreach), Math.Max(RampBreach, other.RampBreach));
}
