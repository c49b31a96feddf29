using System.Text;
using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>Compares what people type in cells.</summary>
internal static partial class Words
{
    /// <summary>
    /// Stands for a workbook's formula that was saved without its value, as programs other than spreadsheets save them.
    /// </summary>
    public const string Uncalculated = "#UNCALCULATED";

    /// <summary>The ASCII character that a typographic or full-width one stands for.</summary>
    public static char Plain(char letter) => letter switch
    {
        < '\u007f' => letter,
        >= '\uff01' and <= '\uff5e' => (char)(letter - 0xfee0),
        '\u2212' or '\u2010' or '\u2011' or '\u2013' => '-',
        '\u2019' => '\'',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    public static string Plain(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(Plain));

    /// <summary>Letters and digits alone, in lower case, so that "Base load", "base_load" and "baseLoad" are one name.</summary>
    public static string Key(string text) =>
        string.Concat(Accents.Composed(text).Select(Plain).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>The words of a name, in lower case: "SettlementPeriod" and "SETTLEMENT_PERIOD" give "settlement period".</summary>
    public static string Spaced(string text) =>
        string.Join(' ', Word().Matches(Plain(Accents.Composed(text))).Select(word => word.Value.ToLowerInvariant()));

    /// <summary>Whether a cell labels a row that sums up the rows above it.</summary>
    public static bool IsSummary(Cell cell) => Summary().IsMatch(cell.Text);

    /// <summary>Whether a cell is what programs write for a value that they lack.</summary>
    public static bool IsMissingValue(Cell cell) => MissingValue().IsMatch(cell.Text);

    /// <summary>Whether a cell stands for a reading that was not taken, as opposed to one that is mistyped.</summary>
    public static bool IsNoReading(Cell cell) => cell.IsEmpty || IsMissingValue(cell) || cell.Text is "-" or "--" or "–" or "—";

    /// <summary>Whether a row is a comment, begun by # and a space.</summary>
    public static bool IsComment(Row row) => row[0].Text.StartsWith("# ", StringComparison.Ordinal);

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{Nd}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?:(?:grand |sub)?totals?|sum|summe|gesamt\w*|totaal|totale|somme|suma|average|avg|mean|mittelwert|min(?:imum)?|max(?:imum)?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();

    [GeneratedRegex(
        @"^(?:n[/.]?a\.?|n/e|nan|null|none|missing|unknown|unavailable|[-+]?inf(?:inity)?|\?|#[A-Z][\w/]*[!?]?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex MissingValue();
}
