namespace TransactiveOrleans.Core.Markets;

/// <summary>Named series of one value a round. Names match in any letter case and without spaces at their ends.</summary>
[GenerateSerializer, Immutable, Alias("transactive.profiles")]
public sealed class Profiles(params Profile[] all)
{
    [NonSerialized]
    private Dictionary<string, Profile>? _byName;

    public static Profiles None { get; } = new();

    [Id(0)]
    public Profile[] All { get; } = all;

    public Profile? Find(string name)
    {
        _byName ??= All.DistinctBy(profile => profile.Name.Trim(), StringComparer.OrdinalIgnoreCase)
            .ToDictionary(profile => profile.Name.Trim(), StringComparer.OrdinalIgnoreCase);
        return _byName.GetValueOrDefault(name.Trim());
    }

    /// <summary>These with some more, which replace those of the same names.</summary>
    internal Profiles With(Profiles added) => new([.. All.Where(profile => added.Find(profile.Name) is null), .. added.All]);
}

[GenerateSerializer, Immutable, Alias("transactive.profile")]
public sealed record Profile([property: Id(0)] string Name, [property: Id(1)] double[] Values)
{
    /// <summary>The value in a round. Past its end a profile repeats.</summary>
    public double At(int round) => Values[round % Values.Length];

    /// <summary>
    /// The value in a round of a market. With a time zone, a profile of whole days repeats by the time on the clock.
    /// </summary>
    public double At(int round, MarketSettings settings) =>
        round >= Values.Length && LocalClock.Of(settings) is { } clock ? Values[clock.Repeated(round, Values.Length)] : At(round);

    /// <summary>
    /// The values from a round on, for at least so many rounds. They are whole repeats, so a market that goes on stays in step.
    /// </summary>
    public Profile From(int round, int atLeast, MarketSettings settings)
    {
        var length = Values.Length;
        var rounds = LocalClock.Of(settings)?.WholeRepeats(round, length, atLeast) ?? ((long)atLeast + length - 1) / length * length;
        var first = settings.TimeZone is null ? round % length : round;
        double ValueAfter(int passed) => At((int)Math.Min((long)first + passed, int.MaxValue), settings);
        return this with { Values = [.. Enumerable.Range(0, (int)rounds).Select(ValueAfter)] };
    }
}
