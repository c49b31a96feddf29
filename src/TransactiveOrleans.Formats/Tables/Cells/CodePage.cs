using System.Text;
using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>Settles the code page of a CSV file that is not Unicode. Only names depend on it.</summary>
internal static partial class CodePage
{
    public const string Advice = "save the file as UTF-8, or set the option encoding, such as windows-1250";

    private const int SampleBytes = 1 << 20;

    private static readonly string[] Windows =
        ["1252", "1250", "1251", "1253", "1254", "1257", "1255", "1256", "932", "936", "949", "950", "874", "850", "10000"];

    /// <summary>
    /// The code page of the option, or else the first in which the file holds the expected names; null if neither says.
    /// </summary>
    public static Encoding? Of(InputFile file, TableOptions options, IEnumerable<string> expected)
    {
        if (options.Encoding is { } name)
        {
            return TextDecoding.FindEncoding(name)
                ?? throw TableOption.Refusal(
                    "encoding", $"{Quoting.Quote(name)} is not a known encoding; give one such as windows-1250");
        }

        var telling = expected.Where(text => !Ascii.IsValid(text)).Take(20).ToArray();
        if (telling.Length == 0 || !TextDecoding.NeedsCodePage(file))
        {
            return null;
        }

        var sample = file with { Bytes = file.Bytes[..Math.Min(file.Bytes.Length, SampleBytes)] };
        return Windows.Select(TextDecoding.FindEncoding).FirstOrDefault(codePage =>
            TextDecoding.Decode(sample, codePage) is var text
                && telling.All(known => text.Contains(known.Trim(), StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>Shows how a name came out that depends on an assumed code page, and refuses one that is plainly in another.</summary>
    public static void CheckNames(Table table, IEnumerable<(Row Row, int Column)> names, List<string> notices)
    {
        var doubtful = table.Sheet.IsCodePageAssumed ? names.Where(name => !Ascii.IsValid(name.Row[name.Column].Text)).ToArray() : [];
        foreach (var (row, column) in doubtful)
        {
            if (NotWestern().IsMatch(row[column].Text))
            {
                throw table.Refusal(
                    row,
                    column,
                    $"the file is not Unicode, and in the Western code page this reads {Quoting.Quote(row[column])}; {Advice}");
            }
        }

        if (doubtful is [var (first, at), ..])
        {
            notices.Add($"{table.Place(first, at)}: the file is not Unicode, and is read as windows-1252. If {Quoting.Quote(first[at])} is misspelt, {Advice}.");
        }
    }

    // Western languages put neither three accented letters in a row nor signs inside a word; other code pages come out so.
    [GeneratedRegex(@"[^\x00-\x7f]{3}|[\x80-\x9f]|[£¥¯³¹¼¾¿]\p{L}")]
    private static partial Regex NotWestern();
}
