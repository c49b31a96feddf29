namespace TransactiveOrleans.Core.Agents;

/// <summary>A number, or a profile times a scale.</summary>
/// <param name="Value">The number itself, or the scale where there is a profile.</param>
[GenerateSerializer, Immutable, Alias("transactive.quantity")]
public readonly record struct Quantity([property: Id(0)] double Value, [property: Id(1)] string? Profile = null)
{
    /// <summary>
    /// The profile that is read in place of <see cref="Profile"/> for rounds still to come. Null foresees the profile.
    /// </summary>
    [Id(2)]
    public string? Forecast { get; init; }

    public static implicit operator Quantity(double value) => new(value);

    public override string ToString()
    {
        var followed = Forecast is null ? Profile : $"{Profile} (forecast: {Forecast})";
        return Profile is null ? $"{Value}" : Value == 1 ? followed! : $"{Value} × {followed}";
    }
}
