using System.Globalization;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>Reads the JSON values of one place, such as an agent. A value of the wrong type is a problem, and reads as null.</summary>
/// <param name="Parent">The field that the values lie inside, such as "cost".</param>
internal readonly record struct ValueReader(Findings Findings, string Place, string? Parent = null)
{
    public ValueReader Inside(string field) => this with { Parent = field };

    public void Fail(string key, string message)
    {
        Findings.Add(new Problem(Place, message, Parent ?? key));
        Findings.Doubt(Place, Parent ?? key);
    }

    /// <summary>Says that a value is not what its key takes.</summary>
    /// <param name="wanted">Such as "a number".</param>
    public void Refuse(JsonElement value, string key, string wanted) => Fail(key, $"{Path(key)} is {Describe(value)}; give {wanted}");

    /// <summary>An object's values by key. Unknown and repeated keys are problems.</summary>
    public Members Members(JsonElement value, KeySet keys)
    {
        var values = new JsonElement[keys.Names.Length];
        foreach (var property in value.EnumerateObject())
        {
            var index = keys.IndexOf(property);
            if (index < 0)
            {
                Unknown(property.Name, keys);
            }
            else if (values[index].ValueKind != JsonValueKind.Undefined)
            {
                Repeated(keys.Names[index]);
            }
            else
            {
                values[index] = property.Value;
            }
        }

        return new Members(keys, values);
    }

    /// <summary>Reports a key, and returns the one that was probably meant.</summary>
    public string? Unknown(string key, KeySet keys)
    {
        if (Findings.IsFull)
        {
            return null;
        }

        var advice = keys.Explain?.Invoke(key) ?? Names.Advice(key, keys.Names);
        var meant = Names.Nearest(key, keys.Names);
        var shown = Names.Shortened(key);
        Fail(meant ?? shown, $"unknown field '{shown}'{(Parent is null ? "" : $" in {Parent}")}; {advice}");
        return meant;
    }

    public void Repeated(string key) => Fail(key, $"{Path(key)} is given twice (letter case does not count); keep one");

    /// <summary>A key's value, which must be there.</summary>
    /// <param name="wanted">Such as "the agent's id".</param>
    public JsonElement? Required(Members members, string key, string wanted)
    {
        // A misspelt key has been reported as such already.
        if (members[key] is null)
        {
            Findings.AddChecked([new Problem(Place, $"{Path(key)} is missing; give {wanted}", Parent ?? key)]);
            Findings.Doubt(Place, Parent ?? key);
        }

        return members[key];
    }

    public double? Number(JsonElement? given, string key, string wanted = "a number")
    {
        if (given is not { } value)
        {
            return null;
        }

        if (value.ValueKind == JsonValueKind.Number)
        {
            return value.GetDouble();
        }

        var quoted = value.ValueKind == JsonValueKind.String
            && double.TryParse(value.GetString(), NumberStyles.Float, null, out var number)
            && double.IsFinite(number);
        Refuse(value, key, quoted ? "a number, without quotes" : wanted);
        return null;
    }

    public int? WholeNumber(JsonElement? given, string key)
    {
        if (Number(given, key, "a whole number") is not { } number)
        {
            return null;
        }

        if (number == (int)number)
        {
            return (int)number;
        }

        Refuse(given!.Value, key, double.IsInteger(number) ? $"a whole number of at most {int.MaxValue:N0}" : "a whole number");
        return null;
    }

    public bool? Flag(JsonElement value, string key)
    {
        if (value.ValueKind is JsonValueKind.True or JsonValueKind.False)
        {
            return value.GetBoolean();
        }

        Refuse(value, key, value.ValueKind == JsonValueKind.String ? "true or false, without quotes" : "true or false");
        return null;
    }

    /// <summary>Text, or a number as it is written: ids are often bus or meter numbers.</summary>
    public string? Text(JsonElement? given, string key)
    {
        if (given is not { } value)
        {
            return null;
        }

        var text = AsText(value);
        if (text is null)
        {
            Refuse(value, key, "text in quotes");
        }

        return text;
    }

    /// <summary>One of some words in any letter case, as the list spells it.</summary>
    public string? Choice(JsonElement? given, string key, IReadOnlyList<string> choices)
    {
        if (given is not { } value)
        {
            return null;
        }

        var text = AsText(value) ?? "";
        for (var i = 0; i < choices.Count; i++)
        {
            if (text.AsSpan().Trim().Equals(choices[i], StringComparison.OrdinalIgnoreCase))
            {
                return choices[i];
            }
        }

        // "W" is one letter from "kW", and no slip of the finger.
        var advice = text.Length > 3 && !Findings.IsFull ? Names.Advice(text, choices) : $"use {Names.Either(choices)}";
        Fail(key, $"{Path(key)} is {Describe(value)}; {advice}");
        return null;
    }

    public string[]? Ids(JsonElement? given, string key)
    {
        if (given is not { } value)
        {
            return null;
        }

        var ids = AsIds(value);
        if (ids is null)
        {
            Refuse(value, key, """a list of ids, such as ["g1", "d1"]""");
        }

        return ids;
    }

    public Link? Link(JsonElement? given, string key)
    {
        if (given is not { } value)
        {
            return null;
        }

        if (AsIds(value) is [var a, var b])
        {
            return new Link(a, b);
        }

        Refuse(value, key, """two ids, such as ["g1", "d1"]""");
        return null;
    }

    public static string? AsText(JsonElement? value) => value?.ValueKind switch
    {
        JsonValueKind.String => value.Value.GetString(),
        JsonValueKind.Number => value.Value.GetRawText(),
        _ => null,
    };

    public static string[]? AsIds(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            return null;
        }

        var ids = new string[value.GetArrayLength()];
        var count = 0;
        foreach (var item in value.EnumerateArray())
        {
            if (AsText(item) is not { } id)
            {
                return null;
            }

            ids[count++] = id;
        }

        return ids;
    }

    public static string Describe(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.String => $"\"{Names.Shortened(value.GetString()!)}\"",
        _ => Names.Shortened(string.Join(' ', value.GetRawText().Split((char[]?)null, 40, StringSplitOptions.RemoveEmptyEntries))),
    };

    private string Path(string key) => Parent is null ? key : $"{Parent}.{key}";
}
