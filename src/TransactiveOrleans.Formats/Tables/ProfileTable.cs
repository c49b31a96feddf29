using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Readings;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables;

/// <param name="Start">The market's own start, or else the first time in the file, if that has a date.</param>
/// <param name="Notices">Sentences about what was inferred, converted or left out, for the user to see.</param>
public sealed record LoadedProfiles(Profiles Profiles, DateTimeOffset? Start, string[] Notices);

/// <summary>Reads profiles from a CSV file or a workbook: one column a profile, and perhaps a column of times.</summary>
public static class ProfileTable
{
    /// <summary>Reads the profiles from the market's start on, one value a round.</summary>
    /// <param name="used">
    /// The profiles that agents follow. Each must be there, sound, and last for the market's rounds; any other column is left out if it is not.
    /// Null holds every column of numbers to that.
    /// </param>
    /// <exception cref="InvalidInputException">With the row and column of each problem.</exception>
    public static LoadedProfiles Read(InputFile file, MarketSettings settings, TableOptions options, IReadOnlyCollection<string>? used = null)
    {
        InvalidInputException.ThrowIfAny([.. SettingsCheck.Run(settings).Where(problem => problem.Field == "minutesPerRound")]);
        var notices = new List<string>();
        var sheet = Open(file, options, used, notices);
        InvalidInputException.ThrowIfAny([.. sheet.Missing.Take(20).Select(name => new Problem(
            $"{sheet.Table.Sheet.Place}, row {sheet.Table.Header.Number}",
            $"no column is headed {Quoting.Quote(name)}, a profile that an agent follows; {sheet.Advice(name)}"))]);

        var timeline = TimelineOf(sheet, settings.Start, options);
        var start = settings.Start ?? StartOf(timeline, options);
        var profiles = new ProfileValues(sheet, timeline, settings with { Start = start }, options).Read(settings.Rounds, notices);
        return new LoadedProfiles(profiles, start, [.. notices]);
    }

    /// <summary>The profiles and forecasts that a scenario's agents and lines follow, from the beginning or after an event.</summary>
    public static IReadOnlyCollection<string> NamesUsedBy(Scenario scenario) => scenario.Agents.SelectMany(Values)
        .Concat((scenario.Lines ?? []).SelectMany(Values))
        .Concat(scenario.Events.SelectMany(Values))
        .SelectMany(value => new[] { value.Number?.Profile, value.Number?.Forecast })
        .OfType<string>()
        .Distinct(StringComparer.OrdinalIgnoreCase)
        .ToArray();

    internal static ProfileSheet Open(InputFile file, TableOptions options, IReadOnlyCollection<string>? used, List<string> notices)
    {
        var sheet = ProfileSheet.Find(TableFile.Read(file, options, used), options, used, notices);
        return sheet is null || (sheet.Columns.Length == 0 && sheet.Missing.Length == 0)
            ? throw TableFile.Refusal(file.Name, "no profiles were found; give a row of names, and under it one row of numbers for each round or time")
            : sheet;
    }

    internal static Timeline? TimelineOf(ProfileSheet sheet, DateTimeOffset? start, TableOptions options) =>
        sheet.Times.Exist ? new TimelineReader(sheet.Table, sheet.Times, start, options).Read() : null;

    /// <summary>The first time, on the clock of the option time-zone if that is set.</summary>
    internal static DateTimeOffset? StartOf(Timeline? timeline, TableOptions options) => timeline is not { HasDates: true }
        ? null
        : timeline.First.ToOffset(Zone.Of(options)?.OffsetAt(timeline.First) ?? timeline.First.Offset);

    private static IEnumerable<FieldValue> Values(Agent agent) =>
        agent.Kind.Fields.Where(field => field.Type == FieldType.Quantity).Select(field => field.Get(agent));

    private static IEnumerable<FieldValue> Values(Line line) =>
        LineField.All.Where(field => field.Type == FieldType.Quantity).Select(field => field.Get(line));

    private static IEnumerable<FieldValue> Values(MarketEvent change) => change switch
    {
        AddEvent add => Values(add.Agent),
        AddLineEvent add => Values(add.Line),
        UpdateEvent update => update.Set.Select(set => set.Value),
        UpdateLineEvent update => update.Set.Select(set => set.Value),
        _ => [],
    };
}
