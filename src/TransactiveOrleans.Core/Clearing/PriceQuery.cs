namespace TransactiveOrleans.Core.Clearing;

internal enum Topic
{
    /// <summary>Each agent's power at trial prices, by the market's method.</summary>
    Offers,

    /// <summary>The same with no pull and no ramps: the optimum that an iterative method is measured against.</summary>
    Optimum,

    /// <summary>The paper's global parameters; see <see cref="Globals"/>.</summary>
    Globals,
}

/// <summary>What one sum asks of every agent of an island.</summary>
/// <param name="Number">Names the question, so that a parent knows which one its children's kept answers are to.</param>
[GenerateSerializer, Immutable, Alias("transactive.question")]
internal sealed record PriceQuery([property: Id(0)] long Number, [property: Id(1)] Topic Topic, [property: Id(2)] TrialPrices? TrialPrices = null)
{
    /// <summary>The question of whose ladder this one's spans an interval; zero for an opening.</summary>
    [Id(3)]
    public long Follows { get; init; }

    [Id(4)]
    public int Interval { get; init; }

    /// <summary>When an opening is asked again after changes: the changed agents and their ancestors, sorted. Only they are asked.</summary>
    [Id(5)]
    public int[]? Changed { get; init; }
}
