using System.CommandLine;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

/// <summary>The argument and options that say what to read, which run, check, convert and compare share.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A scenario (.json), a MATPOWER case (.m), a PyPSA folder or its zip, a table of agents (.csv, .xlsx), "
            + $"- for standard input, or a bundled example: {string.Join(", ", BundledExamples.Names)}.",
    };

    private readonly Option<long?> _rounds = Usage.WholeNumber(
        "--rounds", "How many rounds, in place of the file's. Profiles repeat past their end.", 1, Limits.Rounds);
    private readonly Option<Method?> _method = Usage.Choice<Method>(
        "--method", "How set points are found, in place of the file's method.");
    private readonly Option<Consensus?> _consensus = Usage.Choice<Consensus>(
        "--consensus", "How agents add up their values, in place of the file's consensus.");

    private readonly Option<long?> _horizon = Usage.WholeNumber(
        "--horizon", "How many rounds a plan covers, in place of the file's. 1 looks no further than the round.", 1, Limits.Horizon);

    private readonly Option<long?> _replanEvery = Usage.WholeNumber(
        "--replan-every", "For how many rounds a plan is followed, in place of the file's. At most the horizon.", 1, Limits.Horizon);

    private readonly Option<string> _currency = new("--currency")
    {
        Description = "A label for money, such as EUR, in place of the file's.",
        HelpName = "LABEL",
    };

    private readonly Option<bool> _lines = new("--lines")
    {
        Description = "Read a MATPOWER case's branches too, for line limits and a price at every bus.",
    };

    private readonly Option<bool> _approximate = new("--approximate")
    {
        Description = "Leave out, with a notice, what a PyPSA network holds that a market can't model.",
    };

    private readonly Option<string[]> _profiles = new("--profiles")
    {
        Description = "A table of profiles (.csv, .xlsx, .xls, .ods) for a table of agents, or in place of a scenario's own. "
            + "Repeat it for several, and set an option for one of them like --time-zone prices.csv=UTC.",
        HelpName = "FILE",
    };

    private readonly Option<string> _lineTable = new("--line-table")
    {
        Description = "A table of lines (.csv, .xlsx) for a table of agents that has a column bus.",
        HelpName = "FILE",
    };

    private readonly Option<string> _busTable = new("--bus-table")
    {
        Description = "A table of the buses' places on the map, to go with a table of lines.",
        HelpName = "FILE",
    };

    private readonly Dictionary<TableOption, Option<string[]>> _tableFlags = TableOption.All.ToDictionary(
        option => option,
        option => new Option<string[]>($"--{option.Name}")
        {
            Description = option.Description,
            HelpName = option.Choices.Count > 0 ? string.Join('|', option.Choices) : "VALUE",
        });

    /// <param name="own">The command's own options, which help lists before those for tables.</param>
    public InputFlags(Command command, params Option[] own)
        : this(command, files: null, own)
    {
    }

    /// <param name="files">In place of the one FILE, for a command that reads several with the same options.</param>
    public InputFlags(Command command, Argument<string[]>? files, Option[] own)
    {
        _file.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', _, ..] }])
            {
                result.AddError("FILE is missing.");
            }
        });
        command.Add((Argument?)files ?? _file);
        Option[] shared =
            [_rounds, _horizon, _replanEvery, _method, _consensus, _currency, _lines, _approximate, _profiles, _lineTable, _busTable];
        foreach (var option in own.Concat(shared).Concat(_tableFlags.Values))
        {
            command.Add(option);
        }
    }

    /// <summary>What messages call the input.</summary>
    public string Subject(ParseResult parsed) =>
        parsed.GetRequiredValue(_file) is var path and not InputFiles.StandardInput ? path : "standard input";

    /// <summary>Reads and checks the input, and shows its notices.</summary>
    public Scenario Load(ParseResult parsed) => Read(parsed).Scenario;

    /// <summary>The same, with how its tables were understood.</summary>
    public LoadedScenario Read(ParseResult parsed) => Read(parsed, parsed.GetRequiredValue(_file), noticeLead: "");

    /// <summary>The same for one of several files.</summary>
    public LoadedScenario Read(ParseResult parsed, string file, string noticeLead)
    {
        InputFile? FileOf(Option<string> flag) => parsed.GetValue(flag) is { } path ? InputFiles.Read(path) : null;

        var options = new InputOptions
        {
            Rounds = (int?)parsed.GetValue(_rounds),
            Horizon = (int?)parsed.GetValue(_horizon),
            ReplanEvery = (int?)parsed.GetValue(_replanEvery),
            Method = parsed.GetValue(_method),
            Consensus = parsed.GetValue(_consensus),
            Currency = parsed.GetValue(_currency),
            Lines = parsed.GetValue(_lines),
            Approximate = parsed.GetValue(_approximate),
            MoreProfiles = [.. (parsed.GetValue(_profiles) ?? []).Select(path => InputFiles.Read(path))],
            Grid = new GridTables(FileOf(_lineTable), FileOf(_busTable)),
            Tables = _tableFlags.Aggregate(
                TableOptions.None, (tables, flag) => (parsed.GetValue(flag.Value) ?? []).Aggregate(tables, flag.Key.Apply)),
        };
        var loaded = InputFiles.Load(file, options);
        foreach (var notice in loaded.Notices)
        {
            StandardError.Line($"Notice: {noticeLead}{notice}");
        }

        return loaded;
    }
}
