using TransactiveOrleans.Formats.Tables;

namespace TransactiveOrleans.Web.Forms;

/// <summary>The table options as they are being typed.</summary>
public sealed class TableOptionsDraft
{
    internal Dictionary<TableOption, string?> Text { get; private init; } = [];

    /// <summary>What is set for single files, by their names.</summary>
    internal Dictionary<(string File, TableOption Option), string?> TextByFile { get; private init; } = [];

    internal TableOptionsDraft Copy() => new() { Text = new(Text), TextByFile = new(TextByFile) };

    /// <summary>Forgets the options of files that are no longer chosen.</summary>
    internal void KeepOnly(IEnumerable<string> files)
    {
        foreach (var key in TextByFile.Keys.Where(key => !files.Contains(key.File)).ToArray())
        {
            TextByFile.Remove(key);
        }
    }

    /// <exception cref="Core.Markets.InvalidInputException">Some text is not a value of its option.</exception>
    internal TableOptions Read() => TextByFile.Aggregate(
        Text.Aggregate(TableOptions.None, (options, typed) => typed.Key.Apply(options, typed.Value)),
        (options, typed) => typed.Key.Option.ApplyTo(typed.Key.File, options, typed.Value));
}
