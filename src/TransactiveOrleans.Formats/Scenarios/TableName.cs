namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>What a market that is made from a table is called.</summary>
public static class TableName
{
    private static readonly string[] OfContents = ["agents", "agent", "table", "readings", "profiles", "lines", "buses"];

    /// <summary>
    /// The file's name, unless that only says what it holds, as agents.csv does. Then its folder's, or null if it has none.
    /// </summary>
    public static string? Of(string path)
    {
        string?[] names = [Path.GetFileNameWithoutExtension(path), Path.GetFileName(Path.GetDirectoryName(path))];
        return Array.Find(names, name =>
            name is not (null or "" or "." or "..") && !OfContents.Contains(name, StringComparer.OrdinalIgnoreCase));
    }
}
