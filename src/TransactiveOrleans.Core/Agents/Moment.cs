using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Agents;

/// <summary>One round of one market, as an agent sees it.</summary>
public readonly record struct Moment(MarketSettings Settings, Profiles Profiles, int Round)
{
    public double Hours => Settings.HoursPerRound;

    /// <summary>What a quantity comes to in this round.</summary>
    public double this[Quantity quantity] => quantity.Profile is null
        ? quantity.Value
        : quantity.Value * (Profiles.Find(quantity.Profile) ?? throw new KeyNotFoundException($"No profile '{quantity.Profile}'.")).At(Round);
}
