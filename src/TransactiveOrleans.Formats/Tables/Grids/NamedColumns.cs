using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Agents;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Grids;

/// <summary>The columns that a table of lines or buses may have.</summary>
/// <param name="item">"line" or "bus".</param>
/// <param name="spellings">For each column its name, and then the other headings that stand for it.</param>
internal sealed class NamedColumns(string item, string[][] spellings)
{
    private readonly Dictionary<string, string> _nameByKey = spellings
        .SelectMany(names => names.Select(spelling => (Key: Words.Key(spelling), Name: names[0])))
        .Distinct()
        .ToDictionary();

    /// <summary>The columns that a row would head.</summary>
    public string[] HeadedBy(Row row) =>
        [.. row.Filled.Where(cell => cell.Text is [not '#', ..]).Select(cell => Find(Heading.Of(cell))).OfType<string>()];

    /// <summary>Where each column stands.</summary>
    /// <exception cref="InvalidInputException">A column is there twice, or looks like a field and is none.</exception>
    public Dictionary<string, int> Match(Table table, List<string> notices)
    {
        var indexes = new Dictionary<string, int>();
        var problems = new List<Problem>();
        var hasId = table.Headings.Any(heading => heading.Key == "id");
        foreach (var (index, heading) in table.Headings.Index())
        {
            // Beside a column called id, one called name is only a label.
            if (table.Header[index].Text.StartsWith('#') || (hasId && heading.Key == "name"))
            {
                continue;
            }

            if (Find(heading) is not { } name)
            {
                problems.AddRange(
                    ItemTable.UnknownColumn(table, index, $"no {item}", [.. spellings.Select(names => names[0])], notices));
            }
            else if (!indexes.TryAdd(name, index))
            {
                problems.Add(ItemTable.RepeatedColumn(table, index, indexes[name], name));
            }
        }

        InvalidInputException.ThrowIfAny(problems);
        return indexes;
    }

    private string? Find(Heading heading) =>
        _nameByKey.GetValueOrDefault(heading.Key) ?? _nameByKey.GetValueOrDefault(Words.Key(FieldUnits.Bare(heading)));
}
