using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Readings;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables;

/// <param name="Start">The market's own start, or else the first time that all files have reached, if they have dates.</param>
/// <param name="Notices">Sentences about what was inferred, converted or left out, for the user to see.</param>
public sealed record LoadedProfiles(Profiles Profiles, DateTimeOffset? Start, string[] Notices)
{
    /// <summary>How each table was understood.</summary>
    public TableSummary[] Tables { get; init; } = [];
}

/// <summary>Reads profiles from CSV files and workbooks.</summary>
public static class ProfileTable
{
    public const int MostFiles = 64;

    /// <summary>Reads the profiles from the market's start on, one value a round.</summary>
    /// <param name="used">
    /// The profiles that agents follow.
    /// Each must be there, sound, and last for the market's rounds; any other column is left out if it is not.
    /// Null holds every column of numbers to that.
    /// </param>
    /// <exception cref="InvalidInputException">With the row and column of each problem.</exception>
    public static LoadedProfiles Read(
        InputFile file, MarketSettings settings, TableOptions options, IReadOnlyCollection<string>? used = null) =>
        Read([file], settings, options, used, run: null);

    /// <summary>Reads the profiles of several files, aligned by time.</summary>
    /// <param name="run">How many rounds are run. A fault after them only ends its profile there; with null it is refused.</param>
    /// <exception cref="InvalidInputException">With the row and column of each problem.</exception>
    public static LoadedProfiles Read(
        IReadOnlyList<InputFile> files, MarketSettings settings, TableOptions options, IReadOnlyCollection<string>? used, int? run)
    {
        InvalidInputException.ThrowIfAny([.. SettingsCheck.Run(settings)
            .Where(problem => problem.Field is "minutesPerRound" or "timeZone")]);
        options.CheckFiles(files);
        options = options with { TimeZone = options.TimeZone ?? settings.TimeZone };
        var notices = new List<string>();
        var sheets = Open(files, options, used, notices);
        var names = new SeriesNames(sheets, used, notices);
        var place = sheets is [var only] ? $"{only.Table.Sheet.Place}, row {only.Table.Header.Number}" : names.Place;
        InvalidInputException.ThrowIfAny([.. names.Missing.Take(20).Select(name =>
            new Problem(place, $"no column is headed {Quoting.Quote(name)}, a profile that an agent follows; "
                + $"{names.Advice(name)}"))]);
        foreach (var sheet in sheets.Where(sheet => used is null && !sheet.HasIntervalColumns))
        {
            CodePage.CheckNames(sheet.Table, sheet.Series.Select(series => (sheet.Table.Header, series.Column)).Distinct(), notices);
        }

        var readings = new ProfileSet(sheets, names, settings, options);
        return readings.Resample(settings with { Start = settings.Start ?? readings.Start(settings) }, run, notices);
    }

    /// <summary>The profiles and forecasts that a scenario's agents and lines follow, from the beginning or after an event.</summary>
    public static IReadOnlyCollection<string> NamesUsedBy(Scenario scenario) => scenario.Agents.SelectMany(Values)
        .Concat((scenario.Lines ?? []).SelectMany(Values))
        .Concat(scenario.Events.SelectMany(Values))
        .SelectMany(value => new[] { value.Number?.Profile, value.Number?.Forecast })
        .OfType<string>()
        .Distinct(StringComparer.OrdinalIgnoreCase)
        .ToArray();

    internal static ProfileSheet[] Open(
        IReadOnlyList<InputFile> files, TableOptions options, IReadOnlyCollection<string>? used, List<string> notices)
    {
        if (files.Count > MostFiles)
        {
            throw TableOption.Refusal("profiles", $"{files.Count:N0} files are given; the limit is {MostFiles}");
        }

        ProfileSheet Open(InputFile file) =>
            ProfileSheet.Find(TableFile.Read(file, options, used), options, used ?? [], notices) is { } sheet
            && (sheet.Series.Length > 0 || (files.Count == 1 && used is { Count: > 0 }))
                ? sheet
                : throw TableFile.Refusal(
                    file.Name, "no profiles were found; give a row of names, and under it one row of numbers for each round or time");
        return [.. files.Select(Open)];
    }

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
