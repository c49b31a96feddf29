using System.Text;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>A column that becomes a profile.</summary>
/// <param name="Name">As an agent spells it, or else as the heading does.</param>
/// <param name="IsNeeded">Whether a fault in it refuses the file, rather than leaving it out.</param>
internal sealed record ProfileColumn(int Index, string Name, bool IsNeeded);

/// <summary>A table of readings, with its columns sorted into times, profiles and the rest.</summary>
internal sealed class ProfileSheet
{
    private ProfileSheet(Table table, IReadOnlyCollection<string>? used, List<string> notices)
    {
        var (named, missing) = Match(table, used ?? []);
        var taken = named.Select(column => column.Index).ToHashSet();
        Times = new TimeColumns(table, taken);
        Table = Footer.Remove(table, Times);
        Table.CheckWidths();
        Missing = missing;

        var free = Enumerable.Range(0, table.Headings.Length).Where(index => !taken.Contains(index) && !Times.All.Contains(index)).ToArray();
        Counters = Array.FindAll(free, index => RowCounter.IsHeading(table.Headings[index]));
        Columns = [.. named.Concat(Others(free.Except(Counters), named, isNeeded: used is null)).OrderBy(column => column.Index)];
        notices.AddRange(table.Body.Skip(Table.Body.Length).Take(1).Select(row => Footer.Notice(table.Sheet, row)));
        NoteSkippedRow(notices);
        if (used is null)
        {
            CodePage.CheckNames(Table, Columns.Select(column => (Table.Header, column.Index)), notices);
        }
    }

    public Table Table { get; }

    public TimeColumns Times { get; }

    public int[] Counters { get; }

    public ProfileColumn[] Columns { get; }

    /// <summary>The names in use that no column has.</summary>
    public string[] Missing { get; }

    /// <summary>Finds the readings among a file's sheets; null if no sheet has any.</summary>
    /// <param name="used">The profiles that agents follow; null where any may be.</param>
    public static ProfileSheet? Find(Sheet[] sheets, TableOptions options, IReadOnlyCollection<string>? used, List<string> notices)
    {
        var tables = sheets.ToDictionary(sheet => sheet, sheet => ProfileLayout.Find(sheet, used ?? []));
        int Found(Sheet sheet) => tables[sheet] is { } table && !sheet.IsHidden ? Match(table, used ?? []).Named.Count : -1;
        var most = sheets.Select(Found).DefaultIfEmpty().Max();
        var chosen = TableFile.Choose(sheets, "profile-sheet", options.ProfileSheet, sheet => most >= 0 && Found(sheet) == most);
        return chosen is not null && tables[chosen] is { } found ? new ProfileSheet(found, used, notices) : null;
    }

    /// <summary>Ends a message about a profile that is not here.</summary>
    public string Advice(string missing)
    {
        var names = Columns.Select(column => column.Name).ToArray();
        var advice = Names.Nearest(missing, names.Take(1_000)) is { } nearest ? $"did you mean {Quoting.Quote(nearest)}?"
            : names.Length > 0 ? $"its columns of numbers are {Quoting.List(names)}"
            : "it has no columns of numbers";
        return Table.Sheet.IsCodePageAssumed && !Ascii.IsValid(missing) ? $"{CodePage.Advice}; {advice}" : advice;
    }

    /// <summary>Finds each name's column: the one so headed, or else the one that differs only in unit, spaces and punctuation.</summary>
    private static (List<ProfileColumn> Named, string[] Missing) Match(Table table, IReadOnlyCollection<string> used)
    {
        var indexes = Enumerable.Range(0, table.Headings.Length).ToArray();
        var byText = indexes.ToLookup(index => table.Headings[index].Text, StringComparer.OrdinalIgnoreCase);
        var byName = indexes.ToLookup(index => table.Headings[index].Name, StringComparer.OrdinalIgnoreCase);
        var byWholeKey = indexes.ToLookup(index => Words.Key(table.Headings[index].Text));
        var byKey = indexes.ToLookup(index => table.Headings[index].Key);
        var named = new List<ProfileColumn>();
        var missing = new List<string>();
        foreach (var name in used.Select(name => name.Trim()).Distinct(StringComparer.OrdinalIgnoreCase))
        {
            var key = Words.Key(name);
            IEnumerable<int>[] ways = key.Length == 0 ? [byText[name]] : [byText[name], byName[name], byWholeKey[key], byKey[key]];
            switch (Array.Find(ways, way => way.Any())?.ToArray())
            {
                case [var only]:
                    named.Add(new ProfileColumn(only, name, IsNeeded: true));
                    break;
                case [var first, var second, ..]:
                    throw Twice(table, first, second, name);
                default:
                    missing.Add(name);
                    break;
            }
        }

        return (named, [.. missing]);
    }

    private static InvalidInputException Twice(Table table, int first, int second, string name) =>
        table.Refusal(table.Header, second, $"this column and column {Sheet.Letter(first)} could both be the profile {Quoting.Quote(name)}; rename one");

    /// <summary>The columns of numbers that no agent follows yet. They are kept, for agents that join later.</summary>
    private IEnumerable<ProfileColumn> Others(IEnumerable<int> indexes, List<ProfileColumn> named, bool isNeeded)
    {
        var seen = named.ToDictionary(column => column.Name, column => column.Index, StringComparer.OrdinalIgnoreCase);
        foreach (var index in indexes.Where(index => Table.Headings[index].Text.Length > 0 && HoldsNumbers(index)))
        {
            var heading = Table.Headings[index];
            if (seen.TryAdd(heading.Name, index))
            {
                yield return new ProfileColumn(index, heading.Name, isNeeded);
            }
            else if (seen.TryAdd(heading.Text, index))
            {
                yield return new ProfileColumn(index, heading.Text, isNeeded);
            }
            else if (isNeeded)
            {
                throw Twice(Table, seen[heading.Name], index, heading.Name);
            }
        }
    }

    private bool HoldsNumbers(int column)
    {
        var sample = Table.Body.Select(row => row[column]).Where(cell => !cell.IsEmpty && !Words.IsMissingValue(cell)).Take(20).ToArray();
        return sample.Length > 0 && 2 * sample.Count(cell => NumberText.Parse(cell) is not null) >= sample.Length;
    }

    /// <summary>Without times, nothing else would show that an empty row was a missing reading.</summary>
    private void NoteSkippedRow(List<string> notices)
    {
        var previous = Table.Header.Number;
        for (var round = 0; round < Table.Body.Length && !Times.Exist && Counters.Length == 0; round++)
        {
            var number = Table.Body[round].Number;
            if (number > previous + 1)
            {
                notices.Add($"{Table.Sheet.Place}: row {number - 1} holds no readings and is passed over, so row {number} is round {round}.");
                return;
            }

            previous = number;
        }
    }
}
