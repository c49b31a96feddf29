using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>Turns a time in a table of agents, such as when a vehicle comes home, into a round.</summary>
/// <param name="Start">
/// When round 0 begins; on <see cref="Stamp.AnyDay"/> if the profiles have no dates, and null if they have no times.
/// </param>
/// <param name="Timeline">The profiles' times, whose changes of the clock a time follows.</param>
internal sealed record RoundClock(DateTimeOffset? Start, double MinutesPerRound, Timeline? Timeline)
{
    private const double MinutesPerDay = 24 * 60;

    /// <summary>The market's, which counts for more than the clock of the profiles.</summary>
    public Zone? Zone { get; init; }

    /// <summary>How many the profiles cover.</summary>
    public int? Rounds { get; init; }

    /// <summary>The time in a cell, if it holds one. A spreadsheet that has lost a cell's format shows a count of days.</summary>
    public Stamp? TimeIn(Cell cell)
    {
        if (NumberText.Parse(cell)?.Value is not { } number)
        {
            return StampText.Parse(cell.Text);
        }

        if (number is > 0 and < 1)
        {
            return Start is null ? null : new Stamp(Time: TimeSpan.FromMinutes(Math.Round(number * MinutesPerDay)));
        }

        // A whole number is a day only if it is no round of the run, and as a day falls near it.
        var day = number is >= 20_000 and < 80_000 ? StampText.FromNumber(Math.Round(number * MinutesPerDay) / MinutesPerDay) : null;
        var isNear = (day?.Clock(DateOrder.YearFirst) - Start?.DateTime)?.TotalDays is > -366 and < 3_660;
        return !double.IsInteger(number) || (isNear && !(number <= Rounds)) ? day : null;
    }

    /// <summary>
    /// Reads a time, or says why it can't be. A window is rounded inward, so that it never reaches beyond what was asked.
    /// </summary>
    /// <param name="opens">For the end of a window, the round in which it opens: a time of day is then the next after that.</param>
    public string? Read(Cell cell, Stamp stamp, int? opens, out double round)
    {
        round = 0;
        if ((Start is { } first ? Zone?.Show(first) ?? first : Start) is not { } start || (stamp.Date is not null && HasNoYear))
        {
            return $"{Quoting.Quote(cell)} is a time, but the rounds have none; give a round's number, profiles with dates and times, or the option start";
        }

        var orders = stamp.Date?.Orders ?? [];
        var clocks = orders.Select(stamp.Clock).OfType<DateTime>().Distinct().ToArray();
        if (orders.Length > 0 && (clocks.Length != 1 || stamp.Date is { LacksYear: true }))
        {
            return $"{Quoting.Quote(cell)} is not one clear date; write it like 2026-06-21 18:00";
        }

        var clock = orders.Length > 0 ? clocks[0] : Next(start, stamp.Time ?? TimeSpan.Zero, opens);
        var instant = stamp.Offset is { } offset && offset.Duration() <= Zone.LargestOffset ? new DateTimeOffset(clock, offset)
            : (Zone?.Locate(clock) ?? Zone?.Locate(clock.Date.AddHours(clock.Hour + 1))) is { } local ? local
            : Timeline is { Dating: Dating.Full } line && line.Locate(start.DateTime) == start ? line.Locate(clock)
            : new DateTimeOffset(clock, start.Offset);
        var exact = Math.Round((instant - start).TotalMinutes / MinutesPerRound, 6);
        round = opens is null ? Math.Ceiling(exact) : Math.Floor(exact);
        return null;
    }

    /// <summary>Reads "day" or "week" as a count of rounds; null for anything else.</summary>
    public double? Period(Cell cell) => Words.Key(cell.ToString()) switch
    {
        "day" or "daily" => Math.Round(MinutesPerDay / MinutesPerRound, 6),
        "week" or "weekly" => Math.Round(7 * MinutesPerDay / MinutesPerRound, 6),
        _ => null,
    };

    private bool HasNoYear => Timeline is { Dating: Dating.None or Dating.NoYear } line && Start == line.First;

    private DateTime Next(DateTimeOffset start, TimeSpan timeOfDay, int? opens)
    {
        var earliest = opens is { } round
            ? start.DateTime.AddMinutes(Math.Clamp(round * MinutesPerRound, -1e8, 1e8)).AddTicks(1)
            : start.DateTime;
        var clock = earliest.Date + timeOfDay;
        return clock < earliest ? clock.AddDays(1) : clock;
    }
}
