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
}

[GenerateSerializer, Immutable, Alias("transactive.profile")]
public sealed record Profile([property: Id(0)] string Name, [property: Id(1)] double[] Values)
{
    /// <summary>The value in a round. Past its end a profile repeats.</summary>
    public double At(int round) => Values[round % Values.Length];
}
