using System.Text.Json;

namespace TransactiveOrleans.Core.Markets;

/// <summary>How choices are spelt in files, on the command line and on screen.</summary>
public static class Spelling
{
    /// <summary>"kW", "exact", "finite-time", "shortage".</summary>
    public static string Spelt<T>(this T choice)
        where T : struct, Enum => Names<T>.All[Array.IndexOf(Names<T>.Values, choice)];

    public static IReadOnlyList<string> Choices<T>()
        where T : struct, Enum => Names<T>.All;

    /// <summary>Reads a choice in any letter case.</summary>
    public static bool TryRead<T>(string text, out T choice)
        where T : struct, Enum
    {
        var index = Array.FindIndex(Names<T>.All, name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        choice = index < 0 ? default : Names<T>.Values[index];
        return index >= 0;
    }

    private static class Names<T>
        where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();

        public static readonly string[] All = Array.ConvertAll(Values, choice => choice switch
        {
            PowerUnit.Kilowatt => "kW",
            PowerUnit.Megawatt => "MW",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
        });
    }
}
