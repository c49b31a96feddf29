using System.Text.Json;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>
/// A table that a scenario names for its profiles: <c>"loads.csv"</c>, or <c>{"file": "sun.csv", "timeZone": "UTC"}</c>.
/// </summary>
internal sealed record ProfileFile(string Path, (TableOption Option, string Text)[] Options)
{
    private const string Field = "profiles";
    private const string Shapes = """{"name": [one value a round]}, or the name of a CSV or xlsx file, or a list of such names""";

    /// <summary>The options that a file may have, as a scenario spells them.</summary>
    public static IEnumerable<(string Key, TableOption Option)> Keys => TableOption.All
        .Where(option => !option.ForAgentTable)
        .Select(option => (
            string.Concat(option.Name.Split('-').Select((word, i) => i == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..])),
            option));

    /// <summary>Reads one name, or a list of files.</summary>
    public static ProfileFile[] Read(JsonElement value, ValueReader reader)
    {
        JsonElement[] entries = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        if (entries.Length > ProfileTable.MostFiles
            || !Array.TrueForAll(entries, entry => entry.ValueKind is JsonValueKind.String or JsonValueKind.Object))
        {
            reader.Refuse(value, Field, entries.Length > ProfileTable.MostFiles ? $"at most {ProfileTable.MostFiles} files" : Shapes);
            return [];
        }

        return [.. entries.Select(entry => entry.ValueKind == JsonValueKind.String
            ? new(entry.GetString()!, [])
            : WithOptions(entry, reader)).OfType<ProfileFile>()];
    }

    private static ProfileFile? WithOptions(JsonElement entry, ValueReader reader)
    {
        string? path = null;
        var options = new List<(TableOption, string)>();
        foreach (var member in entry.EnumerateObject())
        {
            var key = Words.Key(member.Name);
            var option = Keys.FirstOrDefault(known => Words.Key(known.Key) == key).Option;
            if (key == "file")
            {
                path = reader.Text(member.Value, Field);
            }
            else if (option is null)
            {
                var advice = Names.Advice(member.Name, ["file", .. Keys.Select(known => known.Key)]);
                reader.Fail(Field, $"a file of profiles has no option {Quoting.Quote(member.Name)}; {advice}");
            }
            else if (reader.Text(member.Value, Field) is { } text)
            {
                options.Add((option, text));
            }
        }

        if (path is null)
        {
            reader.Fail(Field, """an entry of profiles names no file; write it like {"file": "prices.csv", "fillGaps": "linear"}""");
        }

        return path is null ? null : new ProfileFile(path, [.. options]);
    }
}
