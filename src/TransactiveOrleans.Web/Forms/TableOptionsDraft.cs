using TransactiveOrleans.Formats.Tables;

namespace TransactiveOrleans.Web.Forms;

/// <summary>The table options as they are being typed.</summary>
public sealed class TableOptionsDraft
{
    internal Dictionary<TableOption, string?> Text { get; } = [];

    /// <exception cref="Core.Markets.InvalidInputException">Some text is not a value of its option.</exception>
    internal TableOptions Read() => Text.Aggregate(TableOptions.None, (options, typed) => typed.Key.Apply(options, typed.Value));
}
