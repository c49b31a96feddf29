using System.Text.Json;
using System.Text.Json.Nodes;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Reference;

/// <summary>Makes schema/scenario.schema.json from the declarations of settings, fields and actions.</summary>
internal static class ScenarioSchema
{
    public static string Text() =>
        Root().ToJsonString(new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = ScenarioWriter.Readable.Encoder,
        })
            + "\n";

    private static JsonObject Root() => new()
    {
        ["$schema"] = "http://json-schema.org/draft-07/schema#",
        ["title"] = $"Transactive Orleans scenario, format {ScenarioReader.Format}",
        ["type"] = "object",
        ["required"] = new JsonArray("agents"),
        ["additionalProperties"] = false,
        ["properties"] = Object(
        [
            ("$schema", Typed("string")),
            ("format", new JsonObject { ["const"] = ScenarioReader.Format }),
            .. Setting.All.Select(setting => (setting.Name, Of(setting))),
            ("agents", List(Reference("agent"), Limits.Agents)),
            ("links", Described(OrNull(List(Reference("link"), Limits.Links)), "Who may talk to whom. Where left out, all agents form one connected, shallow network.")),
            ("lines", Described(OrNull(List(Reference("line"), Limits.Lines)), "With a list, even an empty one, each bus has its own price.")),
            ("buses", Described(OrNull(List(Reference("bus"), Limits.Buses)), "Places on the map. A bus exists once something names it.")),
            (
                "profiles",
                Described(
                    Profiles(),
                    "One value a round under each name, or the name of a table beside the scenario, or a list of tables.")),
            ("events", Described(OrNull(List(Reference("event"), Limits.Events)), "Changes, each applied before its round clears.")),
        ]),
        ["definitions"] = Object(
        [
            ("id", new JsonObject { ["type"] = new JsonArray("string", "number"), ["minLength"] = 1, ["maxLength"] = Limits.IdLength }),
            ("link", Pair(Reference("id"))),
            ("quantity", AnyOf(Typed("number"), ProfileReference())),
            ("cost", Curve(paperKey: "powerCost", "minimum")),
            ("utility", Curve(paperKey: "value", "maximum")),
            ("agent", OneSortOf("kind", [.. AgentKind.All.Select(kind => (kind.Name, Of(kind)))])),
            ("line", Closed([("id", Reference("id")), .. LineFields()], "id", "from", "to")),
            ("bus", Closed([("id", Reference("id")), ("x", OrNull(Typed("number"))), ("y", OrNull(Typed("number")))], "id")),
            ("event", OneSortOf("action", [.. EventJson.KeysByAction.Select(action => (action.Key, Event(action.Key, action.Value)))])),
        ]),
    };

    private static JsonObject Of(Setting setting)
    {
        var schema = Described(Typed(setting.Type), setting.Description);
        if (setting.Choices is { } choices)
        {
            schema["enum"] = Words(choices);
        }

        if (setting.Default is null)
        {
            return OrNull(schema);
        }

        schema["default"] = JsonSerializer.SerializeToNode(setting.Default);
        return schema;
    }

    private static JsonObject Of(AgentKind kind) => Described(
        Closed(
            [
                ("id", Reference("id")),
                ("kind", Typed("string")),
                .. kind.Fields.Select(field => (field.Name, Described(Of(field), field.Description))),
            ],
            "id"),
        kind.Description);

    private static JsonObject Of(Field field) => Of(FieldJson.Of(field), field.Least);

    private static JsonObject Of(FieldJson field, double? least = null)
    {
        var schema = field.Type switch
        {
            FieldType.Number => Typed("number"),
            FieldType.WholeNumber => Typed("integer"),
            FieldType.Flag => Typed("boolean"),
            FieldType.Text => new JsonObject { ["allOf"] = new JsonArray(Reference("id")) },
            _ => new JsonObject { ["allOf"] = new JsonArray(Reference(field.Type.Spelt())) },
        };
        if (least is not null)
        {
            schema["minimum"] = least;
        }

        if (field.Default.Number is { } usual)
        {
            schema["default"] = field.Type == FieldType.Flag ? JsonValue.Create(usual.Value != 0) : JsonValue.Create(usual.Value);
        }

        return field.Default.IsEmpty ? OrNull(schema) : schema;
    }

    private static IEnumerable<(string, JsonObject)> LineFields() =>
        LineField.All.Select(field => (field.Name, Described(Of(FieldJson.Of(field)), field.Description)));

    private static JsonObject ProfileReference() => Closed(
        [
            ("profile", Described(Typed("string"), "The profile that the present round reads.")),
            ("forecast", Described(OrNull(Typed("string")), "The profile that a plan reads for later rounds. The same where left out.")),
            ("scale", Described(Typed("number"), "Multiplies both.")),
        ],
        "profile");

    private static JsonObject Event(string action, KeySet keys) =>
        Closed([.. keys.Names.Select(key => (key, EventMember(action, key)))], [.. keys.Names.Except(["links"])]);

    private static JsonObject EventMember(string action, string key) => key switch
    {
        "round" => new JsonObject { ["type"] = "integer", ["minimum"] = 0 },
        "action" => Typed("string"),
        "id" or "agent" or "line" => Reference(key),
        "between" => Reference("link"),
        "links" => OrNull(List(Reference("id"), Limits.Agents)),
        "profiles" =>
            new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = List(Typed("number"), Limits.ProfileValues, least: 1),
            },
        "set" when action == "settings" =>
            Closed([.. SettingField.All.Select(field => (field.Name, Of(Setting.All.Single(setting => setting.Name == field.Name))))]),
        "set" when action == "update-line" => Closed([.. LineFields()]),
        "set" => Closed([.. ChangesJson.AgentFields.Select(field => (field.Name, Of(field)))]),
        _ => throw new NotSupportedException($"The schema has no type for an event's {key}."),
    };

    private static JsonObject Curve(string paperKey, string quadraticBound)
    {
        var quadratic = Typed("number");
        quadratic[quadraticBound] = 0;
        return AnyOf(
            Closed([("constant", Typed("number")), ("linear", Typed("number")), ("quadratic", quadratic)]),
            Closed([("points", List(Pair(Typed("number")), Limits.CurvePoints, least: 2))], "points"),
            Closed([(paperKey, Described(Typed("number"), "The paper's own curve, for method paper alone."))], paperKey));
    }

    private static JsonObject Profiles() => new()
    {
        ["type"] = new JsonArray("object", "string", "array", "null"),
        ["items"] = new JsonObject
        {
            ["type"] = new JsonArray("string", "object"),
            ["required"] = new JsonArray("file"),
            ["properties"] = new JsonObject(ProfileFile.Keys
                .Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)Described(
                    entry.Option.Choices.Count > 0 ? new JsonObject { ["enum"] = Words(entry.Option.Choices) } : Typed("string"),
                    entry.Option.Description)))
                .Prepend(KeyValuePair.Create("file", (JsonNode?)Typed("string")))),
            ["additionalProperties"] = false,
        },
        ["additionalProperties"] = List(Typed("number"), Limits.ProfileValues, least: 1),
    };

    /// <summary>By if and then, with which an editor completes and complains only about the sort that is named.</summary>
    private static JsonObject OneSortOf(string key, (string Name, JsonObject Schema)[] sorts) => new()
    {
        ["type"] = "object",
        ["required"] = new JsonArray(key),
        ["properties"] = new JsonObject { [key] = new JsonObject { ["enum"] = Words(sorts.Select(sort => sort.Name)) } },
        ["allOf"] = new JsonArray([.. sorts.Select(sort => new JsonObject
        {
            ["if"] = new JsonObject
            {
                ["required"] = new JsonArray(key),
                ["properties"] = new JsonObject { [key] = new JsonObject { ["const"] = sort.Name } },
            },
            ["then"] = sort.Schema,
        })]),
    };

    private static JsonObject Closed((string, JsonObject)[] properties, params string[] required) =>
        new()
        {
            ["type"] = "object",
            ["required"] = Words(required),
            ["additionalProperties"] = false,
            ["properties"] = Object(properties),
        };

    private static JsonObject Object((string Key, JsonObject Value)[] members) =>
        new(members.Select(member => KeyValuePair.Create(member.Key, (JsonNode)member.Value)));

    private static JsonObject List(JsonObject items, int most, int least = 0) =>
        new() { ["type"] = "array", ["items"] = items, ["minItems"] = least, ["maxItems"] = most };

    private static JsonObject Pair(JsonObject items) => List(items, most: 2, least: 2);

    private static JsonObject AnyOf(params JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private static JsonArray Words(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];

    private static JsonObject OrNull(JsonObject schema)
    {
        if (schema["type"] is null)
        {
            return AnyOf(schema, Typed("null"));
        }

        schema["type"] = new JsonArray(schema["type"].GetValue<string>(), "null");
        return schema;
    }

    private static JsonObject Described(JsonObject schema, string description)
    {
        schema.Insert(0, "description", description);
        return schema;
    }
}
