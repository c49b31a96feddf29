using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>The readings of one or more sheets, each on its own times, from which a market takes its profiles.</summary>
internal sealed class ProfileSet
{
    private const int MostListed = 5;

    private readonly ProfileSheet[] _sheets;
    private readonly MarketSettings _settings;
    private readonly Zone? _zone;
    private readonly List<SeriesValues> _series = [];
    private readonly List<Problem> _leftOut = [];

    /// <param name="settings">The unit, the start if there is one, and the length of rows that don't show theirs.</param>
    /// <param name="options">Those of the whole market; each sheet has its own too.</param>
    public ProfileSet(ProfileSheet[] sheets, SeriesNames names, MarketSettings settings, TableOptions options)
    {
        _sheets = sheets;
        _settings = settings;
        _zone = Zone.Of(options);
        SeriesUnit.CheckNames(sheets.Select(sheet => sheet.Options), names.All);
        var bySheet = names.All.ToLookup(named => named.Series.Sheet);
        var read = Array.ConvertAll(sheets, sheet => Read([.. bySheet[sheet]], settings.Start));

        // With no start to say which clock they are on, times without a zone take the offset of a file that has one.
        var known = read.SelectMany(all => all).Select(series => series.Times.Line)
            .FirstOrDefault(line => line is { Dating: Dating.Full, ZoneSource: not null });
        for (var i = 0; i < sheets.Length; i++)
        {
            var isOpen = read[i].Exists(series => series.Times.Line is { HasDates: true, ZoneSource: null });
            _series.AddRange(isOpen && settings.Start is null && known is { First.Offset.Ticks: not 0 }
                ? Read([.. bySheet[sheets[i]]], known.First)
                : read[i]);
        }
    }

    /// <summary>The times that the market's clock follows: those of the first dated profile that an agent needs.</summary>
    public Timeline? Timeline =>
        Leading.Select(series => series.Times.Line).OfType<Timeline>().OrderByDescending(line => line.Dating).FirstOrDefault();

    /// <summary>The finest step of the profiles that agents need.</summary>
    public TimeSpan? Step => Leading.Min(series => series.Times.Line?.Step);

    /// <summary>The series that settle the market's start and length: those that agents follow, or else all.</summary>
    private IEnumerable<SeriesValues> Leading =>
        _series.Exists(series => series.Named.IsNeeded) ? _series.Where(series => series.Named.IsNeeded) : _series;

    /// <summary>
    /// The first time that all dated profiles have reached, on the market's clock. Files that are to be shifted don't count.
    /// </summary>
    public DateTimeOffset? Start(MarketSettings settings)
    {
        var dated = Leading.Where(series => series.Times.Line?.Dating >= Dating.MixedYears && series.Extent.Length > 0);
        var anchors = dated
            .GroupBy(series => (series.Times.Line!.Dating, series.Named.Series.Sheet.Options.ShiftDates is null))
            .OrderByDescending(group => group.Key.Dating)
            .ThenByDescending(group => group.Key.Item2)
            .FirstOrDefault();
        if (anchors is null)
        {
            return null;
        }

        // If every file is to be shifted, the first stays where it is.
        var counted = anchors.Where(series => anchors.Key is (Dating.Full, true)
            || series.Named.Series.Sheet == anchors.First().Named.Series.Sheet);
        var latest = counted.MaxBy(series => series.Extent[0].From)!;
        var first = new DateTimeOffset(latest.Extent[0].From, TimeSpan.Zero);
        var offsets = counted.Select(series => series.Times.Line!)
            .Select(line => line.Times.LastOrDefault(time => time <= first, line.First).Offset);
        var start = _zone?.Show(first) ?? first.ToOffset(offsets.FirstOrDefault(offset => offset != TimeSpan.Zero));

        // Readings at uneven times begin at no time in particular.
        var round = RoundSpan.TicksOf(settings);
        return latest.Times.Line!.IsUneven && round <= TimeSpan.TicksPerDay
            ? start.AddTicks((round - (start.TimeOfDay.Ticks % round)) % round)
            : start;
    }

    /// <summary>How many whole rounds the rows of all profiles cover. Typical days set no limit where there are other rows.</summary>
    public int Rounds(MarketSettings settings)
    {
        var span = new RoundSpan(settings.Start, RoundSpan.TicksOf(settings), Zone: null, Needed: 1, Run: null);
        var placed = Leading.Select(series => new ProfileValues(series, span).Placement).OfType<Placement>().ToArray();
        var limiting = Array.FindAll(placed, placement => placement.Period != TimeSpan.TicksPerDay);
        return (int)Math.Min(
            (limiting.Length > 0 ? limiting : placed).Select(placement => placement.Rounds).DefaultIfEmpty(1).Min(), int.MaxValue);
    }

    /// <summary>Makes the profiles. Those that are needed must last for the settings' rounds.</summary>
    /// <param name="run">How many rounds are run, in which no reading may be missing; null holds all readings to that.</param>
    public LoadedProfiles Resample(MarketSettings settings, int? run, List<string> notices)
    {
        var span = new RoundSpan(settings.Start, RoundSpan.TicksOf(settings), _zone, Math.Max(1, settings.Rounds), run)
        {
            IsStartFound = _settings.Start is null,
        };
        var all = _series.ConvertAll(series => new ProfileValues(series, span));
        CheckSize(all, span);
        foreach (var sheet in _sheets.Where(sheet => !sheet.Times.Exist))
        {
            Array.ForEach(sheet.Counters, counter => RowCounter.Check(sheet.Table, counter, settings));
        }

        all.ForEach(profile => profile.Resample());
        InvalidInputException.ThrowIfAny([.. all.Where(profile => profile.Series.Named.IsNeeded)
            .SelectMany(profile => profile.Problems).Distinct()]);
        var sound = all.FindAll(profile => profile.Problems.Count == 0);
        var leftOut = _leftOut.Concat(all.SelectMany(profile => profile.Problems.Take(1))).Distinct();
        var bySheet = sound.GroupBy(
            profile => profile.Series.Named.Series.Sheet,
            (sheet, profiles) => new SheetAccount(sheet, [.. profiles], settings)).ToArray();
        notices.AddRange(bySheet.SelectMany(account => account.Notices(isOneOfSeveral: _sheets.Length > 1)));
        notices.AddRange(leftOut.Take(MostListed).Select(fault => $"A column that no agent follows is left out: {fault}."));

        var profiles = new Profiles([.. sound.Select(profile => new Profile(profile.Series.Named.Name, profile.Values))]);
        var tables = Array.ConvertAll(bySheet, account => account.Summary());
        return new LoadedProfiles(profiles, settings.Start, [.. notices]) { Tables = tables };
    }

    private static void CheckSize(List<ProfileValues> all, RoundSpan span)
    {
        // A typical day that is repeated is gone through once for each time.
        static double Work(ProfileValues profile) => profile.Placement is { Period: { } period } placed
            ? (double)placed.Rounds * placed.Round / period * profile.Series.Slots.Length / 10
            : 0;
        if (all.Sum(profile => Math.Max(profile.Placement?.Rounds ?? 0, Work(profile))) > Limits.ProfileValues)
        {
            var longest = all.MaxBy(profile => profile.Placement?.Rounds)!;
            throw TableFile.Refusal(
                longest.Series.Named.Series.Sheet.Table.Sheet.Place,
                $"{all.Count:N0} profiles of {Math.Max(longest.Placement!.Rounds, span.Needed):N0} rounds pass the limit of {Limits.ProfileValues:N0} values; "
                    + "remove rows or columns, or make rounds longer");
        }
    }

    /// <summary>Reads the series of one sheet.</summary>
    private List<SeriesValues> Read(NamedSeries[] all, DateTimeOffset? start)
    {
        if (all is not [{ Series.Sheet: var sheet }, ..])
        {
            return [];
        }

        var channels = new Dictionary<Channel, ChannelTimes>();
        foreach (var group in all.GroupBy(named => named.Series.Channel))
        {
            try
            {
                channels[group.Key] = ReadTimes(sheet, [.. group], start);
            }
            catch (InvalidInputException refusal) when (sheet.IsLong && !group.Any(named => named.IsNeeded))
            {
                _leftOut.Add(refusal.Problems[0]);
            }
        }

        HoldToTheEnd(channels);
        var cells = sheet.Series.Take(sheet.IsLong ? 100 : int.MaxValue)
            .SelectMany(series => series.Channel.Rows.Select(row => row[series.Column]));
        var numbers = new NumberReader(sheet.Table.Sheet, sheet.Options, cells);
        SeriesValues ValuesOf(NamedSeries named, bool isBesideRegister) =>
            new(named, channels[named.Series.Channel], numbers, _settings.Unit, isBesideRegister);
        var read = all.Where(named => channels.ContainsKey(named.Series.Channel)).Select(named => ValuesOf(named, false)).ToList();
        static bool IsRegister(SeriesValues series) => series.AsRegister == Register.Likelihood.Yes;
        return read.Exists(IsRegister) ? read.ConvertAll(series => IsRegister(series) ? series : ValuesOf(series.Named, true)) : read;
    }

    private ChannelTimes ReadTimes(ProfileSheet sheet, NamedSeries[] series, DateTimeOffset? start)
    {
        var rows = series[0].Series.Channel.Rows;
        var round = RoundSpan.TicksOf(_settings);
        if (!sheet.Times.Exist)
        {
            return (Int128)rows.Length * round < long.MaxValue
                ? new ChannelTimes(rows, null, Slot.OfRounds(rows.Length, round))
                : throw TableFile.Refusal(sheet.Table.Sheet.Place, "its rows last longer than the calendar; make rounds shorter");
        }

        sheet.Times.Periods?.Expect(new TimeSpan(round));
        var needed = Array.FindAll(series, named => named.IsNeeded);
        var columns = Array.ConvertAll(needed.Length > 0 ? needed : series, named => named.Series.Column);
        bool IsBlank(Row row) => Array.TrueForAll(columns, column => Words.IsNoReading(row[column]));
        var line = new TimelineReader(new TimeSource(sheet.Table with { Body = rows }, sheet.Times, sheet.Options, start, IsBlank))
            .Read();
        return new ChannelTimes(line.Rows, line, Slot.Of(line, round));
    }

    /// <summary>A sensor that stopped changing keeps its last value for as long as any other in the file goes on.</summary>
    private static void HoldToTheEnd(Dictionary<Channel, ChannelTimes> channels)
    {
        var end = channels.Values.Max(times => times.Line?.End);
        foreach (var (channel, times) in channels.ToArray())
        {
            if (times.Line is { IsUneven: true, MarksEnds: false } line && line.End < end)
            {
                var held = line with { Lengths = [.. line.Lengths[..^1], end.Value - line.Times[^1]] };
                channels[channel] = times with { Line = held, Slots = Slot.Of(held, round: 0) };
            }
        }
    }
}
