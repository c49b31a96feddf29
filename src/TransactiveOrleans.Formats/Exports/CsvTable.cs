namespace TransactiveOrleans.Formats.Exports;

/// <summary>One column of an export: its heading, and how to write its cell of a row.</summary>
internal sealed record Column<TRow>(string Name, Action<CsvWriter, TRow> Write)
{
    public Column(string name, Func<TRow, double?> number)
        : this(name, (csv, row) => csv.Number(number(row)))
    {
    }

    public Column(string name, Func<TRow, string> text)
        : this(name, (csv, row) => csv.Text(text(row)))
    {
    }
}

/// <summary>Streams rows under declared columns. Users' scripts rely on those: add at the end, and rename none.</summary>
internal sealed class CsvTable<TRow>(Stream stream, Column<TRow>[] columns) : IAsyncDisposable
{
    private readonly CsvWriter _csv = new(stream, columns.Select(column => column.Name));

    public ValueTask Write(TRow row, CancellationToken cancellation)
    {
        foreach (var column in columns)
        {
            column.Write(_csv, row);
        }

        return _csv.EndRow(cancellation);
    }

    public ValueTask DisposeAsync() => _csv.DisposeAsync();
}
