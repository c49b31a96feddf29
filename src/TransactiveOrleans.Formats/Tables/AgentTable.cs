using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Agents;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Grids;
using TransactiveOrleans.Formats.Tables.Readings;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables;

/// <param name="Notices">Sentences about what was inferred, converted or left out, for the user to see.</param>
public sealed record LoadedTable(Scenario Scenario, string[] Notices)
{
    /// <summary>How each table of readings was understood.</summary>
    public TableSummary[] Tables { get; init; } = [];
}

/// <summary>Reads a scenario from a CSV file or a workbook with one row an agent.</summary>
public static class AgentTable
{
    /// <summary>A table to start from, with an agent of each kind. It runs as it is.</summary>
    public static InputFile Template
    {
        get
        {
            using var stream = typeof(AgentTable).Assembly.GetManifestResourceStream("templates/agents.csv")!;
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            return new InputFile("agents.csv", copy.ToArray());
        }
    }

    /// <summary>Whether a file holds a table of agents, and not only profiles.</summary>
    /// <exception cref="InvalidInputException">It can't be read as a table at all.</exception>
    public static bool Recognises(InputFile file) => TableFile.Read(file, TableOptions.None).Any(HasAgents);

    /// <summary>
    /// Reads the agents, and the profiles that they follow.
    /// Rounds, their length and the start come from those, unless the options give them.
    /// </summary>
    /// <param name="profiles">Null takes the profiles from another sheet of <paramref name="file"/>.</param>
    /// <param name="settings">What a table does not say, such as the name and the method.</param>
    /// <param name="grid">Null takes any lines and buses from other sheets of <paramref name="file"/>.</param>
    /// <exception cref="InvalidInputException">With the row and column of each problem.</exception>
    public static LoadedTable Read(
        InputFile file, InputFile? profiles, MarketSettings settings, TableOptions options, GridTables? grid = null) =>
        Read(file, profiles is null ? [] : [profiles], settings, options, grid, run: null);

    /// <summary>Reads the agents, with the profiles of any number of files.</summary>
    /// <param name="run">How many rounds are run; null for all that the profiles cover.</param>
    internal static LoadedTable Read(
        InputFile file, InputFile[] profiles, MarketSettings settings, TableOptions options, GridTables? grid, int? run)
    {
        var notices = new List<string>();
        var sheets = TableFile.Read(file, options);
        var chosen = TableFile.Choose(sheets, "agent-sheet", options.AgentSheet, HasAgents) ?? throw AgentSheet.NoTable(file.Name);
        var agents = new AgentSheet(chosen, options, notices);
        var (lineSheet, busSheet) = (grid ?? GridTables.None).Find(sheets, agents, options, notices);
        var lines = lineSheet is null ? null : new LineSheet(lineSheet, options, notices);
        string[] used = [.. agents.ProfileNames().Concat(lines?.ProfileNames ?? []).Distinct(StringComparer.OrdinalIgnoreCase)];
        Sheet[] others = [.. sheets.Where(sheet => !HasAgents(sheet) && sheet != lineSheet && sheet != busSheet)];
        ProfileSheet[] readings = profiles.Length > 0 ? ProfileTable.Open(profiles, options, used, notices)
            : (used.Length > 0 || options.ProfileSheet is not null) && ProfileSheet.Find(others, options, used, notices) is { } own
                ? [own]
            : [];
        var names = readings.Length == 0 ? null : new SeriesNames(readings, used, notices);

        var (given, clockTime) = ReadStart(options);
        settings = settings with
        {
            Unit = options.Unit ?? agents.Unit,
            MinutesPerRound = options.MinutesPerRound ?? settings.MinutesPerRound,
            Start = given,
            PriceCap = options.PriceCap ?? settings.PriceCap,
            PriceFloor = options.PriceFloor ?? settings.PriceFloor,
            BasePower = options.BasePower ?? settings.BasePower,
        };
        InvalidInputException.ThrowIfAny([.. SettingsCheck.Run(settings)]);

        var values = names is null ? null : new ProfileSet(readings, names, settings, options);
        var timeline = values?.Timeline;
        settings =
            settings with { MinutesPerRound = options.MinutesPerRound ?? values?.Step?.TotalMinutes ?? settings.MinutesPerRound };
        InvalidInputException.ThrowIfAny([.. SettingsCheck.Run(settings)]);
        var start = given ?? (clockTime is { } time
            ? timeline?.Locate(time) ?? new DateTimeOffset(time, TimeSpan.Zero)
            : values?.Start(settings));
        settings = settings with { Start = start };

        var covered = values?.Rounds(settings);
        var loaded = values?.Resample(settings with { Rounds = Math.Min(covered!.Value, run ?? int.MaxValue) }, run, notices);
        var scenario = new Scenario { Profiles = loaded?.Profiles ?? Profiles.None };
        var clock = new RoundClock(start ?? timeline?.First, settings.MinutesPerRound, timeline)
        {
            Zone = start is null ? null : Zone.Of(options),
            Rounds = covered,
        };
        string? MissingProfile(string name) => scenario.Profiles.Find(name) is null ? NoProfile(name, names) : null;
        var rows = new AgentRows(agents, settings, scenario.Profiles, clock, MissingProfile);
        scenario = scenario with { Agents = rows.Read() };

        List<Problem> problems = [.. rows.Problems];
        var links = LinkCells.Read(agents, problems, notices);
        scenario = scenario with
        {
            Lines = lines?.Read(settings.Unit, MissingProfile, problems),
            Buses = busSheet is null ? [] : BusSheet.Read(busSheet, options, problems, notices),
        };
        InvalidInputException.ThrowIfAny(problems);

        // Without profiles, the run lasts until the last deadline.
        var rounds = covered ?? scenario.Agents.OfType<Deferrable>().Select(load => load.Until).Append(1).Max();
        scenario = scenario with { Links = links, Settings = settings with { Rounds = Math.Min(rounds, Limits.Rounds) } };
        return new LoadedTable(scenario, [.. notices]) { Tables = loaded?.Tables ?? [] };
    }

    private static bool HasAgents(Sheet sheet) => AgentSheet.HeaderOf(sheet) >= 0;

    /// <summary>The option start: an instant if it has an offset or there is a time zone, and its time on the clock.</summary>
    private static (DateTimeOffset? Instant, DateTime? Clock) ReadStart(TableOptions options)
    {
        if (options.Start is not { } text)
        {
            return (null, null);
        }

        if (StampText.Parse(text) is not { Date: { Separator: null, LacksYear: false } } stamp
            || stamp.Clock(DateOrder.YearFirst) is not { } clock || stamp.Offset?.Duration() > Zone.LargestOffset)
        {
            throw TableOption.Refusal(
                "start", $"{Quoting.Quote(text)} is not a date and time; write it like 2026-06-21T06:00 or 2026-06-21T06:00+02:00");
        }

        return (stamp.Offset is { } offset ? new DateTimeOffset(clock, offset) : Zone.Of(options)?.Locate(clock), clock);
    }

    private static string NoProfile(string name, SeriesNames? readings) => readings is null
        ? $"{Quoting.Quote(name)} is not a number, and there are no profiles for it to name; give a number, or give the profiles in a second file or on another sheet"
        : $"{Quoting.Quote(name)} is neither a number nor a column of {readings.Place}; {readings.Advice(name)}";
}
