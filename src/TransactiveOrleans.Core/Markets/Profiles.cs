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
}
