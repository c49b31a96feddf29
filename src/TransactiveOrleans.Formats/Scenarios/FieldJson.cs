using System.Text.Json;
using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The value of an agent's field in JSON.</summary>
internal static class FieldJson
{
    private static readonly KeySet ProfileKeys = new("profile", "scale");

    private static readonly Dictionary<Field, FieldValue> Defaults = AgentKind.All
        .SelectMany(kind => kind.Fields.Select(field => KeyValuePair.Create(field, field.Get(kind.Blank("")))))
        .ToDictionary();

    /// <summary>What a field holds where it is left out.</summary>
    public static FieldValue Default(this Field field) => Defaults[field];

    /// <summary>Reads a value; null if it could not be read.</summary>
    public static FieldValue? Read(ValueReader reader, JsonElement value, Field field)
    {
        // Programs write infinity and missing data as null, and "max": null must not pass for 0.
        if (value.ValueKind == JsonValueKind.Null && field.Default().IsEmpty)
        {
            return default(FieldValue);
        }

        if (field.IsCurve)
        {
            return CurveJson.Read(reader, value, field.Name) is { } curve ? new FieldValue(Curve: curve) : null;
        }

        Quantity? number = field.Type switch
        {
            FieldType.Quantity when value.ValueKind == JsonValueKind.Object => ReadProfile(reader.Inside(field.Name), value),
            FieldType.Quantity => reader.Number(value, field.Name, """a number, or {"profile": "name", "scale": 1}"""),
            FieldType.WholeNumber => reader.WholeNumber(value, field.Name),
            _ => reader.Number(value, field.Name),
        };
        return number is null ? null : new FieldValue(number);
    }

    public static void Write(Utf8JsonWriter writer, string name, FieldValue value)
    {
        writer.WritePropertyName(name);
        switch (value)
        {
            case { Curve: { } curve }:
                CurveJson.Write(writer, curve);
                break;
            case { Number: { Profile: { } profile, Value: var scale } }:
                writer.WriteStartObject();
                writer.WriteString("profile", profile);
                if (scale != 1)
                {
                    writer.WriteNumber("scale", scale);
                }

                writer.WriteEndObject();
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
        var scale = reader.Number(members["scale"], "scale") ?? 1;
        return name is null ? null : new Quantity(scale, name);
    }
}
