using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>A field of an agent or a line, or a setting, as far as its JSON depends on it.</summary>
/// <param name="Default">What it holds where it is left out.</param>
internal sealed record FieldJson(string Name, FieldType Type, FieldValue Default)
{
    private static readonly KeySet ProfileKeys = new("profile", "forecast", "scale");

    private static readonly Dictionary<Field, FieldJson> OfAgents = AgentKind.All
        .SelectMany(kind => kind.Fields, (kind, field) => (field, new FieldJson(field.Name, field.Type, field.Get(kind.Blank("")))))
        .ToDictionary();

    private static readonly Dictionary<LineField, FieldJson> OfLines = LineField.All
        .ToDictionary(field => field, field => new FieldJson(field.Name, field.Type, field.Get(new Line("", "", ""))));

    public static FieldJson Of(Field field) => OfAgents[field];

    public static FieldJson Of(LineField field) => OfLines[field];

    public static FieldJson Of(SettingField field) => new(field.Name, field.Type, field.Get(new MarketSettings()));

    /// <summary>Reads a value; null if it could not be read.</summary>
    public FieldValue? Read(ValueReader reader, JsonElement value)
    {
        // Programs write infinity and missing data as null, and "max": null must not pass for 0.
        if (value.ValueKind == JsonValueKind.Null && Default.IsEmpty)
        {
            return default(FieldValue);
        }

        return Type switch
        {
            FieldType.Cost or FieldType.Utility =>
                CurveJson.Read(reader, value, Name) is { } curve ? new FieldValue(Curve: curve) : null,
            FieldType.Text => reader.Text(value, Name) is { } text ? new FieldValue { Text = Names.Uniform(text) } : null,
            FieldType.Flag => reader.Flag(value, Name) is { } isSet ? new FieldValue(isSet ? 1 : 0) : null,
            _ => ReadNumber(reader, value) is { } number ? new FieldValue(number) : null,
        };
    }

    public void WriteUnlessDefault(Utf8JsonWriter writer, FieldValue value)
    {
        if (value != Default)
        {
            Write(writer, value);
        }
    }

    /// <summary>
    /// Writes the name and the value. An empty value stands for the default, which is null only where it is empty too.
    /// </summary>
    public void Write(Utf8JsonWriter writer, FieldValue value)
    {
        writer.WritePropertyName(Name);
        switch (value.IsEmpty ? Default : value)
        {
            case { Curve: { } curve }:
                CurveJson.Write(writer, curve);
                break;
            case { Text: { } text }:
                writer.WriteStringValue(text);
                break;
            case { Number: { Profile: not null } quantity }:
                WriteProfile(writer, quantity);
                break;
            case { Number.Value: var number } when Type == FieldType.Flag:
                writer.WriteBooleanValue(number != 0);
                break;
            case { Number.Value: var number }:
                writer.WriteNumberValue(number);
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }

    private static Quantity? ReadProfile(ValueReader reader, JsonElement value)
    {
        var members = reader.Members(value, ProfileKeys);
        var name = reader.Text(reader.Required(members, "profile", "a profile's name"), "profile");
        var forecast = reader.Text(members.Optional("forecast"), "forecast");
        var scale = reader.Number(members["scale"], "scale") ?? 1;
        return name is null ? null : new Quantity(scale, name) { Forecast = forecast };
    }

    private static void WriteProfile(Utf8JsonWriter writer, Quantity quantity)
    {
        writer.WriteStartObject();
        writer.WriteString("profile", quantity.Profile);
        if (quantity.Forecast is not null)
        {
            writer.WriteString("forecast", quantity.Forecast);
        }

        if (quantity.Value != 1)
        {
            writer.WriteNumber("scale", quantity.Value);
        }

        writer.WriteEndObject();
    }

    private Quantity? ReadNumber(ValueReader reader, JsonElement value) => Type switch
    {
        FieldType.Quantity when value.ValueKind == JsonValueKind.Object => ReadProfile(reader.Inside(Name), value),
        FieldType.Quantity => reader.Number(value, Name, """a number, or {"profile": "name", "scale": 1}"""),
        FieldType.WholeNumber => reader.WholeNumber(value, Name),
        _ => reader.Number(value, Name),
    };
}
