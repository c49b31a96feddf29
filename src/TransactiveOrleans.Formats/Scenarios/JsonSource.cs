using System.Text;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The text of a JSON file. It is walked once, and only one agent or event at a time is held as a document.</summary>
internal sealed class JsonSource(ReadOnlyMemory<byte> utf8)
{
    public const int Depth = 16;
    public const int EntryBytes = 16 << 20;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Depth,
    };

    private int _entryStart;
    private int _countedTo;
    private int _line = 1;

    public delegate T Walk<out T>(ref Utf8JsonReader reader);

    /// <summary>The line on which the latest entry begins.</summary>
    public int Line
    {
        get
        {
            _line += utf8.Span[_countedTo.._entryStart].Count((byte)'\n');
            _countedTo = _entryStart;
            return _line;
        }
    }

    /// <summary>Walks the file's one value from its first token. Text that is not JSON is refused with its line and column.</summary>
    public T Read<T>(Walk<T> walk)
    {
        var reader = new Utf8JsonReader(
            utf8.Span,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Depth });
        try
        {
            reader.Read();
            var value = walk(ref reader);
            reader.Read();
            return value;
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(SyntaxProblem(error));
        }
        catch (InvalidOperationException error) when (error.Message.Contains("UTF-16", StringComparison.Ordinal))
        {
            throw new InvalidInputException(
                new Problem($"Line {Line}", @"a \u escape here or below gives half of a character; write the character itself"));
        }
    }

    /// <summary>The value at the reader, which moves to the value's end.</summary>
    public JsonDocument Entry(ref Utf8JsonReader reader)
    {
        _entryStart = (int)reader.TokenStartIndex;
        reader.Skip();
        var entry = utf8[_entryStart..(int)reader.BytesConsumed];
        return entry.Length <= EntryBytes
            ? JsonDocument.Parse(entry, Lenient)
            : throw new InvalidInputException(
                new Problem($"Line {Line}", $"one agent, event or setting takes more than the limit of {EntryBytes >> 20} MB"));
    }

    private Problem SyntaxProblem(JsonException error)
    {
        var text = utf8.Span;
        if (text.Trim(" \t\r\n"u8).IsEmpty)
        {
            return new Problem("", "The file is empty.");
        }

        var lineStart = 0;
        for (var line = 0; line < error.LineNumber; line++)
        {
            lineStart += text[lineStart..].IndexOf((byte)'\n') + 1;
        }

        var at = (int)Math.Min(lineStart + (error.BytePositionInLine ?? 0), text.Length);
        var column = Encoding.UTF8.GetCharCount(text[lineStart..at]) + 1;
        var rest = Encoding.UTF8.GetString(text.Slice(at, Math.Min(text.Length - at, 24)));
        return new Problem($"Line {error.LineNumber + 1}, column {column}", $"not valid JSON: {Explain(error, rest)}");
    }

    private static string Explain(JsonException error, string rest) => rest switch
    {
        ['[' or '{', ..] when error.Message.Contains("depth", StringComparison.Ordinal) =>
            $"lists and objects are nested deeper than the limit of {Depth}",
        _ when rest.Trim() is "" or "," => "the file ends too early; is a closing bracket or quote missing?",
        ['\'' or '‘' or '“' or '”' or '„', ..] => "put names and text in straight double quotes",
        ['`', ..] => "remove the ``` lines around the JSON",
        ['#', ..] => "begin a comment with //",
        ['\u00A0', ..] => "there is a no-break space here; type a plain one",
        _ when rest.StartsWith("NaN", StringComparison.Ordinal) || rest.TrimStart('-').StartsWith("Inf", StringComparison.Ordinal) =>
            "JSON has no NaN or Infinity; give a finite number, or leave the field out",
        ['"' or '{' or '[', ..] when error.Message.Contains("after a value", StringComparison.Ordinal) =>
            "a comma is missing before this",
        _ => error.Message.Split(" LineNumber:")[0],
    };
}
