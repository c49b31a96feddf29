using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>The rows of one meter or register in a long table.</summary>
/// <param name="Labels">What they have in each of the columns that tell them from the others.</param>
internal sealed record LabelledRows(string[] Labels, Row[] Rows)
{
    /// <summary>Where the rows are those of several tariff registers: whether one is of this register.</summary>
    public Func<Row, bool>? Owns { get; init; }
}

/// <summary>Finds the columns that tell apart the rows of one time in a long table, and sorts the rows by them.</summary>
internal static partial class RowLabels
{
    private const int MostColumns = 3;
    private const int MostTried = 30;

    /// <summary>Whether a column of whole numbers may name meters, and not hold readings.</summary>
    public static bool NamesMeters(Heading heading) => heading.Unit is null && MeterWord().IsMatch(Words.Spaced(heading.Text));

    /// <summary>The columns of labels; none where each time has one row and nothing speaks for a long table.</summary>
    /// <param name="candidates">Columns that hold neither readings nor times.</param>
    /// <param name="wanted">Names in use that no heading has.</param>
    public static int[] Find(Table table, TimeColumns times, int[] candidates, IEnumerable<string> wanted, bool isAsked)
    {
        candidates = [.. candidates.Where(column => !FlagWord().IsMatch(Words.Spaced(table.Headings[column].Text))).Take(MostTried)];
        if (candidates.Length == 0)
        {
            return [];
        }

        var keys = wanted.Select(Words.Key).Where(key => key.Length > 0).ToHashSet();
        var codes = candidates.ToDictionary(column => column, column => Code(table.Body.Select(row => row[column].ToString())));
        bool IsNamed(int column) => keys.Count > 0 && codes[column].Texts.Any(text => SeriesNames.Spellings(text).Any(keys.Contains));
        bool NamesSensors(int column) =>
            codes[column].Texts.Count > 1 && SensorWord().IsMatch(Words.Spaced(table.Headings[column].Text));
        var found = candidates.Where(IsNamed).Union(candidates.Where(NamesSensors).Take(1)).Take(MostColumns).ToList();

        // The hour that is repeated in autumn, or a few copied rows, make no long table.
        var cells = found.Aggregate(Code(table.Body.Select(times.Key)).Codes, (soFar, column) => Join(soFar, codes[column].Codes));
        var allowed = isAsked ? 0 : table.Body.Length / 5;
        while (found.Count < MostColumns && Repeats(cells) > allowed)
        {
            // A column that differs in nearly every row, such as a row's number, labels nothing.
            var best = candidates.Except(found)
                .Where(column => codes[column].Texts.Count > 1 && codes[column].Texts.Count <= Math.Max(4, 2 * table.Body.Length / 3))
                .Select(column => (Column: column, Cells: Join(cells, codes[column].Codes)))
                .OrderBy(tried => Repeats(tried.Cells))
                .ThenBy(tried => codes[tried.Column].Texts.Count)
                .ThenBy(tried => UnitSources.IsUnitHeading(table.Headings[tried.Column]))
                .FirstOrDefault();
            if (best.Cells is null || Repeats(best.Cells) == Repeats(cells))
            {
                break;
            }

            found.Add(best.Column);
            cells = best.Cells;
            allowed = Math.Min(allowed, table.Body.Length / 50);
        }

        return [.. found.Order()];
    }

    /// <summary>
    /// The rows of each label. Tariff registers that take turns, such as "Offtake Day" and "Offtake Night", also come together.
    /// </summary>
    public static IEnumerable<LabelledRows> Split(Table table, TimeColumns times, int[] columns)
    {
        // A spreadsheet keeps a long number as text if it is written ="123".
        string[] LabelsOf(Row row) => Array.ConvertAll(columns, column => row[column].ToString().TrimStart('=').Trim('"'));
        var groups = table.Body.GroupBy(row => string.Join('\n', LabelsOf(row)), StringComparer.OrdinalIgnoreCase)
            .Select(group => new LabelledRows(LabelsOf(group.First()), [.. group]));
        static string[] WithoutTariff(LabelledRows group) => Array.ConvertAll(group.Labels, label => Tariff().Replace(label, ""));
        foreach (var family in groups.GroupBy(group => string.Join('\n', WithoutTariff(group))))
        {
            var members = family.ToArray();
            var takeTurns = members.Length > 1
                && members.SelectMany(member => member.Rows.Select(times.Key).Distinct()).CountBy(key => key)
                .All(key => key.Value == 1);
            Row[] all = takeTurns ? [.. members.SelectMany(member => member.Rows).OrderBy(row => row.Number)] : [];
            if (takeTurns)
            {
                yield return new LabelledRows(WithoutTariff(members[0]), all);
            }

            foreach (var member in members)
            {
                var own = takeTurns ? member.Rows.Select(row => row.Number).ToHashSet() : null;
                yield return own is null ? member : member with { Rows = all, Owns = row => own.Contains(row.Number) };
            }
        }
    }

    /// <summary>Numbers the different values from 0, in the order in which they first come.</summary>
    private static (int[] Codes, ICollection<T> Texts) Code<T>(IEnumerable<T> values)
        where T : notnull
    {
        var known = new Dictionary<T, int>();
        return ([.. values.Select(value => known.TryAdd(value, known.Count) ? known.Count - 1 : known[value])], known.Keys);
    }

    private static int[] Join(int[] one, int[] other) => Code(one.Zip(other)).Codes;

    private static int Repeats(int[] codes) => codes.Length - codes.Max() - 1;

    [GeneratedRegex(@"\b(?:\w*id|no|nr|number|code|customer|meter|mprn|mpan|nmi|ean|pod|prm|cups|channel|register|zone|area|node|bus|site|plant|house\w*|home|building|sequence)$")]
    private static partial Regex MeterWord();

    [GeneratedRegex(@"\b(?:entity|sensor|statistic|metric|topic)\b")]
    private static partial Regex SensorWord();

    [GeneratedRegex(@"\b(?:dst|flag|repeated|\w*status|quality|estimated|time ?zone|tz|inv ver)\b")]
    private static partial Regex FlagWord();

    [GeneratedRegex(
        @"[ _-]+(?:day|night|dag|nacht|tag|jour|nuit|(?:off.?|on.?)?peak|shoulder|high|low|normaal|dal|[hn]t|h[pc]|[tp][1-6])$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Tariff();
}
