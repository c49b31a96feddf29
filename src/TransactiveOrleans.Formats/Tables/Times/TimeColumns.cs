using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>The columns that give each row's time: one that has it all, or a date and a time of day, each perhaps in several numbers.</summary>
internal sealed partial class TimeColumns
{
    private const int SampleRows = 200;

    private readonly Table _table;
    private readonly int[] _free;
    private readonly List<Part> _parts = [];
    private readonly HashSet<int> _all = [];

    /// <param name="table">The table to look in.</param>
    /// <param name="taken">Columns that agents follow, which are profiles whatever they are called.</param>
    public TimeColumns(Table table, IReadOnlySet<int> taken)
    {
        _table = table;
        _free = [.. Enumerable.Range(0, table.Headings.Length).Where(column => !taken.Contains(column))];

        // Of several that can be read, one that begins its interval is plainest, and one with offsets is surest.
        var stamped = _free.Select(StampedPart).OfType<Part>()
            .OrderByDescending(part => Sample(part).Any())
            .ThenBy(part => EndWord().IsMatch(table.Headings[part.Column].Text))
            .ThenByDescending(part => Sample(part).Any(stamp => stamp.Offset is not null))
            .ToList();
        if (stamped.Find(part => Sample(part).Any(stamp => stamp.Date is not null && stamp.Time > TimeSpan.Zero)) is { } whole)
        {
            _parts.Add(whole);
        }
        else
        {
            Add(stamped.Find(part => Sample(part).Any(stamp => stamp.Date is not null)) ?? DateInNumbers());
            AddTimeOfDay(stamped.Find(part => Sample(part).All(stamp => stamp.Date is null)));
        }

        _all.UnionWith(stamped.Concat(_parts).Select(part => part.Column));
    }

    /// <summary>Every column of times, those that are not needed too.</summary>
    public IReadOnlySet<int> All => _all;

    public bool Exist => _parts.Count > 0;

    public int DateColumn => _parts[0].Column;

    public int TimeColumn => _parts[^1].Column;

    public bool IsHeadedAsEnd => EndWord().IsMatch(_table.Headings[TimeColumn].Text);

    public bool IsHeadedAsUtc => _parts.Exists(part => UtcWord().IsMatch(_table.Headings[part.Column] is var heading ? $"{heading.Text} {heading.Unit?.Text}" : ""));

    /// <summary>Whether a heading says that its column holds times, and nothing else.</summary>
    public static bool IsTimeHeading(Heading heading) => TimeHeading().IsMatch(heading.Key);

    /// <summary>Whether a row has a time at all, as a row of totals or a note has not.</summary>
    public bool IsTimed(Row row) => _parts.Exists(part => part.Read(row) is not null);

    public Stamp Read(Row row)
    {
        var stamp = default(Stamp);
        foreach (var part in _parts)
        {
            var cell = row[part.Column];
            var fault = cell.IsEmpty ? "the time is missing; fill it in, or delete the row" : null;
            stamp = stamp.With(part.Read(row)
                ?? throw _table.Refusal(row, part.Column, fault ?? $"{Quoting.Quote(cell)} can't be read as a date or time; write it like 2026-06-21 13:15"));
        }

        return stamp;
    }

    private static double? Number(Cell cell) => NumberText.Parse(cell)?.Value;

    private Part? StampedPart(int column)
    {
        var heading = _table.Headings[column];
        var mayBeNumber = TimeWord().IsMatch(heading.Text) || IsTimeHeading(heading);
        var part = new Part(column, row => Number(row[column]) is not { } number ? StampText.Parse(row[column].Text) : mayBeNumber ? StampText.FromNumber(number) : null);
        var cells = _table.Body.Take(SampleRows).Select(row => row[column]).Where(cell => !cell.IsEmpty).ToArray();

        // Text that is meant as times is refused if its spelling is not known. Passed over, it would leave the rows at the wrong step.
        var isMeant = IsTimeHeading(heading)
            ? 2 * cells.Count(cell => Number(cell) is null) > cells.Length
            : 2 * cells.Count(cell => ClockDigits().IsMatch(cell.Text)) > Math.Min(SampleRows, _table.Body.Length);
        return isMeant || 2 * Sample(part).Count() > Math.Min(SampleRows, _table.Body.Length) ? part : null;
    }

    private Part? DateInNumbers()
    {
        if (Headed("year", "jahr") is not { } year || Headed("month", "monat") is not { } month || Headed("day", "tag") is not { } day)
        {
            return null;
        }

        _all.UnionWith([year, month]);
        return new Part(day, row => Number(row[year]) is { } y && Number(row[month]) is { } m && Number(row[day]) is { } d
            ? new Stamp(new WrittenDate((int)y, (int)m, (int)d))
            : null);
    }

    private void AddTimeOfDay(Part? stamped)
    {
        if (stamped is not null)
        {
            _parts.Add(stamped);
            return;
        }

        Add(Counted(Headed("hour", "hours", "hr", "hourending", "hourofday", "stunde") ?? TimeIn("h"), TimeSpan.FromHours(1)));
        Add(Counted(Headed("minute", "minutes") ?? TimeIn("min"), TimeSpan.FromMinutes(1)));
        Add(Counted(Headed("second", "seconds") ?? TimeIn("s"), TimeSpan.FromSeconds(1)));
    }

    private static Part? Counted(int? found, TimeSpan unit) => found is { } column
        ? new Part(column, row => Number(row[column]) is >= 0 and < 1e8 and var count && count * unit.TotalDays < 36_500
            ? new Stamp(Time: TimeSpan.FromSeconds(Math.Round(count * unit.TotalSeconds, 3)))
            : null)
        : null;

    private int? Headed(params string[] keys) => First(heading => keys.Contains(heading.Key));

    private int? TimeIn(string unit) => First(heading => IsTimeHeading(heading) && unit.Equals(heading.Unit?.Text, StringComparison.OrdinalIgnoreCase));

    private int? First(Func<Heading, bool> matches) => _free.Where(column => matches(_table.Headings[column])).Cast<int?>().FirstOrDefault();

    private IEnumerable<Stamp> Sample(Part part) => _table.Body.Take(SampleRows).Select(part.Read).OfType<Stamp>();

    private void Add(Part? part)
    {
        if (part is not null)
        {
            _parts.Add(part);
        }
    }

    [GeneratedRegex("^(?:utc|local|start|end|unix)?(?:time|date|datetime|timestamp|epoch|zeit|uhrzeit|zeitpunkt|zeitstempel|datum|tijd|heure|horodate|fecha|hora)(?:utc|local)?$")]
    private static partial Regex TimeHeading();

    [GeneratedRegex(@"(?<!\p{L})(?:time|date|timestamp|utc)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"(?<!\p{L})(?:[Ee]nd(?:ing|e)?|END(?:ING)?|[Tt]o|TO|[Uu]ntil|[Bb]is)(?!\p{Ll})|(?<=\p{Ll})End(?:ing)?(?!\p{Ll})")]
    private static partial Regex EndWord();

    [GeneratedRegex(@"(?:UTC|GMT)(?!\s*[-+]\s*0?[1-9])", RegexOptions.IgnoreCase)]
    private static partial Regex UtcWord();

    [GeneratedRegex("[0-9]:[0-5][0-9]")]
    private static partial Regex ClockDigits();

    private sealed record Part(int Column, Func<Row, Stamp?> Read);
}
