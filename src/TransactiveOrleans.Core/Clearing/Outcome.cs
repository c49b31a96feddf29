using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>The end of a price search. Each agent's set point is the weighted mean of its answers at two prices.</summary>
[GenerateSerializer, Immutable, Alias("transactive.outcome")]
internal sealed record Outcome(
    [property: Id(0)] RoundStatus Status,
    [property: Id(1)] double Price,
    [property: Id(2)] double LowPrice,
    [property: Id(3)] double HighPrice,
    [property: Id(4)] double LowWeight,
    [property: Id(5)] double HighWeight)
{
    public double PowerOf(in Offer offer)
    {
        var low = offer.At(LowPrice);
        var high = offer.At(HighPrice);

        // Adding zero turns a negative zero into a plain one.
        return (high <= low ? low : Math.Clamp((LowWeight * low) + (HighWeight * high), low, high)) + 0.0;
    }
}
