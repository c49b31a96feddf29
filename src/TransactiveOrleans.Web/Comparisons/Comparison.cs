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

    /// <summary>A difference in stored energy distorts the outcomes from this share of all the energy used.</summary>
    private const double TellingShare = 0.05;

    public static Comparison Of(ComparedMarket[] markets)
    {
        var first = markets[0];
        var settings = first.State.Settings;
        var currencies = markets.Select(market => market.State.Settings.Currency).OfType<string>().Distinct();
        var (money, power, energy) = (string.Join(" or ", currencies), settings.PowerUnit(), settings.EnergyUnit());
        var rounds = ComparedMarket.SharedRounds(markets);

        ComparedOutcome Row(string name, string label, string unit, Func<ComparedMarket, double?> value) =>
            new(name, label, unit, [.. markets.Select(value)]);

        ComparedOutcome[] outcomes =
        [
            Row("cost", "Cost", money, market => market.Settlement.Accounts.Sum(account => account.Cost)),
            Row("welfare", "Welfare", money, market => market.Settlement.Accounts.Sum(account => account.Utility - account.Cost)),
            Row("gridCost", "Supplier's bill", money, market => market.GridCost),
            Row("saving", "Saving", money, market => market.Total?.Saving),
            Row("worseOff", "Owners worse off", "", market => market.Total?.WorseOff),
            Row("stored", "Left in batteries", energy, StoredAtEnd),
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
            [.. markets.SelectMany(market => NoticesOf(market, first, rounds)), .. StoreNotice(markets)]);
    }

    /// <summary>The names in an address, which has commas between them.</summary>
    public static string[] Split(string? names) =>
        [.. (names ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Distinct()];

    public static void CheckCount(int markets)
    {
        if (markets is < 2 or > MostMarkets)
        {
            throw new InvalidInputException(
                new Problem("Comparison", $"give 2 to {MostMarkets} different markets, not {markets}", "markets"));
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

    private static double? StoredAtEnd(ComparedMarket market) => market.Rounds.LastOrDefault()?.Stored;

    private static IEnumerable<string> NoticesOf(ComparedMarket market, ComparedMarket first, int rounds)
    {
        var name = $"'{market.Name}'";
        if (market.State.NextRound == 0)
        {
            yield return $"{name} has cleared no round, so there are no outcomes to compare. Run it first.";
        }
        else if (market.Settlement.Until > rounds)
        {
            yield return $"The totals of {name} are of all its {market.Settlement.Until:N0} rounds, because its first set points are no longer kept. "
                + "Run the others as far.";
        }
        else if (market.State.NextRound > rounds && rounds > 0)
        {
            yield return $"{name} has cleared {market.State.NextRound:N0} rounds, of which the first {rounds:N0} are compared.";
        }

        if (market.Rounds.Length < rounds)
        {
            yield return $"{name} keeps only {market.Rounds.Length:N0} of these rounds, so its iterations, sweeps and plots cover only those.";
        }

        if (market.State.Settings.MinutesPerRound != first.State.Settings.MinutesPerRound)
        {
            yield return $"The rounds of {name} are of another length, so its totals cover another span of time.";
        }

        if (!market.State.CanReplay)
        {
            yield return $"The start of {name} is not kept, so what differs is judged by its present state.";
        }

        // That a market with no grid has no saving needs no notice, since it has no supplier's bill either.
        if (market is { Total.WhyNone: { } why, GridCost: not null })
        {
            yield return $"{name} has no saving here. {why}";
        }
    }

    /// <summary>In a short run, more batteries seem only to cost: they have bought energy and not yet used it.</summary>
    private static string[] StoreNotice(ComparedMarket[] markets)
    {
        double[] stored = [.. markets.Select(market => StoredAtEnd(market) ?? 0)];
        var used = markets.Max(market => market.Settlement.Totals.Consumption);
        return stored.Max() - stored.Min() > TellingShare * used
            ? ["The batteries end with different amounts of energy, which cost, welfare and the supplier's bill do not count. "
                + "That matters less in a longer run."]
            : [];
    }
}
