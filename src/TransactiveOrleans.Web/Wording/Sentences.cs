namespace TransactiveOrleans.Web.Wording;

internal static class Sentences
{
    public static string Capitalised(this string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
