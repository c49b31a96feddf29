using System.Text.Json;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>An entry of a scenario's <c>buses</c>: a name, and a place on the map.</summary>
public static class BusJson
{
    private static readonly KeySet Keys = new("id", "x", "y");

    /// <summary>Writes a bus into an object that the caller has opened and may add to.</summary>
    public static void WriteProperties(Utf8JsonWriter writer, Bus bus)
    {
        writer.WriteString("id", bus.Id);
        if (bus.X is { } x)
        {
            writer.WriteNumber("x", x);
        }

        if (bus.Y is { } y)
        {
            writer.WriteNumber("y", y);
        }
    }

    internal static void Write(Utf8JsonWriter writer, Bus bus)
    {
        writer.WriteStartObject();
        WriteProperties(writer, bus);
        writer.WriteEndObject();
    }

    /// <summary>Reads a bus. One with no id is reported and stood in for.</summary>
    /// <param name="unnamed">How to name it where it has no id: "Bus 3 (line 12)".</param>
    internal static Bus Read(JsonElement value, Findings findings, Func<string> unnamed)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            var advice = """give an object, such as {"id": "a", "x": 9.52, "y": 52.36}""";
            findings.Add(new Problem(unnamed(), $"it is {ValueReader.Describe(value)}; {advice}", "buses"));
            return new Bus(unnamed());
        }

        var id = ValueReader.AsText(Keys.Pick(value)["id"]);
        var reader = new ValueReader(findings, id is null ? unnamed() : $"Bus '{Names.Shortened(id)}'");
        var members = reader.Members(value, Keys);
        reader.Text(reader.Required(members, "id", "the name by which agents and lines know it"), "id");
        return new Bus(
            Names.Uniform(id ?? unnamed()), reader.Number(members.Optional("x"), "x"), reader.Number(members.Optional("y"), "y"));
    }
}
