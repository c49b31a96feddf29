namespace TransactiveOrleans.Contracts;

/// <summary>
/// What the agents of the largest island, or with lines all agents, would have supplied and drawn in a round at each price.
/// </summary>
/// <param name="Prices">Rising. A step is two neighbouring prices.</param>
/// <param name="Traded">What those agents did supply.</param>
/// <param name="HeldAgents">
/// How many count with their set point at every price, because a plan placed them or they have changed since.
/// </param>
[GenerateSerializer, Immutable, Alias("transactive.round-curves")]
public sealed record RoundCurves(
    [property: Id(0)] double[] Prices,
    [property: Id(1)] double[] Supply,
    [property: Id(2)] double[] Demand,
    [property: Id(3)] double Traded,
    [property: Id(4)] int HeldAgents);
