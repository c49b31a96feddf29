using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>
/// Finds the table of readings in a sheet. It learns from the body which columns hold numbers and which hold times,
/// finds the first row that has them all, and looks upward from there for the header, so any lines may stand above that.
/// </summary>
internal sealed class ProfileLayout
{
    private const int SampleRows = 1_000;
    private const int SampleCells = 100_000;
    private const int MostHeaderRows = 4;

    private readonly Sheet _sheet;
    private readonly Row[] _rows;
    private readonly Content[] _usual;

    /// <summary>The first row that names most of the wanted profiles, or -1.</summary>
    private readonly int _naming;

    private ProfileLayout(Sheet sheet, IReadOnlyCollection<string> wanted)
    {
        _sheet = sheet;
        _rows = sheet.Rows;
        _usual = UsualContents(_rows);
        var keys = wanted.Select(Words.Key).ToHashSet();
        var naming = keys.Count == 0
            ? -1
            : Array.FindIndex(_rows, 0, Math.Min(_rows.Length, 100), row => NamesMost(row, keys) && !IsTimed(row) && !IsTitle(row));

        // Under a row of times, a name labels a row of readings.
        _naming = _rows.Take(naming).Any(HeadsIntervals) ? -1 : naming;
    }

    private enum Content
    {
        Empty,
        Number,
        Time,
        Text,
    }

    /// <summary>The table, or null where the sheet has no rows of numbers under a header.</summary>
    public static Table? Find(Sheet sheet, IReadOnlyCollection<string> wanted) => new ProfileLayout(sheet, wanted).Find();

    private static bool NamesMost(Row row, HashSet<string> keys) =>
        2 * row.Filled.Select(cell => Heading.Of(cell)).Count(heading => keys.Contains(heading.Key) || keys.Contains(Words.Key(heading.Text))) > keys.Count;

    /// <summary>Whether a row can be a second line of headings, and not a faulty first reading.</summary>
    private static bool IsSubheading(Row row) => Table.IsUnits(row) || DescribesUnits(row)
        || row.Filled.All(cell => cell.Number is null && !cell.Text.ContainsAnyInRange('0', '9'));

    /// <summary>Whether a row leaves the first column empty and says in words what the others hold, such as "Power (MW)".</summary>
    private static bool DescribesUnits(Row row) => row[0].IsEmpty
        && row.Filled.All(cell => ContentOf(cell) == Content.Text) && row.Filled.Any(cell => UnitText.Mentions(cell.ToString()).Any());

    private static Content ContentOf(Cell cell) => cell.IsEmpty ? Content.Empty
        : NumberText.Parse(cell) is not null ? Content.Number
        : StampText.Parse(cell.Text) is not null ? Content.Time
        : Content.Text;

    /// <summary>For each column, Number or Time if at least half of the rows with any value hold that there; otherwise Text.</summary>
    private static Content[] UsualContents(Row[] rows)
    {
        var width = rows.Take(SampleRows).Select(row => row.Cells.Length).DefaultIfEmpty(1).Max();

        // Lines of text part the rows of values into blocks. The fullest is the body, and the others are details of the export.
        static int Values(Content[] row) => row.Count(content => content is Content.Number or Content.Time);
        List<List<Content[]>> blocks = [[]];
        foreach (var row in rows.Take(Math.Clamp(SampleCells / width, 120, 2 * SampleRows))
            .Select(row => Array.ConvertAll(row.Cells, ContentOf)))
        {
            blocks.AddRange(Values(row) == 0 ? [[]] : []);
            blocks[^1].AddRange(Values(row) == 0 ? [] : [row]);
        }

        var sample = blocks.AsEnumerable().Reverse().MaxBy(block => block.Sum(Values))!.ToArray();
        bool Mostly(int column, Content content) =>
            sample.Length > 0 && 2 * sample.Count(row => column < row.Length && row[column] == content) >= sample.Length;
        Content Usual(int column) => Mostly(column, Content.Number) ? Content.Number
            : Mostly(column, Content.Time) ? Content.Time
            : Content.Text;
        return [.. Enumerable.Range(0, width).Select(Usual)];
    }

    private Table? Find()
    {
        var candidates = Enumerable.Range(0, Math.Min(_rows.Length, SampleRows)).Where(i => !IsAboveBody(i));
        var first = candidates.Where(i => i > _naming && IsSound(_rows[i])).Concat(candidates).FirstOrDefault(-1);
        while (first > 0 && !IsAboveBody(first - 1))
        {
            first--;
        }

        if (first <= 0)
        {
            return null;
        }

        var header = HeaderAbove(first);
        var between = _rows[(header + 1)..first].Where(row => !Words.IsComment(row)).ToArray();
        var body = between.SkipWhile(IsSubheading).Concat(_rows.Skip(first).Where(row => !Words.IsComment(row)));
        return new Table(_sheet, _rows[header], between.Where(Table.IsUnits).Cast<Row?>().FirstOrDefault(), [.. body]);
    }

    /// <summary>Between the header and the body may come a row of units, or further headings.</summary>
    private int HeaderAbove(int body)
    {
        var last = body - 1;
        if (_naming == last)
        {
            return last;
        }

        // A title may happen to name a profile, but then the header has more cells than it.
        var isUnits = Table.IsUnits(_rows[last])
            || (last > 0 && DescribesUnits(_rows[last]) && _rows[last - 1].Filled.Count() > _rows[last].Filled.Count()
                && TimeHeadings.MentionsTime(Heading.Of(_rows[last - 1][0])));
        var isNamed = _naming >= 0 && _naming < last && body - _naming <= MostHeaderRows
            && _rows[_naming].Filled.Count() >= _rows[isUnits ? last - 1 : last].Filled.Count();
        return isNamed ? _naming : isUnits && last > 0 ? last - 1 : last;
    }

    private IEnumerable<(Cell Cell, Content Usual)> ValueCells(Row row) =>
        _usual.Select((usual, column) => (row[column], usual)).Where(entry => entry.usual != Content.Text);

    /// <summary>In a long table the names of profiles stand in the body, but there they have a time beside them.</summary>
    private bool IsTimed(Row row) =>
        ValueCells(row).Any(entry => entry.Usual == Content.Time && ContentOf(entry.Cell) == Content.Time);

    /// <summary>A lone cell over the times heads no readings.</summary>
    private bool IsTitle(Row row) => _usual[0] == Content.Time && !row[0].IsEmpty && row.Filled.Count() == 1;

    /// <summary>Where there is a row for each day, the headings are times or numbers too.</summary>
    private bool HeadsIntervals(Row row) =>
        !IsTimed(row) && !IsSound(row) && IntervalColumns.Find(Array.ConvertAll(row.Cells, cell => Heading.Of(cell))) is not null;

    private bool IsSound(Row row) => ValueCells(row).All(entry => ContentOf(entry.Cell) == entry.Usual);

    private bool IsAboveBody(int index)
    {
        var cells = ValueCells(_rows[index]).ToArray();
        if (!cells.Any(entry => ContentOf(entry.Cell) is Content.Number or Content.Time || Words.IsMissingValue(entry.Cell)))
        {
            return true;
        }

        // Meters are often named by numbers, so a header may look like a row of values. Its column of times gives it away.
        return cells.Any(entry => ContentOf(entry.Cell) == Content.Text && TimeHeadings.IsTime(Heading.Of(entry.Cell)))
            || HeadsIntervals(_rows[index])
            || (index == 0 && cells is [{ Usual: Content.Time } time, ..] && ContentOf(time.Cell) != Content.Time)
            || (index == _naming && (index == 0 || !IsSound(_rows[index])));
    }
}
