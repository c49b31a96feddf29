using System.Globalization;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>
/// One of a scenario's settings. The reader, the writer, the schema and the reference all work from <see cref="All"/>.
/// </summary>
/// <param name="Type">As JSON Schema names it.</param>
/// <param name="Get">Gives a string, a double, or null where the setting is not set.</param>
internal sealed record Setting(
    string Name,
    string Type,
    string Description,
    Func<MarketSettings, object?> Get,
    Func<ValueReader, JsonElement, MarketSettings, MarketSettings> Read)
{
    private const string InstantForm = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz";

    private static readonly MarketSettings Defaults = new();

    private static readonly string[] InstantForms =
    [
        "yyyy-MM-dd",
        .. from separator in "T "
           from time in (string[])["HH:mm", "HH:mm:ss.FFFFFFF"]
           from offset in (string[])["K", "zz"]
           select $"yyyy-MM-dd'{separator}'{time}{offset}",
    ];

    public static IReadOnlyList<Setting> All { get; } =
    [
        Text(
            "name",
            "What reports and results call the market. The file's name where left out.",
            market => market.Name,
            (market, text) => market with { Name = text }),
        Text(
            "description",
            "A note for people, such as where the data comes from.",
            market => market.Description,
            (market, text) => market with { Description = text }),
        Choice<PowerUnit>(
            "unit",
            "The unit of power. Energy is in unit-hours, prices are per unit-hour, and curves are money per hour.",
            market => market.Unit,
            (market, unit) => market with { Unit = unit })
            with { Bears = ["priceCap", "priceFloor"] },
        Text("currency", "A label for money, such as EUR. Nothing is converted.",
            market => market.Currency, (market, text) => market with { Currency = text }),
        WholeNumber("rounds", "How many rounds a run clears. They count from 0.",
            market => market.Rounds, (market, rounds) => market with { Rounds = rounds }),
        Number(
            "minutesPerRound",
            "The length of a round.",
            market => market.MinutesPerRound,
            (market, minutes) => market with { MinutesPerRound = minutes })
            with { Bears = ["energy"] },
        new(
            "start",
            "string",
            "When round 0 begins, in ISO 8601, such as 2026-06-21T00:00:00+02:00. With no offset it is in timeZone, or else UTC.",
            market => market.Start?.ToString(InstantForm, CultureInfo.InvariantCulture),
            (reader, value, market) => market with { Start = ReadInstant(reader, value) }),
        Text(
            "timeZone",
            "An IANA name, such as Europe/Berlin. Clock times, daily windows and daily profiles then follow its clock changes.",
            market => market.TimeZone, (market, name) => market with { TimeZone = name.Trim() }),
        WholeNumber("horizon", $"How many rounds a plan covers, the present one first. At most {Limits.Horizon}.",
            market => market.Horizon, (market, rounds) => market with { Horizon = rounds })
            with { Bears = ["horizon"] },
        WholeNumber("replanEvery", "For how many rounds a plan is followed, unless something changes. At most horizon.",
            market => market.ReplanEvery, (market, rounds) => market with { ReplanEvery = rounds }),
        Choice<Method>(
            "method",
            "How set points are found: the optimum in every round, a step toward it, or the paper's algorithm as printed.",
            market => market.Method,
            (market, method) => market with { Method = method })
            with { Bears = ["method"] },
        Choice<Consensus>(
            "consensus",
            "How agents add up their values: down and up the tree, or by the paper's exchanges in lock step.",
            market => market.Consensus,
            (market, consensus) => market with { Consensus = consensus }),
        Number(
            "stepSize",
            "The step of methods projected and paper. Automatic where left out.",
            market => market.StepSize,
            (market, step) => market with { StepSize = step }),
        Number(
            "priceCap",
            "The highest price, and the price in a shortage. Where left out, 10 per kWh or 10,000 per MWh.",
            market => market.PriceCap,
            (market, cap) => market with { PriceCap = cap })
            with { Bears = ["priceCap"] },
        Number(
            "priceFloor",
            "The lowest price, and the price in a surplus. Where left out, -10 per kWh or -10,000 per MWh.",
            market => market.PriceFloor,
            (market, floor) => market with { PriceFloor = floor })
            with { Bears = ["priceFloor"] },
        Number("basePower", "The power on which the lines' reactances are per unit.",
            market => market.BasePower, (market, power) => market with { BasePower = power }),
    ];

    public IReadOnlyList<string>? Choices { get; private init; }

    /// <summary>Words of the checks whose outcome depends on this setting.</summary>
    public string[] Bears { get; private init; } = [];

    public object? Default => Name == "name" ? null : Get(Defaults);

    private static Setting Text(
        string name, string description, Func<MarketSettings, string?> get, Func<MarketSettings, string, MarketSettings> set) =>
        new(name, "string", description, get, (reader, value, market) =>
            reader.Text(value, name) is { } text ? set(market, text) : market);

    private static Setting Number(
        string name, string description, Func<MarketSettings, double?> get, Func<MarketSettings, double, MarketSettings> set) =>
        new(name, "number", description, market => get(market), (reader, value, market) =>
            reader.Number(value, name) is { } number ? set(market, number) : market);

    private static Setting WholeNumber(
        string name, string description, Func<MarketSettings, int> get, Func<MarketSettings, int, MarketSettings> set) =>
        new(name, "integer", description, market => (double)get(market),
            (reader, value, market) => reader.WholeNumber(value, name) is { } number ? set(market, number) : market);

    private static Setting Choice<T>(
        string name, string description, Func<MarketSettings, T> get, Func<MarketSettings, T, MarketSettings> set)
        where T : struct, Enum
    {
        MarketSettings Read(ValueReader reader, JsonElement value, MarketSettings market) =>
            Spelling.TryRead<T>(reader.Choice(value, name, Spelling.Choices<T>()) ?? "", out var choice) ? set(market, choice) : market;

        return new(name, "string", description, market => get(market).Spelt(), Read) { Choices = Spelling.Choices<T>() };
    }

    // Never the machine's own zone: a file must mean the same everywhere.
    private static DateTimeOffset? ReadInstant(ValueReader reader, JsonElement value)
    {
        if (DateTimeOffset.TryParseExact(
            ValueReader.AsText(value)?.Trim(),
            InstantForms,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var instant))
        {
            return instant;
        }

        reader.Refuse(value, "start", "a date and time in ISO 8601, such as \"2026-06-21T00:00:00+02:00\"");
        return null;
    }
}
