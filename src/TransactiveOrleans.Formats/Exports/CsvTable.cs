using TransactiveOrleans.Formats.Results;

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

internal static class OutputColumns
{
    /// <summary>Columns for the outputs named, in that order.</summary>
    public static IEnumerable<Column<T>> Columns<T>(this Output<T>[] outputs, params string[] names) => outputs.Named(names).Select(Of);

    /// <summary>Columns about a part of a larger row. Their cells are empty where the row lacks that part.</summary>
    public static IEnumerable<Column<TRow>> Within<TRow, TPart>(this IEnumerable<Column<TPart>> columns, Func<TRow, TPart?> part)
        where TPart : class => columns.Select(column => new Column<TRow>(column.Name, (csv, row) =>
        {
            if (part(row) is { } value)
            {
                column.Write(csv, value);
            }
            else
            {
                csv.Number(null);
            }
        }));

    private static Column<T> Of<T>(Output<T> output) => output.Type switch
    {
        OutputType.Text => new(output.Name, output.Text),
        OutputType.Flag => new(output.Name, row => output.Number(row) != 0 ? "true" : "false"),
        OutputType.Time => new(output.Name, (csv, row) => csv.ClockTime(output.Time(row))),
        _ => new(output.Name, output.Number),
    };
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

    public async ValueTask WriteAll(IEnumerable<TRow> rows, CancellationToken cancellation)
    {
        foreach (var row in rows)
        {
            await Write(row, cancellation);
        }
    }

    public ValueTask DisposeAsync() => _csv.DisposeAsync();
}
