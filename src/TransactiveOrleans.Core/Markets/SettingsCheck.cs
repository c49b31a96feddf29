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
            yield return new Problem(
                Place, $"minutesPerRound is {settings.MinutesPerRound}; make it above zero and at most a year", "minutesPerRound");
        }

        if (settings.TimeZone is { } zone && !LocalClock.IsZone(zone))
        {
            var shown = zone.Length > Limits.IdLength ? zone[..Limits.IdLength] : zone;
            yield return new Problem(Place, $"timeZone '{shown}' is not known; give an IANA name such as Europe/Berlin", "timeZone");
        }

        if (settings.StepSize is { } step && !(step >= 1 / Limits.Magnitude && Limits.IsNumber(step)))
        {
            yield return new Problem(
                Place, $"stepSize is {step}; make it between 1e-15 and 1e15, or leave it out for an automatic one", "stepSize");
        }

        if (settings.Horizon is < 1 or > Limits.Horizon)
        {
            yield return new Problem(Place, $"horizon is {settings.Horizon}; give between 1 and {Limits.Horizon} rounds", "horizon");
        }
        else if (settings.ReplanEvery < 1 || settings.ReplanEvery > settings.Horizon)
        {
            var fault = $"replanEvery is {settings.ReplanEvery}; give between 1 and the horizon, which is {settings.Horizon}";
            yield return new Problem(Place, fault, "replanEvery");
        }

        if (!(settings.BasePower >= 1 / Limits.Magnitude && Limits.IsNumber(settings.BasePower)))
        {
            yield return new Problem(Place, $"basePower is {settings.BasePower}; make it above zero, such as 100", "basePower");
        }

        if (settings.Currency is { } currency
            && (currency.Trim().Length is 0 or > Limits.CurrencyLength || currency.Any(char.IsControl)))
        {
            var fault =
                $"currency must be a label of 1 to {Limits.CurrencyLength} characters on one line, such as EUR; or leave it out";
            yield return new Problem(Place, fault, "currency");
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
                yield return new Problem(
                    place,
                    $"it has {profile.Values.Length} values for {rounds} rounds; give one a round, or lower rounds",
                    "profiles");
            }

            if (Array.FindIndex(profile.Values, value => !Limits.IsNumber(value)) is >= 0 and var round)
            {
                yield return new Problem(place, $"its value for round {round} is not {Limits.NumberRule}", "profiles");
            }
        }
    }

    /// <summary>Checks that a market which plans, for its horizon or its lines, clears in a way that can.</summary>
    internal static IEnumerable<Problem> ForPlans(MarketSettings settings, bool hasLines)
    {
        var (what, without) = hasLines
            ? ("lines need", "leave the lines out")
            : ($"horizon {settings.Horizon} needs", "make horizon 1");
        var plans = hasLines || settings.Horizon > 1;
        if (plans && settings.Method != Method.Exact)
        {
            var reason = $"method {settings.Method.Spelt()} steps toward the one price of one round";
            yield return new Problem(Place, $"{what} method exact, because {reason}; use exact, or {without}", "method");
        }

        if (plans && settings.Consensus != Consensus.Sweep)
        {
            const string Reason = "finite-time sums subtract large numbers, and lose the digits that a plan depends on";
            yield return new Problem(Place, $"{what} consensus sweep, because {Reason}; use sweep, or {without}", "consensus");
        }
    }

    internal static IEnumerable<Problem> Sizes(Scenario scenario)
    {
        (string What, long Count, int Limit)[] sizes =
        [
            ("agents", scenario.Agents.Length, Limits.Agents),
            ("links", scenario.Links?.Length ?? 0, Limits.Links),
            ("lines", scenario.Lines?.Length ?? 0, Limits.Lines),
            ("buses", scenario.Lines is null ? scenario.Buses.Length : Grids.Grid.BusNames(scenario).Count(), Limits.Buses),
            ("events", scenario.Events.Length, Limits.Events),
            ("profile values", scenario.Profiles.All.Sum(profile => (long)profile.Values.Length), Limits.ProfileValues),
        ];
        return sizes.Where(size => size.Count > size.Limit)
            .Select(size => new Problem(Place, $"it has {size.Count:N0} {size.What}; the limit is {size.Limit:N0}"));
    }
}
