using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The parts of an input that come from tables: all its agents, or a scenario's profiles.</summary>
internal static class TableInput
{
    public static Scenario ReadAgents(InputFile file, InputOptions options, Findings findings)
    {
        var settings = options.Applied(new MarketSettings { Name = TableName.Of(file.Name) ?? options.UnnamedTable });
        var table = AgentTable.Read(file, options.Profiles, settings, options.Tables, options.Grid);
        findings.Notices.AddRange(table.Notices);
        return table.Scenario;
    }

    /// <summary>The scenario with the profiles of the file that the options give, or else of the one that it names.</summary>
    public static Scenario WithProfiles(Draft draft, InputOptions options, Findings findings)
    {
        var scenario = draft.Scenario;
        try
        {
            if ((options.Profiles ?? Named(draft.ProfilesFile, options)) is not { } file)
            {
                return scenario;
            }

            // The table must last for the scenario's own rounds. Further ones that the options ask for may repeat it.
            var rounds = Math.Clamp(Math.Min(scenario.Settings.Rounds, options.Rounds ?? int.MaxValue), 1, Limits.Rounds);
            var table = ProfileTable.Read(file, scenario.Settings with { Rounds = rounds }, options.Tables, ProfileTable.NamesUsedBy(scenario));
            findings.Notices.AddRange(table.Notices);
            return scenario with { Profiles = table.Profiles, Settings = scenario.Settings with { Start = table.Start } };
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

        if (kind is InputKind.Matpower or InputKind.Pypsa && options.Profiles is not null)
        {
            var why = kind == InputKind.Matpower ? "nothing in a MATPOWER case follows a profile" : "a PyPSA network has its own time series";
            findings.Add(new Problem("Option profiles", $"{why}; {where}", "profiles"));
        }
    }

    private static InputFile? Named(string? name, InputOptions options) => name is null
        ? null
        : options.FindFile(name)
            ?? throw new InvalidInputException(new Problem("Scenario", $"its profiles file '{Names.Shortened(name)}' was not found; {options.MissingFileAdvice}", "profiles"));
}
