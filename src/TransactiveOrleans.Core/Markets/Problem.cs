namespace TransactiveOrleans.Core.Markets;

/// <summary>One thing wrong with some input.</summary>
/// <param name="Place">Where: "Generator 'diesel'", "Event 3 (round 5)", "line 12".</param>
/// <param name="Message">What is wrong and how to mend it.</param>
/// <param name="Field">The field at fault, as a scenario spells it, so that a form can show the message beside it.</param>
[GenerateSerializer, Immutable, Alias("transactive.problem")]
public sealed record Problem([property: Id(0)] string Place, [property: Id(1)] string Message, [property: Id(2)] string? Field = null)
{
    public override string ToString() => Place.Length == 0 ? Message : $"{Place}: {Message}";
}

/// <summary>Input was refused, and nothing was changed. Lists every problem found.</summary>
[GenerateSerializer, Alias("transactive.error.invalid-input")]
public sealed class InvalidInputException(params Problem[] problems) : Exception(string.Join('\n', problems.Take(Shown)))
{
    private const int Shown = 100;

    [Id(0)]
    public Problem[] Problems { get; } = problems;

    public static void ThrowIfAny(IReadOnlyCollection<Problem> problems)
    {
        if (problems.Count > 0)
        {
            throw new InvalidInputException([.. problems]);
        }
    }
}
