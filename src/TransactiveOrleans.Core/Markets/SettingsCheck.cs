namespace TransactiveOrleans.Core.Markets;

/// <summary>Checks what belongs to the market as a whole: its size, settings and profiles.</summary>
public static class SettingsCheck
{
    private const string Place = "Scenario";

    public static IEnumerable<Problem> Run(MarketSettings settings)
    {
        if (settings.Rounds is < 1 or > Limits.Rounds)
        {
            yield return new Problem(Place, $"rounds is {settings.Rounds}; give between 1 and {Limits.Rounds:N0}", "rounds");
        }

        if (settings.MinutesPerRound is not (>= 1e-6 and <= Limits.MinutesPerRound))
        {
            yield return new Problem(Place, $"minutesPerRound is {settings.MinutesPerRound}; make it above zero and at most a year", "minutesPerRound");
        }

        if (settings.StepSize is { } step && !(step >= 1 / Limits.Magnitude && Limits.IsNumber(step)))
        {
            yield return new Problem(Place, $"stepSize is {step}; make it between 1e-15 and 1e15, or leave it out for an automatic one", "stepSize");
        }

        if (!Limits.IsNumber(settings.Cap) || !Limits.IsNumber(settings.Floor))
        {
            yield return new Problem(Place, $"priceCap and priceFloor must each be {Limits.NumberRule}", "priceCap");
        }
        else if (settings.Floor >= settings.Cap)
        {
            yield return new Problem(Place, $"priceFloor {settings.Floor} is not below priceCap {settings.Cap}", "priceFloor");
        }
    }

    /// <summary>Checks that each profile has a name of its own and a number for each of <paramref name="rounds"/> rounds.</summary>
    public static IEnumerable<Problem> Run(Profiles profiles, int rounds)
    {
        foreach (var profile in profiles.All)
        {
            var place = $"Profile '{profile.Name}'";
            if (!ReferenceEquals(profiles.Find(profile.Name), profile))
            {
                yield return new Problem(place, "another profile has this name (letter case does not count); rename one", "profiles");
            }

            if (profile.Values.Length < Math.Max(1, rounds))
            {
                yield return new Problem(place, $"it has {profile.Values.Length} values for {rounds} rounds; give one a round, or lower rounds", "profiles");
            }

            if (Array.FindIndex(profile.Values, value => !Limits.IsNumber(value)) is >= 0 and var round)
            {
                yield return new Problem(place, $"its value for round {round} is not {Limits.NumberRule}", "profiles");
            }
        }
    }

    internal static IEnumerable<Problem> Sizes(Scenario scenario)
    {
        (string What, long Count, int Limit)[] sizes =
        [
            ("agents", scenario.Agents.Length, Limits.Agents),
            ("links", scenario.Links?.Length ?? 0, Limits.Links),
            ("events", scenario.Events.Length, Limits.Events),
            ("profile values", scenario.Profiles.All.Sum(profile => (long)profile.Values.Length), Limits.ProfileValues),
        ];
        return sizes.Where(size => size.Count > size.Limit)
            .Select(size => new Problem(Place, $"it has {size.Count:N0} {size.What}; the limit is {size.Limit:N0}"));
    }
}
