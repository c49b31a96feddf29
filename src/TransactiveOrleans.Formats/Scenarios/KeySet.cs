using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The keys that one sort of JSON object may have. They match in any letter case and without spaces at their ends.</summary>
internal sealed class KeySet(params string[] names)
{
    public string[] Names { get; } = names;

    /// <summary>Says why a key is out of place, where there is more to say than the nearest name.</summary>
    public Func<string, string?>? Explain { get; init; }

    public int IndexOf(string key)
    {
        for (var i = 0; i < Names.Length; i++)
        {
            if (key.AsSpan().Trim().Equals(Names[i], StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }

    public int IndexOf(JsonProperty property)
    {
        // Most keys are plain, and match without being made into strings.
        var raw = JsonMarshal.GetRawUtf8PropertyName(property);
        for (var i = 0; i < Names.Length; i++)
        {
            if (raw.Length == Names[i].Length && Ascii.EqualsIgnoreCase(raw, Names[i]))
            {
                return i;
            }
        }

        return raw.ContainsAny((byte)' ', (byte)'\\') ? IndexOf(property.Name) : -1;
    }

    /// <summary>The values of an object's known keys, saying nothing of the others.</summary>
    public Members Pick(JsonElement value)
    {
        var values = new JsonElement[Names.Length];
        foreach (var property in value.EnumerateObject())
        {
            if (IndexOf(property) is >= 0 and var index)
            {
                values[index] = property.Value;
            }
        }

        return new Members(this, values);
    }
}

/// <summary>The values of one object, by key.</summary>
internal readonly struct Members(KeySet keys, JsonElement[] values)
{
    /// <summary>A key's value; null where it is left out.</summary>
    public JsonElement? this[string key] => this[Array.IndexOf(keys.Names, key)];

    public JsonElement? this[int index] => values[index].ValueKind == JsonValueKind.Undefined ? null : values[index];

    /// <summary>The value of a key for which JSON's null means the same as leaving it out.</summary>
    public JsonElement? Optional(string key) => this[key] is { ValueKind: not JsonValueKind.Null } value ? value : null;
}
