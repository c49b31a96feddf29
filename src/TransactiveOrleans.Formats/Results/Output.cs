using System.Text.Json;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Results;

public enum OutputType
{
    /// <summary>Null in JSON where it is not finite.</summary>
    Number,
    WholeNumber,
    Text,
    Flag,
    Time,
}

/// <summary>When an output appears in JSON. A table always has its column.</summary>
public enum Presence
{
    Always,
    WhereKnown,
    UnlessZero,
}

/// <summary>One figure or word of a result. JSON, the CSV tables and the OpenAPI description all work from these.</summary>
/// <typeparam name="T">What it is read from, such as a round.</typeparam>
public sealed class Output<T>
{
    private readonly JsonEncodedText _key;

    /// <summary>A number that is always there.</summary>
    internal Output(string name, string description, Func<T, double> number)
        : this(name, description, OutputType.Number, Presence.Always) => Number = row => number(row);

    /// <summary>A number that some rows lack.</summary>
    internal Output(string name, string description, Func<T, double?> number)
        : this(name, description, OutputType.Number, Presence.WhereKnown) => Number = number;

    internal Output(string name, string description, Func<T, string> text)
        : this(name, description, OutputType.Text, Presence.Always) => Text = text;

    internal Output(string name, string description, Func<T, bool> flag)
        : this(name, description, OutputType.Flag, Presence.UnlessZero) => Number = row => flag(row) ? 1 : 0;

    internal Output(string name, string description, Func<T, DateTimeOffset?> time)
        : this(name, description, OutputType.Time, Presence.WhereKnown) => Time = time;

    private Output(string name, string description, OutputType type, Presence presence)
    {
        _key = JsonEncodedText.Encode(name);
        Name = name;
        Description = description;
        Type = type;
        Presence = presence;
    }

    /// <summary>Its key in JSON and its heading in a table. Programs rely on it.</summary>
    public string Name { get; }

    public string Description { get; }

    public OutputType Type { get; internal init; }

    public Presence Presence { get; internal init; }

    /// <summary>The enum whose members its text spells, if any.</summary>
    public Type? Choices { get; private init; }

    internal Func<T, double?> Number { get; } = _ => null;

    internal Func<T, string> Text { get; } = _ => "";

    internal Func<T, DateTimeOffset?> Time { get; } = _ => null;

    internal static Output<T> Choice<TChoice>(string name, string description, Func<T, TChoice> choice)
        where TChoice : struct, Enum => new(name, description, row => choice(row).Spelt()) { Choices = typeof(TChoice) };

    /// <summary>Writes its key and value into an open object, if the row has it.</summary>
    internal void Write(Utf8JsonWriter writer, T row)
    {
        if (IsIn(row))
        {
            writer.WritePropertyName(_key);
            WriteValue(writer, row);
        }
    }

    /// <summary>Writes its key and a list of one value a row, if any row has it.</summary>
    internal void WriteSeries(Utf8JsonWriter writer, IReadOnlyList<T> rows)
    {
        if (!rows.Any(IsIn))
        {
            return;
        }

        writer.WriteStartArray(_key);
        foreach (var row in rows)
        {
            WriteValue(writer, row);
        }

        writer.WriteEndArray();
    }

    private bool IsIn(T row) => Presence switch
    {
        Presence.WhereKnown => Number(row) is not null || Time(row) is not null,
        Presence.UnlessZero => Number(row) != 0,
        _ => true,
    };

    private void WriteValue(Utf8JsonWriter writer, T row)
    {
        switch (Type)
        {
            case OutputType.Text:
                writer.WriteStringValue(Text(row));
                break;
            case OutputType.Flag:
                writer.WriteBooleanValue(Number(row) != 0);
                break;
            case OutputType.Time when Time(row) is { } time:
                writer.WriteStringValue(time);
                break;
            case OutputType.WholeNumber when Number(row) is { } count:
                writer.WriteNumberValue((long)count);
                break;

            // Method paper can diverge, and JSON has no infinity. Nor should anyone be shown -0.
            case OutputType.Number when Number(row) is { } number && double.IsFinite(number):
                writer.WriteNumberValue(number == 0 ? 0 : number);
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }
}

internal static class OutputLists
{
    /// <summary>Some of a list's outputs, in the order named.</summary>
    public static Output<T>[] Named<T>(this Output<T>[] outputs, params string[] names) =>
        Array.ConvertAll(names, name => outputs.Single(output => output.Name == name));

    /// <summary>Writes a row into an object that the caller has opened and may add to.</summary>
    public static void WriteProperties<T>(this Output<T>[] outputs, Utf8JsonWriter writer, T row)
    {
        foreach (var output in outputs)
        {
            output.Write(writer, row);
        }
    }

    /// <summary>Writes a row as an object, under a key if one is given.</summary>
    public static void WriteObject<T>(this Output<T>[] outputs, Utf8JsonWriter writer, T row, string? key = null)
    {
        if (key is not null)
        {
            writer.WritePropertyName(key);
        }

        writer.WriteStartObject();
        outputs.WriteProperties(writer, row);
        writer.WriteEndObject();
    }

    /// <summary>Writes rows as an object that holds a list for each output.</summary>
    public static void WriteSeries<T>(this Output<T>[] outputs, Utf8JsonWriter writer, IReadOnlyList<T> rows, string key)
    {
        writer.WriteStartObject(key);
        foreach (var output in outputs)
        {
            output.WriteSeries(writer, rows);
        }

        writer.WriteEndObject();
    }
}
