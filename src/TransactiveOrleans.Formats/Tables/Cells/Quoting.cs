using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>Puts a file's own text into a message: short, and on one line.</summary>
internal static class Quoting
{
    private const int MostListed = 12;

    public static string Quote(Cell cell) => Quote(cell.ToString());

    public static string Quote(string text) =>
        $"'{string.Concat(Names.Shortened(text).Select(letter => char.IsControl(letter) ? ' ' : letter))}'";

    public static string List(IEnumerable<string> names)
    {
        var all = names.ToArray();
        var more = all.Length > MostListed ? $" and {all.Length - MostListed:N0} more" : "";
        return string.Join(", ", all.Take(MostListed).Select(Quote)) + more;
    }
}
