namespace TransactiveOrleans.Contracts;

/// <summary>
/// The first <see cref="Limit"/> kept rounds from <see cref="From"/> to <see cref="Until"/> − 1 whose
/// number is a multiple of <see cref="Stride"/>.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.round-range")]
public sealed record RoundRange
{
    public const int MostRounds = 10_000;

    [Id(0)]
    public int From { get; init; }

    [Id(1)]
    public int Until { get; init; } = int.MaxValue;

    [Id(2)]
    public int Stride { get; init; } = 1;

    [Id(3)]
    public int Limit { get; init; } = MostRounds;
}
