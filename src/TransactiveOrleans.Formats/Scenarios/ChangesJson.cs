using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The <c>set</c> of an event: new values for some fields of an agent or a line, or for some settings.</summary>
internal sealed class ChangesJson
{
    private readonly FieldJson[] _fields;
    private readonly KeySet _keys;
    private readonly string _wanted;

    private ChangesJson(IEnumerable<FieldJson> fields, string example, Func<string, string?> explain)
    {
        _fields = [.. fields];
        _keys = new KeySet([.. _fields.Select(field => field.Name)]) { Explain = key => explain(key.Trim().ToLowerInvariant()) };
        _wanted = $"the fields to change, such as {example}";
    }

    /// <summary>
    /// One field for each name. An update names no kind, so a value may follow a profile if any kind allows that.
    /// The checks see that the agent has the field and takes the value.
    /// </summary>
    public static Field[] AgentFields { get; } =
    [
        .. AgentKind.All
            .SelectMany(kind => kind.Fields)
            .GroupBy(field => field.Name, (_, namesakes) => namesakes.MaxBy(field => field.Type == FieldType.Quantity)!),
    ];

    public static ChangesJson OfAgent { get; } = new(
        AgentFields.Select(FieldJson.Of),
        """{"max": 20}""",
        key => key switch
        {
            "id" or "kind" => "an agent keeps its id and kind, so remove it and add another",
            _ when LineField.Find(key) is not null => "it belongs to a line, which the action update-line changes",
            _ => null,
        });

    public static ChangesJson OfLine { get; } = new(
        LineField.All.Select(FieldJson.Of),
        """{"limit": 20} or {"tripped": true}""",
        key => key == "id" ? "a line keeps its id, so remove it and add another" : null);

    public static ChangesJson OfSettings { get; } = new(
        SettingField.All.Select(FieldJson.Of),
        """{"horizon": 24}""",
        key =>
            Setting.All.Any(one => one.Name.Equals(key, StringComparison.OrdinalIgnoreCase))
                ? "it is fixed when the market is created"
                : null);

    /// <summary>Reads the <c>set</c> among an event's members. What can't be read is reported and left out.</summary>
    public FieldChange[] Read(ValueReader reader, Members update) =>
        reader.Required(update, "set", _wanted) is { } set ? Read(reader, set) : [];

    public FieldChange[] Read(ValueReader reader, JsonElement set)
    {
        if (set.ValueKind != JsonValueKind.Object)
        {
            reader.Refuse(set, "set", _wanted);
            return [];
        }

        return Given(reader, reader.Members(set, _keys));
    }

    /// <summary>The fields that an object gives, whose keys begin with the fields in their order.</summary>
    public FieldChange[] Given(ValueReader reader, Members members)
    {
        var changes = new List<FieldChange>();
        foreach (var (index, field) in _fields.Index())
        {
            if (members[index] is { } given && field.Read(reader, given) is { } value)
            {
                changes.Add(new FieldChange(field.Name, value));
            }
        }

        return [.. changes];
    }

    public void Write(Utf8JsonWriter writer, FieldChange[] changes)
    {
        writer.WriteStartObject("set");
        foreach (var (name, value) in changes)
        {
            var index = _keys.IndexOf(name);
            var field = index >= 0 ? _fields[index] : new FieldJson(name, FieldType.Quantity, default);
            field.Write(writer, value);
        }

        writer.WriteEndObject();
    }
}
