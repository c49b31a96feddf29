namespace TransactiveOrleans.Web.Wording;

internal static class Sentences
{
    public static string Capitalised(this string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>"at Elm Street", or "at bus 69", where a bare number would read as a price.</summary>
    public static string AtBus(string id) => id.Any(char.IsLetter) ? $"at {id}" : $"at bus {id}";
}
