using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Times;

/// <summary>A column that numbers the periods of each day, such as the half hours from 1 to 48.</summary>
internal sealed class Periods
{
    /// <summary>The lengths of period, in minutes, that markets and meters use.</summary>
    private static readonly int[] Minutes = [60, 30, 15, 10, 5];

    private readonly int _column;
    private readonly int _first;
    private readonly int _most;
    private readonly bool _areHalfHours;
    private readonly Func<Row, string> _dayOf;
    private readonly Dictionary<string, TimeSpan> _lengths = [];

    /// <param name="dayOf">Text that the rows of one day share.</param>
    /// <param name="areHalfHours">Whether the heading says so, as "settlement period" does, unless there are more of them.</param>
    public Periods(Row[] rows, int column, Func<Row, string> dayOf, bool areHalfHours)
    {
        _column = column;
        _dayOf = dayOf;
        _first = rows.Any(row => Count(row[column]) == 0) ? 0 : 1;
        var days = rows.Where(row => Count(row[column]) is not null)
            .GroupBy(dayOf, row => Count(row[column])!.Value + 1 - _first)
            .Select(day => (day.Key, Most: day.Max()))
            .ToArray();
        _most = days.Max(day => day.Most);
        _areHalfHours = areHalfHours && _most <= 50;
        var usual = _areHalfHours && days.Length == 1 && _most < 46 ? null : LengthOf(_most);
        IsAssumed = usual is null;
        var longestThatFits = Minutes.FirstOrDefault(minutes => minutes * _most <= 25 * 60, 1);
        Usual = usual ?? TimeSpan.FromMinutes(_areHalfHours ? 30 : longestThatFits);
        for (var i = 0; i < days.Length && !IsAssumed; i++)
        {
            // A market may go from hours to quarter hours. A single short day is only incomplete, unless it is the first.
            var own = LengthOf(days[i].Most);
            var isShared = (i > 0 && own == LengthOf(days[i - 1].Most)) || (i + 1 < days.Length && own == LengthOf(days[i + 1].Most));
            var isOwn = isShared || (i == 0 && days.Length > 1 && own == 4 * Usual);
            _lengths[days[i].Key] = isOwn ? own ?? Usual : Usual;
        }
    }

    public TimeSpan Usual { get; private set; }

    /// <summary>Whether no day is whole, so that nothing shows the length of a period.</summary>
    public bool IsAssumed { get; }

    /// <summary>The length of a period if a day has so many, counting days of 23 and 25 hours; null if none fits.</summary>
    public static TimeSpan? LengthOf(int count) =>
        Array.Find(Minutes, minutes => count * minutes is 23 * 60 or 24 * 60 or 25 * 60) is > 0 and var found
            ? TimeSpan.FromMinutes(found)
            : null;

    /// <summary>Reads a period's number: 7, or H7 and 3B as some exchanges write it.</summary>
    public static int? Count(Cell cell)
    {
        var number = cell.Number ?? (int.TryParse(cell.Text.TrimStart("HhPpQq").TrimEnd("ABab"), out var whole) ? whole : double.NaN);
        return number is >= 0 and <= 1_500 && double.IsInteger(number) ? (int)number : null;
    }

    /// <summary>Where nothing shows the length of a period, takes that of the market's rounds if they fit in a day.</summary>
    public void Expect(TimeSpan round) => Usual = IsAssumed && !_areHalfHours && round.TotalHours * _most <= 25 ? round : Usual;

    /// <summary>The end of a row's period, counted from midnight.</summary>
    public Stamp? Read(Row row)
    {
        var length = _lengths.GetValueOrDefault(_dayOf(row), Usual);
        return Count(row[_column]) is { } count ? new Stamp(Time: (count + 1 - _first) * length) { Length = length } : null;
    }
}
