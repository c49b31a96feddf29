namespace TransactiveOrleans.Contracts;

/// <summary>A market's name stands in URLs, file names and metrics, so it is kept plain. Letter case counts.</summary>
public static class MarketName
{
    public const int MaxLength = 64;

    /// <summary>What is wrong with a name, or null.</summary>
    public static string? Fault(string name) =>
        name.Length is > 0 and <= MaxLength && char.IsAsciiLetterOrDigit(name[0]) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
            ? null
            : $"use up to {MaxLength} letters, digits, '-', '_' and '.', starting with a letter or a digit";
}
