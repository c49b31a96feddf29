using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The parts of an input that come from tables: all its agents, or a scenario's profiles.</summary>
internal static class TableInput
{
    public static Scenario ReadAgents(InputFile file, InputOptions options, Findings findings)
    {
        var settings = options.Applied(new MarketSettings { Name = TableName.Of(file.Name) ?? options.UnnamedTable });
        options.Tables.CheckFiles([file, .. options.AllProfiles, options.Grid.Lines, options.Grid.Buses]);
        var table = AgentTable.Read(file, options.AllProfiles, settings, options.Tables, options.Grid, options.Rounds);
        findings.Notices.AddRange(table.Notices);
        findings.Tables.AddRange(table.Tables);
        return table.Scenario;
    }

    /// <summary>The scenario with the profiles of the files that the options give, or else of those that it names.</summary>
    public static Scenario WithProfiles(UncheckedScenario read, InputOptions options, Findings findings)
    {
        var scenario = read.Scenario;
        try
        {
            scenario = InZone(read, options);
            var (files, tables) = FilesOf(read, options);
            if (files.Length == 0)
            {
                tables.CheckFiles([]);
                return WithProfilesAsNamed(scenario);
            }

            // The tables must last for the scenario's own rounds. Further ones that the options ask for may repeat them.
            var run = Math.Clamp(options.Rounds ?? scenario.Settings.Rounds, 1, Limits.Rounds);
            var settings = scenario.Settings with { Rounds = Math.Clamp(scenario.Settings.Rounds, 1, run) };
            var loaded = ProfileTable.Read(files, settings, tables, ProfileTable.NamesUsedBy(scenario), run);
            findings.Notices.AddRange(loaded.Notices);
            findings.Tables.AddRange(loaded.Tables);
            return scenario with { Profiles = loaded.Profiles, Settings = scenario.Settings with { Start = loaded.Start } };
        }
        catch (InvalidInputException refusal)
        {
            Array.ForEach(refusal.Problems, findings.Add);
            findings.Doubt(Findings.All, "profile");
            return scenario;
        }
    }

    /// <summary>Refuses options that would do nothing here, since whoever set one expects another result.</summary>
    public static void RefuseIdleOptions(InputKind kind, InputOptions options, Findings findings)
    {
        var tables = options.Tables;
        (string Option, object? Value)[] forAgentTables =
        [
            ("agent-sheet", tables.AgentSheet),
            ("line-table", options.Grid.Lines),
            ("line-sheet", tables.LineSheet),
            ("bus-table", options.Grid.Buses),
            ("bus-sheet", tables.BusSheet),
            ("base-power", tables.BasePower),
            ("unit", tables.Unit),
            ("minutes-per-round", tables.MinutesPerRound),
            ("start", tables.Start),
            ("price-cap", tables.PriceCap),
            ("price-floor", tables.PriceFloor),
        ];
        var where = kind switch
        {
            InputKind.Matpower => "convert the case to a scenario and change that",
            InputKind.Pypsa => "convert the network to a scenario and change that",
            _ => "change the scenario itself",
        };
        foreach (var (option, _) in forAgentTables.Where(entry => kind != InputKind.Table && entry.Value is not null))
        {
            findings.Add(new Problem($"Option {option}", $"it applies only to a table of agents; {where}", option));
        }

        if (kind is InputKind.Matpower or InputKind.Pypsa && options.AllProfiles.Length > 0)
        {
            var why = kind == InputKind.Matpower
                ? "nothing in a MATPOWER case follows a profile"
                : "a PyPSA network has its own time series";
            findings.Add(new Problem("Option profiles", $"{why}; {where}", "profiles"));
        }
    }

    /// <summary>Gives a profile the spelling of those who follow it, where the two differ only in ways that can't be seen.</summary>
    private static Scenario WithProfilesAsNamed(Scenario scenario)
    {
        var used = scenario.Profiles.All.Length == 0 ? [] : ProfileTable.NamesUsedBy(scenario);
        var missing = used.Where(name => scenario.Profiles.Find(name) is null).ToLookup(Names.Uniform);
        Profile AsNamed(Profile profile) =>
            missing[Names.Uniform(profile.Name)].FirstOrDefault() is { } name && !used.Contains(profile.Name)
                ? profile with { Name = name }
                : profile;
        return missing.Count == 0 ? scenario : scenario with { Profiles = new Profiles([.. scenario.Profiles.All.Select(AsNamed)]) };
    }

    /// <summary>The scenario in the time zone that it ends up with. A start with no offset is a time on that zone's clocks.</summary>
    private static Scenario InZone(UncheckedScenario read, InputOptions options)
    {
        var settings = read.Scenario.Settings with { TimeZone = options.Applied(read.Scenario.Settings).TimeZone };
        if (read.StartsOnTheClock && settings is { TimeZone: { } name, Start: { Year: > 1 and < 9999 } start }
            && Zone.Named(name) is { } zone)
        {
            var skipped = new Problem(
                "Scenario", $"the clocks of {zone.Name} skip its start, {start:HH:mm}; move it, or give an offset", "start");
            settings = settings with { Start = zone.Locate(start.DateTime) ?? throw new InvalidInputException(skipped) };
        }

        return read.Scenario with { Settings = settings };
    }

    /// <summary>The tables to read, and their options. Those given beside the scenario count for more than its own.</summary>
    private static (InputFile[] Files, TableOptions Options) FilesOf(UncheckedScenario read, InputOptions options)
    {
        InputFile Named(ProfileFile named) => options.FindFile(named.Path) ?? throw new InvalidInputException(
            new Problem(
                "Scenario",
                $"its profiles file '{Names.Shortened(named.Path)}' was not found; {options.MissingFileAdvice}",
                "profiles"));
        var files = options.AllProfiles is [_, ..] given ? given
            : read.ProfileFiles.Length > 0 || read.Scenario.Profiles.All.Length > 0 ? Array.ConvertAll(read.ProfileFiles, Named)
            : [.. options.SpareProfiles];

        var own = read.ProfileFiles
            .SelectMany(named => named.Options, (named, set) => (named.Path, set.Option, set.Text))
            .Aggregate(TableOptions.None, (tables, set) => set.Option.ApplyTo(set.Path, tables, set.Text))
            .ByFile.Where(set => Array.Exists(files, file => file.Name.Equals(set.File, StringComparison.OrdinalIgnoreCase)));
        return (files, options.Tables with { ByFile = [.. own, .. options.Tables.ByFile] });
    }
}
