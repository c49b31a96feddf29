using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>
/// A cell that follows a profile: "sun", "4.5 * sun", "sun × 4.5" or "-sun", perhaps with "(forecast: expected)" after it.
/// </summary>
/// <param name="Scale">As written, since its decimal mark depends on the rest of the sheet.</param>
internal sealed partial record ProfileReference(string Profile, Cell Scale, string? Forecast = null)
{
    private const int Longest = 500;

    /// <summary>The profiles that it needs.</summary>
    public string[] Names => Forecast is null ? [Profile] : [Profile, Forecast];

    /// <summary>Null for a number, and for text that is more likely a faulty number than a name.</summary>
    public static ProfileReference? Parse(Cell cell)
    {
        if (cell.IsEmpty || cell.Text.Length > Longest || NumberText.Parse(cell) is not null || Words.IsMissingValue(cell))
        {
            return null;
        }

        var text = cell.ToString();
        return WithForecast().Match(text) is { Success: true } match && Parse(new Cell(match.Groups["followed"].Value)) is { Forecast: null } followed
            ? followed with { Forecast = match.Groups["forecast"].Value.Trim() }
            : ParseScaled(text);
    }

    private static ProfileReference? ParseScaled(string text)
    {
        foreach (var times in Times().EnumerateMatches(text))
        {
            var before = new Cell(text[..times.Index]);
            var after = new Cell(text[(times.Index + times.Length)..]);
            var (scale, name) = NumberText.Parse(before) is null ? (after, before) : (before, after);
            if (NumberText.Parse(scale) is not null && !name.IsEmpty)
            {
                return new ProfileReference(name.ToString(), scale);
            }
        }

        return !text.Any(char.IsLetter) ? null
            : Words.Plain(text[0]) == '-' ? new ProfileReference(text[1..].Trim(), new Cell(-1))
            : new ProfileReference(text, new Cell(1));
    }

    [GeneratedRegex(@"^(?<followed>.+?)\(\s*forecast\s*:(?<forecast>.*\S.*)\)$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex WithForecast();

    [GeneratedRegex(@"[*×·]|\s[xX]\s")]
    private static partial Regex Times();
}
