using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>What is given beside an input file.</summary>
public sealed record InputOptions
{
    /// <summary>
    /// Gets a file that the scenario names, or null if there is none such. The readers themselves never touch the disk.
    /// </summary>
    public Func<string, InputFile?> FindFile { get; init; } = _ => null;

    /// <summary>Ends the message about a file that <see cref="FindFile"/> did not find.</summary>
    public string MissingFileAdvice { get; init; } = "give that file too, or put the profiles in the scenario";

    /// <summary>A table of profiles for a table of agents, or in place of a scenario's own.</summary>
    public InputFile? Profiles { get; init; }

    /// <summary>Further tables of profiles, which are aligned with <see cref="Profiles"/> by time.</summary>
    public IReadOnlyList<InputFile> MoreProfiles { get; init; } = [];

    /// <summary>Tables that came with a scenario, to be its profiles if it has none and names no file.</summary>
    public IReadOnlyList<InputFile> SpareProfiles { get; init; } = [];

    /// <summary>Tables of lines and buses for a table of agents.</summary>
    public GridTables Grid { get; init; } = GridTables.None;

    /// <summary>In place of the file's. Profiles that are too short for these rounds repeat.</summary>
    public int? Rounds { get; init; }

    public Method? Method { get; init; }

    /// <summary>What to call a market made from a table whose file gives it no name.</summary>
    public string UnnamedTable { get; init; } = "market";

    public Consensus? Consensus { get; init; }

    /// <summary>In place of the file's. One below the file's replanEvery lowers that too.</summary>
    public int? Horizon { get; init; }

    public int? ReplanEvery { get; init; }

    public string? Currency { get; init; }

    /// <summary>Reads a MATPOWER case's branches as lines. Other inputs always keep the lines that they have.</summary>
    public bool Lines { get; init; }

    /// <summary>
    /// Leaves out, with a notice, what a PyPSA network holds that a market can't. Otherwise such a network is refused.
    /// </summary>
    public bool Approximate { get; init; }

    public TableOptions Tables { get; init; } = TableOptions.None;

    internal InputFile[] AllProfiles => Profiles is null ? [.. MoreProfiles] : [Profiles, .. MoreProfiles];

    /// <summary>Some settings, with those that the options replace.</summary>
    public MarketSettings Applied(MarketSettings settings) => settings with
    {
        Method = Method ?? settings.Method,
        Consensus = Consensus ?? settings.Consensus,
        Currency = Currency ?? settings.Currency,
        TimeZone = Zone.Of(Tables) is { } zone && Zone.Named(Tables.TimeZone!) is not null ? zone.Name : settings.TimeZone,
        Horizon = Horizon ?? settings.Horizon,
        ReplanEvery = ReplanEvery ?? Math.Min(settings.ReplanEvery, Horizon ?? int.MaxValue),
    };
}
