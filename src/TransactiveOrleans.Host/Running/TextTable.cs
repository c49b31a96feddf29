using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Running;

/// <summary>Lays out the report's tables. A column is its heading and its cells, all of one width.</summary>
internal static class TextTable
{
    private const int IdWidth = 24;

    public static IEnumerable<string> Lines(params IReadOnlyList<string[]> columns) =>
        Enumerable.Range(0, columns[0].Length).Select(row => $"  {string.Join("  ", columns.Select(column => column[row]))}".TrimEnd());

    public static string[] Ids(string heading, IEnumerable<string> ids) =>
        Words(heading, ids.Select(id => id.Length > IdWidth ? $"{id[..(IdWidth - 3)]}..." : id));

    public static string[] Words(string heading, IEnumerable<string> cells)
    {
        string[] column = [heading, .. cells];
        var width = column.Max(cell => cell.Length);
        return Array.ConvertAll(column, cell => cell.PadRight(width));
    }

    /// <summary>With as many decimals as the largest needs, so that the points line up.</summary>
    public static string[] Numbers(string heading, IEnumerable<double> numbers)
    {
        double[] cells = [.. numbers];
        var largest = cells.Max(Math.Abs);
        return RightAligned(heading, cells.Select(cell => Figures.Aligned(cell, largest)));
    }

    public static string[] RightAligned(string heading, IEnumerable<string> cells)
    {
        string[] column = [heading, .. cells];
        var width = column.Max(cell => cell.Length);
        return Array.ConvertAll(column, cell => cell.PadLeft(width));
    }
}
