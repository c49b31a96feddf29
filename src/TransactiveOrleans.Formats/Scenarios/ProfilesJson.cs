using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>Profiles given inside a scenario: <c>{"name": [one value a round]}</c>.</summary>
internal static class ProfilesJson
{
    public static Profiles Read(ref Utf8JsonReader reader, JsonSource source, Findings findings)
    {
        var profiles = new List<Profile>();
        var room = Limits.ProfileValues;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            var place = new ValueReader(findings, $"Profile '{Names.Shortened(name)}'");
            reader.Read();
            var values = ReadValues(ref reader, source, place, room);
            room -= values.Length;
            profiles.Add(new Profile(name, values));
            if (room < 0 || profiles.Count > Limits.Agents)
            {
                throw new InvalidInputException(new Problem(
                    "Scenario", $"its profiles pass the limit of {Limits.ProfileValues:N0} values or {Limits.Agents:N0} names"));
            }
        }

        return new Profiles([.. profiles]);
    }

    /// <summary>Reads the <c>profiles</c> among an event's members; null if they can't be read.</summary>
    public static Profiles? Read(ValueReader reader, Members members)
    {
        const string Wanted = """lists of one number a round, such as {"sun": [0, 0.4]}""";

        static bool IsList(JsonElement values) =>
            values.ValueKind == JsonValueKind.Array && values.EnumerateArray().All(value => value.ValueKind == JsonValueKind.Number);

        if (reader.Required(members, "profiles", Wanted) is not { } given)
        {
            return null;
        }

        if (given.ValueKind != JsonValueKind.Object || !given.EnumerateObject().All(profile => IsList(profile.Value)))
        {
            reader.Refuse(given, "profiles", Wanted);
            return null;
        }

        var profiles = given.EnumerateObject()
            .Select(one => new Profile(one.Name, [.. one.Value.EnumerateArray().Select(value => value.GetDouble())]));
        return new Profiles([.. profiles]);
    }

    public static void Write(Utf8JsonWriter writer, Profiles profiles)
    {
        writer.WriteStartObject("profiles");
        foreach (var profile in profiles.All)
        {
            writer.WriteStartArray(profile.Name);
            Array.ForEach(profile.Values, writer.WriteNumberValue);
            writer.WriteEndArray();
        }

        writer.WriteEndObject();
    }

    /// <summary>Reads a list, stopping once it is longer than <paramref name="room"/>.</summary>
    private static double[] ReadValues(ref Utf8JsonReader reader, JsonSource source, ValueReader place, int room)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            using var entry = source.Entry(ref reader);
            place.Fail("profiles", $"it is {ValueReader.Describe(entry.RootElement)}; give a list of one number a round");
            return [0];
        }

        var values = new List<double>();
        var reported = false;
        while (values.Count <= room && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            var isNumber = reader.TokenType == JsonTokenType.Number;
            if (!isNumber && !reported)
            {
                using var entry = source.Entry(ref reader);
                place.Fail(
                    "profiles", $"its value for round {values.Count} is {ValueReader.Describe(entry.RootElement)}; give a number");
                reported = true;
            }

            // A neighbour stands in for a value that can't be read: unlike zero, it breaks no agent's limits.
            values.Add(isNumber ? reader.GetDouble() : values.LastOrDefault());
            reader.Skip();
        }

        return [.. values];
    }
}
