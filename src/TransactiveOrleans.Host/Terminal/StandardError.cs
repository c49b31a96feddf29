namespace TransactiveOrleans.Host.Terminal;

/// <summary>Where notices and problems go.</summary>
internal static class StandardError
{
    public static void Line(string text) => Console.Error.WriteLine(Printable(text));

    /// <summary>
    /// Spells out control characters, so that text from a file can't move the cursor, recolour the terminal or fake a line.
    /// </summary>
    public static string Printable(string text) =>
        text.Any(IsControl)
            ? string.Concat(text.Select(letter => IsControl(letter) ? $"\\u{(int)letter:x4}" : letter.ToString()))
            : text;

    // The two ranges turn the direction of writing.
    private static bool IsControl(char letter) =>
        char.IsControl(letter) || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
