using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Tells how the profiles of one sheet were read: as notices of what was inferred or changed, and as a summary.</summary>
internal sealed class SheetAccount(ProfileSheet sheet, ProfileValues[] profiles, MarketSettings settings)
{
    private const int MostListed = 5;

    /// <summary>
    /// In a long table each meter has its own times, and what is said of those that no agent follows would only crowd.
    /// </summary>
    private readonly ProfileValues[] _followed =
        Array.FindAll(profiles, profile => profile.Series.Named.IsNeeded) is { Length: > 0 } needed ? needed : profiles;

    private string Place => sheet.Table.Sheet.Place;

    private Timeline? Line => _followed[0].Series.Times.Line;

    private string MarketUnit => settings.Unit.Spelt();

    public IEnumerable<string> Notices(bool isOneOfSeveral) =>
    [
        .. _followed.SelectMany(profile => profile.Series.Times.Line?.Notices ?? []).Distinct().Take(2 * MostListed),
        .. TimeNotices(isOneOfSeveral),
        .. Grouped(profiles, UnitNotice),
        .. Grouped(_followed, DoubtNotice),
        .. Grouped(_followed, MarkerNotice).Take(MostListed),
        .. Grouped(profiles, RegisterNotice),
        .. Grouped(profiles, FillNotice).Take(MostListed),
        .. Grouped(_followed, EndNotice).Take(MostListed),
    ];

    public TableSummary Summary()
    {
        var lengths = Line?.Lengths.Where(length => length > TimeSpan.Zero).Distinct().Take(3).ToArray() ?? [];
        var step = Line is { IsUneven: true } ? "uneven, each row holding until the next"
            : lengths.Length == 0 ? "one round a row"
            : string.Join(
                ", then ", Line!.Step >= TimeSpan.FromDays(1) ? [Timeline.Show(Line.Step.Value)] : lengths.Select(Timeline.Show));
        var zone = Line is not { HasDates: true }
            ? "none, as there are no dates"
            : Line.ZoneSource ?? $"not stated, taken as UTC{Line.First:zzz}";
        var covers = Line is null
            ? $"{_followed[0].Series.Times.Rows.Length:N0} rows"
            : $"{Line.Show(Line.First)} to {Line.Show(Line.End)}";
        var stepAndMarks = Line is { MarksEnds: true } ? $"{step}, each named by its end" : step;
        return new TableSummary(
            sheet.Table.Sheet.FileName, Place, sheet.Layout, zone, stepAndMarks, covers, Array.ConvertAll(profiles, Summary));
    }

    private ProfileSummary Summary(ProfileValues profile)
    {
        var series = profile.Series;
        var isRegister = series.AsRegister == Register.Likelihood.Yes;
        var found = series.Unit.Stated?.Unit.Text ?? "no unit";
        var read = series.Unit.Converted?.Measure switch
        {
            Measure.Power or Measure.Energy => MarketUnit,
            Measure.Price => $"per {MarketUnit}h",
            _ => isRegister ? MarketUnit : null,
        };
        var heading = series.Named.Series.Heading;
        var mayBePower = read == MarketUnit
            || (series.Unit.Stated is null && !UnitText.IsAboutMoney(heading) && !UnitText.IsAboutOther(heading));
        return new ProfileSummary(
            series.Named.Name, isRegister ? $"{found}, a running register" : found, read, mayBePower, series.Named.IsNeeded);
    }

    /// <summary>Says once what holds for several profiles. A sentence has {0} where their names go.</summary>
    private IEnumerable<string> Grouped(ProfileValues[] some, Func<ProfileValues, string?> sentence) => some
        .GroupBy(sentence, profile => profile.Series.Named.Name)
        .Where(group => group.Key is not null)
        .Select(group => $"{Place}: {string.Join(Quoting.List(group), group.Key!.Split("{0}", 2))}.");

    private IEnumerable<string> TimeNotices(bool isOneOfSeveral)
    {
        if (isOneOfSeveral && Line is { HasDates: true, ZoneSource: null })
        {
            yield return $"{Place}: its times have no zone, and are matched with the other files as UTC{Line.First:zzz}; "
                + "set the option time-zone if that is wrong.";
        }

        if (isOneOfSeveral && Line is null)
        {
            yield return $"{Place}: it has no times, so its first row is round 0.";
        }

        if (Line is { HasDates: false } hours && (hours.End - hours.First).TotalDays is 365 or 366 && settings.Start?.DayOfYear > 1)
        {
            yield return $"{Place}: it has a year of times but no dates, so it begins on the market's first day; "
                + "if it begins on 1 January, head its hours 'hour of year' or give it dates.";
        }

        if (_followed[0].Placement is { Shift: not 0 and var days })
        {
            yield return $"{Place}: its readings are moved {Math.Abs(days):N0} days {(days > 0 ? "later" : "earlier")}, "
                + "onto the market's dates.";
        }

        var round = new TimeSpan(RoundSpan.TicksOf(settings));
        if (Line?.Step is { } step && step != round)
        {
            yield return $"{Place}: rows {Timeline.Show(step)} apart are resampled to rounds of {Timeline.Show(round)}, "
                + "keeping their energy.";
        }
    }

    private string? UnitNotice(ProfileValues profile)
    {
        var series = profile.Series;
        if (series.Unit.Stated is not var (unit, source, _) || sheet.Options.ProfileUnits is not null
            || series.AsRegister == Register.Likelihood.Yes)
        {
            return null;
        }

        var hours = series.Slots.Where(slot => slot.Kind == SlotKind.Reading).Select(slot => slot.Hours);
        var factors = hours.Select(length => SeriesUnit.InMarketUnit(1, unit, length, settings.Unit)).Distinct().Take(2).ToArray();
        var subject = $"the values of {{0}} are in {unit.Text}{(source is null ? "" : $", as {source} says")}";
        var change = factors is [var factor] ? $"multiplied by {factor:G6}" : "divided by each row's length";
        return factors is [] or [1] ? null
            : series.Unit.IsConverted
                ? $"{subject}, and are {change} for a market in {MarketUnit}; set the option profile-units to as-written to keep them"
            : $"{subject}, and are used as written in a market in {MarketUnit}; name a profile without its unit to have it converted";
    }

    private string? DoubtNotice(ProfileValues profile)
    {
        var isOpen = profile.Series.Unit.Stated is null or { Unit.Measure: Measure.Other }
            && sheet.Options.ProfileUnits != ProfileUnits.AsWritten;
        var doubt = profile.Series.Unit.Stated is { Column: not null, Unit.Text: var text }
            ? $"their unit {Quoting.Quote(text)} is not one of power, energy or price"
            : sheet.Units.Doubt(profile.Series.Named.Series);
        var mayBeEnergy =
            profile.Series is { Unit.Stated: null, AsRegister: not Register.Likelihood.Yes, Times.Line.Step.TotalHours: not 1 }
            && sheet.Units.SuggestEnergy(profile.Series.Named.Series);
        doubt ??= mayBeEnergy ? "the file suggests the energy of each row, not its power" : null;
        return isOpen && doubt is not null
            ? $"the values of {{0}} are used as written, though {doubt}; to convert them, give their unit with the option value-unit"
            : null;
    }

    private static string? MarkerNotice(ProfileValues profile) => profile.Series.Marker is var (row, value)
        ? $"in {{0}}, the {value} in row {row.Number} is used as a reading; "
            + "if it marks a missing one, empty such cells and set the option fill-gaps"
        : null;

    private string? RegisterNotice(ProfileValues profile) => profile.Series.AsRegister switch
    {
        _ when sheet.Options.MeterReadings is not null => null,
        Register.Likelihood.Yes =>
            $"the values of {{0}} count up as a meter's register does, so their differences are taken, "
                + $"in {profile.Series.Unit.Converted?.Text ?? $"{MarketUnit}h"}; "
            + "set the option meter-readings to interval if each stands by itself",
        Register.Likelihood.Perhaps when profile.Series.Named.IsNeeded =>
            "the values of {0} hardly ever fall; if they are a meter's running register, set the option meter-readings to register",
        _ => null,
    };

    private string? FillNotice(ProfileValues profile)
    {
        var series = profile.Series;
        if (series.Filling.Slots is not [var first, ..])
        {
            return series.Bridged == 0
                ? null
                : $"in {{0}}, {series.Bridged:N0} gaps in the register are filled with the mean power over each";
        }

        var gaps = series.Filling.Slots.Where((slot, i) => i == 0 || slot != series.Filling.Slots[i - 1] + 1).Count();
        var length = Timeline.Show(TimeSpan.FromHours(series.Filling.Slots.Sum(slot => series.Slots[slot].Hours)));
        var where =
            $"{(series.Slots[first].Kind == SlotKind.Gap ? "before" : "in")} row {series.Times.Rows[series.Slots[first].Row].Number}";
        var what = gaps == 1 ? $"a gap of {length}, {where}, is" : $"{gaps:N0} gaps of {length} in all, the first {where}, are";
        var how = sheet.Options.FillGaps switch
        {
            GapFill.Linear => "along a straight line",
            GapFill.Previous => "with the reading before",
            _ => "with zero",
        };
        return $"in {{0}}, {what} filled {how}";
    }

    private string? EndNotice(ProfileValues profile) => profile.EndsAt is { } fault
        ? $"only the first {profile.Values.Length:N0} rounds of {{0}} are kept, which last the run. After them, "
            + $"in {fault.Place[(Place.Length + 2)..]}, {fault.Message}"
        : null;
}
