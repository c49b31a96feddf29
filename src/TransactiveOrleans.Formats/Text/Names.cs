namespace TransactiveOrleans.Formats.Text;

/// <summary>Words for messages about a name that is not known.</summary>
public static class Names
{
    private const int LongestShown = 60;

    /// <summary>The known name that a mistyped one most likely stands for; null if none is near.</summary>
    public static string? Nearest(string given, IEnumerable<string> known)
    {
        var typed = Letters(Shortened(given));
        string? nearest = null;
        var least = double.PositiveInfinity;
        foreach (var name in known)
        {
            var letters = Letters(name);
            var edits = Edits(typed, letters);
            var shorter = Math.Min(typed.Length, letters.Length);
            var overlaps = shorter >= 3
                && (typed.Contains(letters, StringComparison.Ordinal) || letters.Contains(typed, StringComparison.Ordinal));
            if ((overlaps || edits <= Math.Max(1, shorter / 3)) && edits < least)
            {
                nearest = name;
                least = edits;
            }
        }

        return nearest;
    }

    /// <summary>"did you mean 'max'?", or else "use min, max or cost".</summary>
    public static string Advice(string given, IReadOnlyList<string> known) =>
        Nearest(given, known) is { } nearest ? $"did you mean '{nearest}'?" : $"use {Either(known)}";

    /// <summary>A name with plain spaces and whole accented letters, so that it matches its look-alike in another file.</summary>
    internal static string Uniform(string name) => Accents.Composed(name).Replace('\u00a0', ' ');

    /// <summary>"a, b or c".</summary>
    internal static string Either(IReadOnlyList<string> names) =>
        names.Count < 2 ? string.Concat(names) : $"{string.Join(", ", names.SkipLast(1))} or {names[^1]}";

    /// <summary>A user's text, cut to a length that fits in a message.</summary>
    internal static string Shortened(string text) =>
        text.Length <= LongestShown
            ? text
            : $"{text[..(char.IsLowSurrogate(text[LongestShown]) ? LongestShown - 1 : LongestShown)]}...";

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>How many letters must be added, dropped, changed or swapped with a neighbour.</summary>
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var changed = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                var swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] ? cost[i - 2, j - 2] + 1 : changed;
                cost[i, j] = Math.Min(Math.Min(changed, swapped), Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
