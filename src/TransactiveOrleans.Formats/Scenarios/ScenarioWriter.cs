using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>Writes scenario JSON that reads back as the same scenario: one entry of a list a line, and no defaults.</summary>
public static class ScenarioWriter
{
    private const int ChunkBytes = 64 * 1024;

    /// <summary>Leaves letters beyond ASCII readable. The output is JSON, never part of a page.</summary>
    internal static JsonWriterOptions Readable { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes UTF-8, a chunk at a time.</summary>
    public static async Task WriteAsync(Scenario scenario, Stream output, CancellationToken cancellation = default)
    {
        foreach (var chunk in Chunks(scenario))
        {
            await output.WriteAsync(chunk, cancellation);
        }

        await output.FlushAsync(cancellation);
    }

    public static string ToJson(Scenario scenario) =>
        string.Concat(Chunks(scenario).Select(chunk => Encoding.UTF8.GetString(chunk.Span)));

    /// <summary>The text in whole lines. Each chunk is good until the next is asked for.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Chunks(Scenario scenario)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Readable);
        foreach (var (text, writeValue) in Parts(scenario))
        {
            Encoding.UTF8.GetBytes(text, buffer);
            writeValue?.Invoke(writer);
            writer.Flush();
            writer.Reset();
            if (buffer.WrittenCount >= ChunkBytes)
            {
                yield return buffer.WrittenMemory;
                buffer.ResetWrittenCount();
            }
        }

        yield return buffer.WrittenMemory;
    }

    private static IEnumerable<Part> Parts(Scenario scenario)
    {
        IEnumerable<Part> parts =
        [
            new($"{{\n  \"format\": {ScenarioReader.Format}"),
            .. Setting.All
                .Where(setting => setting.Name == "unit" || !Equals(setting.Get(scenario.Settings), setting.Default))
                .Select(setting =>
                    new Part($",\n  \"{setting.Name}\": ", writer => WriteSetting(writer, setting.Get(scenario.Settings)))),
        ];
        parts = parts.Concat(List("agents", scenario.Agents, (writer, agent) => AgentJson.Write(writer, agent)));
        if (scenario.Links is { } links)
        {
            parts = parts.Concat(List("links", links, (writer, link) => AgentJson.WriteIds(writer, link.A, link.B)));
        }

        if (scenario.Lines is { } lines)
        {
            parts = parts.Concat(List("lines", lines, LineJson.Write));
        }

        if (scenario.Buses.Length > 0)
        {
            parts = parts.Concat(List("buses", scenario.Buses, BusJson.Write));
        }

        if (scenario.Events.Length > 0)
        {
            parts = parts.Concat(List("events", scenario.Events, EventJson.Write));
        }

        return parts.Concat(ProfileParts(scenario.Profiles.All)).Append(new Part("\n}\n"));
    }

    private static IEnumerable<Part> List<T>(string key, T[] items, Action<Utf8JsonWriter, T> write) => items
        .Select((item, index) => new Part(index == 0 ? "\n    " : ",\n    ", writer => write(writer, item)))
        .Prepend(new Part($",\n  \"{key}\": ["))
        .Append(new Part(items.Length == 0 ? "]" : "\n  ]"));

    private static IEnumerable<Part> ProfileParts(Profile[] profiles)
    {
        foreach (var (index, profile) in profiles.Index())
        {
            yield return new Part(
                index == 0 ? ",\n  \"profiles\": {\n    " : ",\n    ", writer => writer.WriteStringValue(profile.Name));
            yield return new Part(": ", writer => WriteNumbers(writer, profile.Values));
        }

        yield return new Part(profiles.Length == 0 ? "" : "\n  }");
    }

    private static void WriteSetting(Utf8JsonWriter writer, object? value)
    {
        if (value is double number)
        {
            writer.WriteNumberValue(number);
        }
        else
        {
            writer.WriteStringValue((string?)value);
        }
    }

    private static void WriteNumbers(Utf8JsonWriter writer, double[] numbers)
    {
        writer.WriteStartArray();
        foreach (var number in numbers)
        {
            writer.WriteNumberValue(number);
        }

        writer.WriteEndArray();
    }

    /// <summary>Some layout, and the JSON value that follows it.</summary>
    private readonly record struct Part(string Text, Action<Utf8JsonWriter>? WriteValue = null);
}
