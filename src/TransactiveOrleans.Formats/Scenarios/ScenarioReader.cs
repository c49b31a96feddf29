using System.Text;
using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>A scenario as read, before its files of profiles are opened and before any check.</summary>
/// <param name="StartsOnTheClock">Whether its start has no offset, and so is a time in its zone.</param>
internal sealed record UncheckedScenario(Scenario Scenario, ProfileFile[] ProfileFiles, bool StartsOnTheClock);

/// <summary>Reads scenario JSON in one pass, reporting what it can't read and going on.</summary>
internal sealed class ScenarioReader
{
    public const int Format = 1;

    private const string Place = "Scenario";

    private static readonly KeySet Keys = new(
        [
            .. Setting.All.Select(setting => setting.Name), "format", "$schema", "agents", "links",
            "lines", "buses", "profiles", "events",
        ]);

    private readonly JsonSource _source;
    private readonly Findings _findings;
    private readonly ValueReader _top;
    private readonly AgentReader _agents;
    private Scenario _scenario;
    private ProfileFile[] _profileFiles = [];
    private bool _startsOnTheClock;

    private ScenarioReader(InputFile file, Findings findings, Encoding? codePage)
    {
        _source = new JsonSource(TextDecoding.ToUtf8(file, codePage));
        _findings = findings;
        _top = new ValueReader(findings, Place);
        _agents = new AgentReader(findings);
        _scenario = new Scenario { Settings = new MarketSettings { Name = Path.GetFileNameWithoutExtension(file.Name) } };
    }

    /// <param name="codePage">For a file that is not Unicode.</param>
    public static UncheckedScenario Read(InputFile file, Findings findings, Encoding? codePage = null)
    {
        var isCodePageAssumed = TextDecoding.AssumesCodePage(file, codePage);
        if (isCodePageAssumed)
        {
            if (TextDecoding.LineOfStrayByte(file) is { } line)
            {
                throw new InvalidInputException(new Problem(
                    $"Line {line}",
                    "the file is UTF-8, but a character here is in another encoding; retype it and save the file as UTF-8"));
            }

            findings.Notices.Add($"{file.Name} is not Unicode, and is read as Windows-1252. If a name is misspelt, {CodePage.Advice}.");
        }

        var reader = new ScenarioReader(file, findings, codePage);
        try
        {
            return reader._source.Read(reader.ReadTop);
        }
        catch (InvalidInputException refusal) when (isCodePageAssumed)
        {
            // In East Asian code pages, the second half of a letter may read as a backslash.
            throw new InvalidInputException(
                [.. refusal.Problems, new Problem(file.Name, $"it is not Unicode, which may be the cause; {CodePage.Advice}")]);
        }
    }

    private UncheckedScenario ReadTop(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            throw Refusal("""it must be one JSON object, such as {"agents": [...]}""");
        }

        var seen = new HashSet<string>();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.GetString()!;
            var index = Keys.IndexOf(key);
            reader.Read();
            if (index >= 0 && seen.Add(Keys.Names[index]))
            {
                ReadMember(ref reader, index);
                continue;
            }

            if (index >= 0)
            {
                _top.Repeated(Keys.Names[index]);
            }
            else if (_top.Unknown(key, Keys) is { } meant)
            {
                DoubtWhatDependsOn(meant);
            }

            reader.Skip();
        }

        if (!seen.Contains("agents"))
        {
            _findings.AddChecked([new Problem(Place, "agents is missing; give a list of agents, which may be empty", "agents")]);
            DoubtWhatDependsOn("agents");
        }

        return new UncheckedScenario(_scenario, _profileFiles, _startsOnTheClock);
    }

    private void ReadMember(ref Utf8JsonReader reader, int index)
    {
        var key = Keys.Names[index];
        switch (key, reader.TokenType)
        {
            case ("agents", JsonTokenType.StartArray):
                _scenario = _scenario with { Agents = ReadList(ref reader, key, Limits.Agents, ReadAgent) };
                break;
            case ("links", JsonTokenType.StartArray):
                _scenario = _scenario with { Links = ReadList(ref reader, key, Limits.Links, ReadLink) };
                break;
            case ("lines", JsonTokenType.StartArray):
                _scenario = _scenario with { Lines = ReadList(ref reader, key, Limits.Lines, ReadLine) };
                break;
            case ("buses", JsonTokenType.StartArray):
                _scenario = _scenario with { Buses = ReadList(ref reader, key, Limits.Buses, ReadBus) };
                break;
            case ("events", JsonTokenType.StartArray):
                var events = new EventJson(_findings, _agents);
                _scenario = _scenario with
                {
                    Events = ReadList(ref reader, key, Limits.Events, (value, number) => events.Read(value, number, _source.Line)),
                };
                break;
            case ("profiles", JsonTokenType.StartObject):
                _scenario = _scenario with { Profiles = ProfilesJson.Read(ref reader, _source, _findings) };
                break;
            case ("links" or "lines" or "buses" or "events" or "profiles", JsonTokenType.Null):
                break;
            default:
                using (var entry = _source.Entry(ref reader))
                {
                    ReadSmallMember(entry.RootElement, index);
                }

                break;
        }
    }

    private void ReadSmallMember(JsonElement value, int index)
    {
        var key = Keys.Names[index];
        var before = _findings.Count;
        switch (key)
        {
            case "$schema":
                break;
            case "format":
                CheckFormat(value);
                break;
            case "agents" or "links" or "lines" or "buses" or "events":
                _top.Refuse(value, key, "a list in square brackets");
                break;
            case "profiles":
                _profileFiles = ProfileFile.Read(value, _top);
                break;
            case var _ when value.ValueKind != JsonValueKind.Null || Setting.All[index].Default is not null:
                _scenario = _scenario with { Settings = Setting.All[index].Read(_top, value, _scenario.Settings) };
                _startsOnTheClock |= key == "start" && StampText.Parse(ValueReader.AsText(value)?.Trim()) is { Offset: null };
                break;
        }

        if (_findings.Count > before)
        {
            DoubtWhatDependsOn(key);
        }
    }

    private void CheckFormat(JsonElement value)
    {
        var format = _top.WholeNumber(value, "format");
        if (format > Format)
        {
            // Whatever else seems wrong may be right in that format.
            throw Refusal($"it is in format {format}, and this version reads format {Format}; upgrade Transactive Orleans");
        }

        if (format < 1)
        {
            _top.Refuse(value, "format", $"{Format}");
        }
    }

    private void DoubtWhatDependsOn(string key)
    {
        string[] words = key switch
        {
            "agents" => ["agent"],
            "lines" => ["line", "lines"],
            "profiles" => ["profile"],
            _ => Setting.All.FirstOrDefault(setting => setting.Name == key)?.Bears ?? [],
        };
        foreach (var word in words)
        {
            _findings.Doubt(Findings.All, word);
        }
    }

    private T[] ReadList<T>(ref Utf8JsonReader reader, string what, int limit, Func<JsonElement, int, T> read)
    {
        // Counting first refuses too long a list before any of it is built, and sizes the array.
        var count = 0;
        for (var ahead = reader; ahead.Read() && ahead.TokenType != JsonTokenType.EndArray; ahead.Skip())
        {
            if (++count > limit)
            {
                throw Refusal($"it has more {what} than the limit of {limit:N0}");
            }
        }

        var items = new T[count];
        for (var i = 0; reader.Read() && i < count; i++)
        {
            using var entry = _source.Entry(ref reader);
            items[i] = read(entry.RootElement, i + 1);
        }

        return items;
    }

    private Agent ReadAgent(JsonElement value, int number) => _agents.Read(value, () => $"Agent {number} (line {_source.Line})");

    private Line ReadLine(JsonElement value, int number) =>
        LineJson.Read(value, _findings, () => $"Entry {number} of lines (line {_source.Line})");

    private Bus ReadBus(JsonElement value, int number) => BusJson.Read(value, _findings, () => $"Bus {number} (line {_source.Line})");

    private Link ReadLink(JsonElement value, int number)
    {
        if (ValueReader.AsIds(value) is [var a, var b])
        {
            return new Link(a, b);
        }

        _findings.Add(new Problem(
            $"Link {number} (line {_source.Line})",
            $"""it is {ValueReader.Describe(value)}; give two ids, such as ["g1", "d1"]""",
            "links"));
        _findings.Doubt($"Link {number} ('' to '')", Findings.All);
        return new Link("", "");
    }

    private static InvalidInputException Refusal(string message) => new(new Problem(Place, message));
}
