using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Agents;

/// <summary>One round of one market, as an agent sees it.</summary>
public readonly record struct Moment(MarketSettings Settings, Profiles Profiles, int Round)
{
    public double Hours => Settings.HoursPerRound;

    /// <summary>Whether the round is seen from an earlier one, so that forecasts stand in for their profiles.</summary>
    public bool IsForeseen { get; init; }

    /// <summary>What a quantity comes to in this round.</summary>
    public double this[Quantity quantity]
    {
        get
        {
            if (quantity.Profile is null)
            {
                return quantity.Value;
            }

            var name = IsForeseen ? quantity.Forecast ?? quantity.Profile : quantity.Profile;
            var profile = Profiles.Find(name) ?? throw new KeyNotFoundException($"No profile '{name}'.");
            return quantity.Value * profile.At(Round, Settings);
        }
    }

    /// <summary>A later round as it is seen from this one.</summary>
    public Moment Ahead(long rounds) =>
        rounds == 0 ? this : this with { Round = (int)Math.Min(Round + rounds, int.MaxValue), IsForeseen = true };

    /// <summary>Whether a quantity turns out other than its forecast in this round.</summary>
    internal bool MissesForecast(Quantity quantity) =>
        quantity.Forecast is not null && this[quantity] != (this with { IsForeseen = true })[quantity];
}
