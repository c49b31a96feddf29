namespace TransactiveOrleans.Core.Results;

/// <summary>What all owners together have saved from round 0 up to some round, as <see cref="SavingsReport"/> counts it.</summary>
[GenerateSerializer, Immutable, Alias("transactive.savings.total")]
public sealed record TotalSaving
{
    /// <summary>Null while there are rounds to go, and where <see cref="WhyNone"/> is given.</summary>
    [Id(0)]
    public double? Saving { get; init; }

    /// <summary>How many owners are worse off than alone. Null with <see cref="Saving"/>.</summary>
    [Id(1)]
    public int? WorseOff { get; init; }

    /// <summary>How many rounds are still to be worked through.</summary>
    [Id(2)]
    public int RoundsToGo { get; init; }

    /// <summary>A sentence, where the saving of these rounds can't be known.</summary>
    [Id(3)]
    public string? WhyNone { get; init; }
}
