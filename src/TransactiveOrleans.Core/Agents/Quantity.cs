namespace TransactiveOrleans.Core.Agents;

/// <summary>A number, or a profile times a scale.</summary>
/// <param name="Value">The number itself, or the scale where there is a profile.</param>
[GenerateSerializer, Immutable, Alias("transactive.quantity")]
public readonly record struct Quantity([property: Id(0)] double Value, [property: Id(1)] string? Profile = null)
{
    public static implicit operator Quantity(double value) => new(value);

    public override string ToString() => Profile is null ? $"{Value}" : Value == 1 ? Profile : $"{Value} × {Profile}";
}
