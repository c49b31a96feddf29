using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>One line as a scenario spells it.</summary>
public static class LineJson
{
    private const string Example = """{"id": "north", "from": "a", "to": "b", "limit": 90}""";

    private static readonly KeySet Keys = KeysWith();

    /// <summary>Reads a line. Whether its values make sense depends on its market, which checks them.</summary>
    /// <param name="id">The id that it must have, and gets if the JSON gives none.</param>
    /// <param name="ignoredKeys">Keys to pass over, such as those that a reply adds to a line.</param>
    /// <exception cref="InvalidInputException">With every problem found.</exception>
    public static Line Read(InputFile file, string id, params string[] ignoredKeys) =>
        ReadFile(file, id, ignoredKeys, isWhole: true).Line;

    /// <summary>Reads some fields of a line, as in the <c>set</c> of an event.</summary>
    /// <inheritdoc cref="Read(InputFile, string, string[])"/>
    public static FieldChange[] ReadChanges(InputFile file, string id, params string[] ignoredKeys)
    {
        var (line, given) = ReadFile(file, id, ignoredKeys, isWhole: false);
        return given.Length > 0
            ? given
            : throw new InvalidInputException(
                new Problem(line.Label, """give the fields to change, such as {"limit": 20} or {"tripped": true}"""));
    }

    /// <summary>Writes a line as an object, without the fields that are at their defaults.</summary>
    public static void Write(Utf8JsonWriter writer, Line line)
    {
        writer.WriteStartObject();
        WriteProperties(writer, line);
        writer.WriteEndObject();
    }

    /// <summary>Writes a line into an object that the caller has opened and may add to.</summary>
    public static void WriteProperties(Utf8JsonWriter writer, Line line)
    {
        writer.WriteString("id", line.Id);
        foreach (var field in LineField.All)
        {
            FieldJson.Of(field).WriteUnlessDefault(writer, field.Get(line));
        }
    }

    /// <summary>Reads a line. What can't be read is reported and stood in for, so that events still find it.</summary>
    /// <param name="unnamed">How to name it where it has no id: "Entry 3 of lines (line 12)".</param>
    /// <param name="within">The event that holds it, if any.</param>
    internal static Line Read(JsonElement value, Findings findings, Func<string> unnamed, string? within = null)
    {
        var id = value.ValueKind == JsonValueKind.Object ? ValueReader.AsText(Keys.Pick(value)["id"]) : null;
        var blank = new Line(id ?? unnamed(), "", "");
        var name = id is null ? blank.Id : blank.Label;
        var reader = new ValueReader(findings, within is null ? name : $"{within}, {name}");
        if (id is null)
        {
            findings.Doubt(blank.Label, Findings.All);
        }

        if (Members(reader, value, Keys) is not { } members)
        {
            return blank;
        }

        reader.Text(reader.Required(members, "id", "a name of its own"), "id");
        RequireEnds(reader, members);
        return With(blank, ChangesJson.OfLine.Given(reader, members));
    }

    private static (Line Line, FieldChange[] Given) ReadFile(InputFile file, string id, string[] ignoredKeys, bool isWhole)
    {
        var blank = new Line(id, "", "");
        var reader = new ValueReader(new Findings(), blank.Label);
        var source = new JsonSource(TextDecoding.ToUtf8(file));
        var given = source.Read<FieldChange[]>((ref json) =>
        {
            using var entry = source.Entry(ref json);
            if (Members(reader, entry.RootElement, KeysWith(ignoredKeys)) is not { } members)
            {
                return [];
            }

            if (reader.Text(members["id"], "id") is { } named && named != id)
            {
                reader.Fail("id", $"the body gives the id '{Names.Shortened(named)}'; make the two the same, or leave id out");
            }

            if (isWhole)
            {
                RequireEnds(reader, members);
            }

            return ChangesJson.OfLine.Given(reader, members);
        });
        reader.Findings.ThrowIfAny();
        return (With(blank, given), given);
    }

    private static KeySet KeysWith(params string[] others) => new([.. LineField.All.Select(field => field.Name), "id", .. others]);

    private static Members? Members(ValueReader reader, JsonElement value, KeySet keys)
    {
        if (value.ValueKind == JsonValueKind.Object)
        {
            return reader.Members(value, keys);
        }

        reader.Fail("lines", $"it is {ValueReader.Describe(value)}; give an object, such as {Example}");
        return null;
    }

    private static void RequireEnds(ValueReader reader, Members members)
    {
        reader.Required(members, "from", "the bus at which it begins");
        reader.Required(members, "to", "the bus at which it ends");
    }

    private static Line With(Line line, FieldChange[] changes) =>
        changes.Aggregate(line, (changed, change) => LineField.Find(change.Name)!.Set(changed, change.Value));
}
