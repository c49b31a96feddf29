using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Synthetic;

namespace TransactiveOrleans.Benchmarks.Plans;

/// <summary>The generated town, for longer than its one day.</summary>
internal static class Towns
{
    /// <summary>Every round makes a plan of a whole day.</summary>
    public static Scenario Replanning(int homes)
    {
        var town = OverDays(homes, days: 2);
        return town with { Settings = town.Settings with { ReplanEvery = 1 } };
    }

    public static Scenario OverDays(int homes, int days)
    {
        var town = SyntheticTown.Generate(homes, seed: 1);
        var rounds = days * town.Settings.Rounds;
        return town with
        {
            Settings = town.Settings with { Rounds = rounds },
            Profiles = new Profiles([.. town.Profiles.All.Select(profile => profile.From(0, rounds, town.Settings))]),
        };
    }
}
