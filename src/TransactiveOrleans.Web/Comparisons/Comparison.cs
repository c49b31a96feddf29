using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Comparisons;

/// <summary>Some markets' outcomes side by side. The console, the API and the command line all show this.</summary>
/// <param name="Rounds">How many, from round 0, all of them have cleared.</param>
/// <param name="Differences">For each market, how it differs from the first.</param>
internal sealed record Comparison(string[] Markets, int Rounds, ComparedOutcome[] Outcomes, string[][] Differences, string[] Notices)
{
    public const int MostMarkets = 6;

    public static Comparison Of(ComparedMarket[] markets)
    {
        var first = markets[0];
        var settings = first.State.Settings;
        var currencies = markets.Select(market => market.State.Settings.Currency).OfType<string>().Distinct();
        var (money, power, energy) = (string.Join(" or ", currencies), settings.PowerUnit(), settings.EnergyUnit());
        var rounds = markets.Min(market => market.State.NextRound);

        ComparedOutcome Row(string name, string label, string unit, Func<ComparedMarket, double?> value) =>
            new(name, label, unit, [.. markets.Select(value)]);

        ComparedOutcome[] outcomes =
        [
            Row("cost", "Cost", money, market => market.Settlement.Accounts.Sum(account => account.Cost)),
            Row("welfare", "Welfare", money, market => market.Settlement.Accounts.Sum(account => account.Utility - account.Cost)),
            Row("peakImport", "Peak import", power, market => market.Settlement.Totals.PeakImport),
            Row("peakDemand", "Peak demand", power, market => market.Settlement.Totals.PeakDemand),
            Row("selfSufficiency", "Self-sufficiency", "%", market => 100 * market.Settlement.Totals.SelfSufficiency),
            Row("curtailed", "Curtailed", energy, market => market.Settlement.Totals.Curtailed),
            Row("unserved", "Unserved", energy, market => market.Settlement.Totals.Unserved),
            Row("iterations", "Iterations", "", market => market.Rounds.Sum(round => (long)round.Iterations)),
            Row("sweeps", "Sweeps", "", market => market.Rounds.Sum(round => (long)round.Sweeps)),
        ];
        return new Comparison(
            [.. markets.Select(market => market.Name)],
            rounds,
            outcomes,
            [[], .. markets[1..].Select(market => ScenarioDifferences.Between(first.Scenario, market.Scenario))],
            [.. markets.SelectMany(market => NoticesOf(market, first, rounds))]);
    }

    /// <summary>The names in an address, which has commas between them.</summary>
    public static string[] Split(string? names) =>
        [.. (names ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Distinct()];

    public static void CheckCount(int markets)
    {
        if (markets is < 2 or > MostMarkets)
        {
            throw new InvalidInputException(new Problem("Comparison", $"give 2 to {MostMarkets} different markets, not {markets}", "markets"));
        }
    }

    public static void CheckUnits((string Name, MarketSettings Settings)[] markets) => InvalidInputException.ThrowIfAny(
    [
        .. from market in markets
           where market.Settings.Unit != markets[0].Settings.Unit
           select new Problem(
               "Comparison",
               $"'{market.Name}' is in {market.Settings.PowerUnit()} and '{markets[0].Name}' is not; compare markets of one unit",
               "markets"),
    ]);

    public static Comparison Read(JsonElement json) => json.Deserialize<Comparison>(JsonSerializerOptions.Web)!;

    public void Write(Utf8JsonWriter json) => JsonSerializer.Serialize(json, this, JsonSerializerOptions.Web);

    private static IEnumerable<string> NoticesOf(ComparedMarket market, ComparedMarket first, int rounds)
    {
        var name = $"'{market.Name}'";
        if (market.Settlement.Until > rounds)
        {
            yield return $"The totals of {name} are of all its {market.Settlement.Until:N0} rounds, because it no longer keeps the first in full. "
                + "Run the others as far.";
        }
        else if (market.State.NextRound > rounds)
        {
            yield return $"{name} has cleared {market.State.NextRound:N0} rounds, of which the first {rounds:N0} are compared.";
        }

        if (market.Rounds.Length < rounds)
        {
            yield return $"{name} keeps only {market.Rounds.Length:N0} of these rounds, so its iterations, sweeps and plots cover no more.";
        }

        if (market.State.Settings.MinutesPerRound != first.State.Settings.MinutesPerRound)
        {
            yield return $"The rounds of {name} are of another length, so its totals cover another span of time.";
        }

        if (!market.State.CanReplay)
        {
            yield return $"The start of {name} is not kept, so what differs is judged by its present state.";
        }
    }
}

/// <param name="Name">Its key in the API.</param>
/// <param name="Values">One for each market; null where it has none.</param>
internal sealed record ComparedOutcome(string Name, string Label, string Unit, double?[] Values);
