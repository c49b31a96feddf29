using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Markets;

/// <summary>A setting that may change while a market runs.</summary>
/// <param name="Name">As a scenario spells it.</param>
/// <param name="Set">An empty value restores the default.</param>
public sealed record SettingField(
    string Name, FieldType Type, Func<MarketSettings, FieldValue> Get, Func<MarketSettings, FieldValue, MarketSettings> Set)
{
    private const string Place = "Settings";

    public static IReadOnlyList<SettingField> All { get; } =
    [
        new("horizon", FieldType.WholeNumber,
            market => new FieldValue(market.Horizon),
            (market, value) => market with { Horizon = (int)(value.Number?.Value ?? 1) }),
        new("replanEvery", FieldType.WholeNumber,
            market => new FieldValue(market.ReplanEvery),
            (market, value) => market with { ReplanEvery = (int)(value.Number?.Value ?? 1) }),
        Choice<Method>("method", market => market.Method, (market, method) => market with { Method = method }),
        Choice<Consensus>("consensus", market => market.Consensus, (market, consensus) => market with { Consensus = consensus }),
        new("priceCap", FieldType.Number,
            market => market.PriceCap is { } cap ? new FieldValue(cap) : default,
            (market, value) => market with { PriceCap = value.Number?.Value }),
        new("priceFloor", FieldType.Number,
            market => market.PriceFloor is { } floor ? new FieldValue(floor) : default,
            (market, value) => market with { PriceFloor = value.Number?.Value }),
        new("currency", FieldType.Text,
            market => new FieldValue { Text = market.Currency },
            (market, value) => market with { Currency = value.Text }),
    ];

    /// <summary>The words that it takes; null where it is no choice.</summary>
    public IReadOnlyList<string>? Choices { get; private init; }

    /// <summary>Finds a setting by name, in any letter case.</summary>
    public static SettingField? Find(string name) =>
        All.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Changes some settings, and lists the problems of the result. With any, the settings come back as they were.</summary>
    internal static (MarketSettings Updated, Problem[] Problems) Update(MarketSettings settings, FieldChange[] changes, bool hasLines)
    {
        Problem[] problems = [.. from change in changes let fault = Fault(change) where fault is not null select new Problem(Place, fault, change.Name)];
        if (problems.Length > 0)
        {
            return (settings, problems);
        }

        var updated = changes.Aggregate(settings, (market, change) => Find(change.Name)!.Set(market, change.Value));
        problems =
        [
            .. SettingsCheck.Run(updated)
                .Concat(SettingsCheck.ForPlans(updated, hasLines))
                .Select(problem => problem with { Place = Place }),
        ];
        return (problems.Length == 0 ? updated : settings, problems);
    }

    private static string? Fault(FieldChange change)
    {
        if (Find(change.Name) is not { } setting)
        {
            return $"'{change.Name}' is no setting that can change; those are {string.Join(", ", All.Select(one => one.Name))}";
        }

        return setting.Choices is { } choices && change.Value.Text is { } word && !choices.Contains(word.Trim(), StringComparer.OrdinalIgnoreCase)
            ? $"{setting.Name} is '{word}'; give one of {string.Join(", ", choices)}"
            : change.Fault(setting.Name, setting.Type);
    }

    private static SettingField Choice<T>(string name, Func<MarketSettings, T> get, Func<MarketSettings, T, MarketSettings> set)
        where T : struct, Enum
    {
        MarketSettings Set(MarketSettings market, FieldValue value) =>
            set(market, Spelling.TryRead<T>(value.Text?.Trim() ?? "", out var choice) ? choice : default);

        return new(name, FieldType.Text, market => new FieldValue { Text = get(market).Spelt() }, Set)
        {
            Choices = Spelling.Choices<T>(),
        };
    }
}
