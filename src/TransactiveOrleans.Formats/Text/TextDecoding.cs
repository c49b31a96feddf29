using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace TransactiveOrleans.Formats.Text;

/// <summary>The one place that turns a file's bytes into text.</summary>
/// <remarks>
/// A byte-order mark decides. Without one, zero bytes in every other place mean UTF-16, and valid UTF-8 is UTF-8.
/// Anything else is in some legacy code page, which no file states: the caller's, or else Windows-1252.
/// </remarks>
public static class TextDecoding
{
    private const int WesternCodePage = 1252;
    private const int Sample = 512;

    // UTF-32 comes first, since its little-endian mark begins with UTF-16's.
    private static readonly Encoding[] Marked =
        [
            Encoding.UTF32,
            new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
        ];

    /// <summary>The file's text, without a byte-order mark.</summary>
    /// <param name="codePage">For a file that is not Unicode.</param>
    public static string Decode(InputFile file, Encoding? codePage = null)
    {
        var (encoding, start) = Detect(file.Bytes);
        return (encoding ?? codePage ?? Western).GetString(file.Bytes.AsSpan(start));
    }

    /// <summary>The file's text as valid UTF-8, without a byte-order mark. A file that is UTF-8 already is not copied.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(InputFile file, Encoding? codePage = null)
    {
        var (encoding, start) = Detect(file.Bytes);
        return ReferenceEquals(encoding, Encoding.UTF8)
            ? file.Bytes.AsMemory(start)
            : Encoding.Convert(encoding ?? codePage ?? Western, Encoding.UTF8, file.Bytes, start, file.Bytes.Length - start);
    }

    /// <summary>Whether the file is not Unicode, so that letters beyond ASCII depend on the code page assumed.</summary>
    public static bool NeedsCodePage(InputFile file) => Detect(file.Bytes).Encoding is null;

    /// <summary>Whether the file needs a code page and none is given, so that the Western one is assumed.</summary>
    public static bool AssumesCodePage(InputFile file, Encoding? given) => given is null && NeedsCodePage(file);

    /// <summary>In a file that is UTF-8 but for a few bytes, the line of the first of those; otherwise null.</summary>
    /// <remarks>Read in a code page, such a file would have all its sound letters garbled for the sake of the few.</remarks>
    internal static int? LineOfStrayByte(InputFile file)
    {
        var bytes = file.Bytes.AsSpan();
        var soundLessStray = 0;
        int? first = null;
        for (var at = 0; bytes[at..].IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var ahead;)
        {
            at += ahead;
            var isSound = Rune.DecodeFromUtf8(bytes[at..], out _, out var length) == OperationStatus.Done;
            soundLessStray += isSound ? 1 : -1;
            first ??= isSound ? null : at;
            at += length;
        }

        return first is { } stray && soundLessStray >= 0 ? bytes[..stray].Count((byte)'\n') + 1 : null;
    }

    /// <summary>Finds an encoding by name or number, such as "windows-1250" or "1250"; null if there is none.</summary>
    public static Encoding? FindEncoding(string name)
    {
        name = name.Trim();
        try
        {
            return int.TryParse(name, out var number)
                ? CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;

    private static (Encoding? Encoding, int Start) Detect(ReadOnlySpan<byte> bytes)
    {
        var start = 0;
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                start = encoding.Preamble.Length;
                if (!ReferenceEquals(encoding, Encoding.UTF8))
                {
                    return (encoding, start);
                }

                break;
            }
        }

        var text = bytes[start..];
        return (UnmarkedUtf16(text) ?? (Utf8.IsValid(text) ? Encoding.UTF8 : null), start);
    }

    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var pairs = Math.Min(bytes.Length, Sample) / 2;
        var zeroFirst = 0;
        var zeroSecond = 0;
        for (var i = 0; i < pairs; i++)
        {
            zeroFirst += bytes[2 * i] == 0 ? 1 : 0;
            zeroSecond += bytes[(2 * i) + 1] == 0 ? 1 : 0;
        }

        return Math.Abs(zeroFirst - zeroSecond) <= pairs / 4 ? null
            : zeroFirst > zeroSecond ? Encoding.BigEndianUnicode
            : Encoding.Unicode;
    }
}
