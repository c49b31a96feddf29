namespace TransactiveOrleans.Benchmarks;

/// <summary>A Markdown table that is filled cell by cell, with rows and columns in the order in which they first come.</summary>
internal sealed class Table(string title)
{
    private readonly OrderedDictionary<string, Dictionary<string, string>> _rows = [];
    private readonly List<string> _columns = [];

    public void Set(string row, int agents, double value) => Set(row, $"{agents:N0}", value);

    public void Set(string row, string column, double value) =>
        Set(row, column, value >= 100 || value == Math.Round(value) ? $"{value:N0}" : value >= 10 ? $"{value:F1}" : $"{value:F2}");

    public void Set(string row, string column, string text)
    {
        if (!_columns.Contains(column))
        {
            _columns.Add(column);
        }

        _rows.TryAdd(row, []);
        _rows[row][column] = text;
    }

    public void Print()
    {
        Console.WriteLine($"\n| {title} | {string.Join(" | ", _columns)} |");
        Console.WriteLine($"|---|{string.Concat(_columns.Select(_ => "---:|"))}");
        foreach (var (row, cells) in _rows)
        {
            Console.WriteLine($"| {row} | {string.Join(" | ", _columns.Select(column => cells.GetValueOrDefault(column)))} |");
        }
    }
}
