using System.Globalization;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Forms;

internal enum MarketSource
{
    Example,
    Files,
    Generated,
    Empty,
}

/// <summary>A new market as it is being described.</summary>
internal sealed class MarketDraft
{
    public MarketSource Source { get; set; }

    /// <summary>Empty for the suggested one.</summary>
    public string Name { get; set; } = "";

    /// <summary>Null, as for <see cref="Consensus"/>, keeps the source's own.</summary>
    public Method? Method { get; set; }

    public Consensus? Consensus { get; set; }

    /// <summary>Empty, as for <see cref="ReplanEvery"/>, keeps the source's own.</summary>
    public string Currency { get; set; } = "";

    public string Horizon { get; set; } = "";

    public string ReplanEvery { get; set; } = "";

    public string Example { get; set; } = BundledExamples.Has("community") ? "community" : BundledExamples.Names[0];

    public List<InputFile> Files { get; } = [];

    public TableOptionsDraft Tables { get; } = new();

    /// <summary>Of a MATPOWER case.</summary>
    public bool ReadsLines { get; set; } = true;

    /// <summary>Of a PyPSA network.</summary>
    public bool Approximates { get; set; }

    /// <summary>Of an empty market.</summary>
    public bool HasLines { get; set; }

    public string Agents { get; set; } = "1000";

    public string Seed { get; set; } = "1";

    public PowerUnit? Unit { get; set; }

    public string MinutesPerRound { get; set; } = "15";

    /// <summary>In ISO 8601; empty for rounds with no clock time.</summary>
    public string Start { get; set; } = "";

    /// <summary>A free name that comes from the source.</summary>
    public string SuggestName(IReadOnlySet<string> taken)
    {
        var origin = Source switch
        {
            MarketSource.Example => Example,
            MarketSource.Files => Files
                .OrderBy(file => Path.GetExtension(file.Name) is not (".json" or ".m" or ".zip"))
                .Select(file => TableName.Of(file.Name))
                .FirstOrDefault() ?? "",
            MarketSource.Generated => "generated",
            _ => "",
        };
        var plain = string.Concat(origin.Take(MarketName.MaxLength - 8).Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? letter : '-')).Trim('-', '_');
        var stem = $"{(plain.Length > 0 ? plain : "market")}{(Method is { } method and not Core.Markets.Method.Exact ? $"-{method.Spelt()}" : "")}";
        stem = stem[..Math.Min(stem.Length, MarketName.MaxLength - 8)];
        return Enumerable.Range(1, int.MaxValue)
            .Select(number => number == 1 ? stem : $"{stem}-{number}")
            .First(name => !taken.Contains(name));
    }

    /// <exception cref="InvalidInputException">With every problem of the source.</exception>
    public LoadedScenario Load(string name)
    {
        var options = new InputOptions
        {
            UnnamedTable = name,
            Method = Method,
            Consensus = Consensus,
            Currency = Currency.Trim() is { Length: > 0 } currency ? currency : null,
            Horizon = ReadRounds(Horizon, "horizon"),
            ReplanEvery = ReadRounds(ReplanEvery, "replanEvery"),
            Lines = ReadsLines,
            Approximate = Approximates,
        };
        return Source switch
        {
            MarketSource.Example => ScenarioSources.Example(Example, options),
            MarketSource.Files when Files.Count == 0 => throw new InvalidInputException(new Problem("", "Choose a file first.")),
            MarketSource.Files => ScenarioSources.Uploaded([.. Files], options with { Tables = Tables.Read() }),
            MarketSource.Generated => ScenarioSources.Generated(ReadWhole(Agents, "agents"), ReadWhole(Seed, "seed"), options),
            _ => Empty(name, options),
        };
    }

    /// <summary>Reads the files as they are now, whatever is changed meanwhile. Null unless a table is among them.</summary>
    public Func<LoadedScenario>? TableReading()
    {
        InputFile[] files = [.. Files];
        var tables = Tables.Copy();
        var options = new InputOptions { Lines = ReadsLines, Approximate = Approximates };
        return Array.Exists(files, file => TableFile.IsTable(file.Name))
            && !ScenarioInput.IsNetwork([.. files.Select(file => file.Name)])
            ? () => ScenarioSources.Uploaded(files, options with { Tables = tables.Read() })
            : null;
    }

    private static InvalidInputException Refusal(string field, string message) => new(new Problem("", message, field));

    private static int ReadWhole(string text, string field) =>
        int.TryParse(text.Replace(" ", ""), NumberStyles.Integer | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Refusal(field, $"'{text}' is not a whole number, or is too large");

    private static int? ReadRounds(string text, string field) => text.Trim().Length == 0 ? null : ReadWhole(text, field);

    private LoadedScenario Empty(string name, InputOptions options)
    {
        var settings = new MarketSettings { Name = name, Unit = Unit ?? default, MinutesPerRound = ReadMinutes(), Start = ReadStart() };
        var empty = ScenarioSources.Empty(options.Applied(settings));
        return HasLines ? empty with { Scenario = empty.Scenario with { Lines = [] } } : empty;
    }

    private double ReadMinutes()
    {
        try
        {
            return TypedNumber.Read(MinutesPerRound) ?? new MarketSettings().MinutesPerRound;
        }
        catch (FormatException error)
        {
            throw Refusal("minutesPerRound", error.Message);
        }
    }

    private DateTimeOffset? ReadStart() =>
        Start.Trim().Length == 0 ? null
        : DateTimeOffset.TryParseExact(Start.Trim().Replace(' ', 'T'), ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ssK"], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var start) ? start
        : throw Refusal("start", $"'{Start}' is not a time; write it like 2026-06-21T06:00+02:00");
}
