using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Matpower;
using TransactiveOrleans.Formats.Pypsa;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <param name="Notices">Sentences about what was assumed or left out, for the user to see.</param>
public sealed record LoadedScenario(Scenario Scenario, IReadOnlyList<string> Notices)
{
    /// <summary>How each table of readings was understood.</summary>
    public IReadOnlyList<TableSummary> Tables { get; init; } = [];
}

/// <summary>Turns any input file into a scenario that has passed every check.</summary>
public static class ScenarioInput
{
    /// <summary>Reads scenario JSON, a MATPOWER case, a zipped PyPSA folder or a table of agents.</summary>
    /// <exception cref="InvalidInputException">With every problem found.</exception>
    public static LoadedScenario Read(InputFile file, InputOptions? options = null)
    {
        InputFile.CheckLength(file.Name, file.Bytes.Length);
        options ??= new InputOptions();
        var findings = new Findings();
        var kind = InputKinds.Of(file);
        TableInput.RefuseIdleOptions(kind, options, findings);
        var scenario = kind switch
        {
            InputKind.Scenario =>
                TableInput.WithProfiles(
                    ScenarioReader.Read(file, findings, CodePage.Of(file, options.Tables, expected: [])), options, findings),
            InputKind.Matpower => MatpowerCase.Read(file, options.Lines, findings),
            InputKind.Pypsa => ZippedNetwork.Read(file, options, findings),
            _ => TableInput.ReadAgents(file, options, findings),
        };
        return Checked(scenario, kind, options, findings);
    }

    /// <summary>Whether files of these names are a PyPSA network, and not tables that happen to lie together.</summary>
    public static bool IsNetwork(IReadOnlyList<string> fileNames) => NetworkFolder.Recognises(fileNames);

    /// <summary>Reads the folder that PyPSA's export_to_csv_folder writes.</summary>
    /// <exception cref="InvalidInputException">With every problem found.</exception>
    public static LoadedScenario ReadFolder(InputFolder folder, InputOptions? options = null)
    {
        options ??= new InputOptions();
        var findings = new Findings();
        TableInput.RefuseIdleOptions(InputKind.Pypsa, options, findings);
        return Checked(PypsaNetwork.Read(folder, options, findings), InputKind.Pypsa, options, findings);
    }

    private static LoadedScenario Checked(Scenario scenario, InputKind kind, InputOptions options, Findings findings)
    {
        NoteLateEvents(scenario, options, findings);
        scenario = WithRounds(scenario with { Settings = options.Applied(scenario.Settings) }, options.Rounds, findings);
        if (!findings.IsFull)
        {
            findings.AddChecked(ScenarioCheck.Run(scenario));
        }

        findings.ThrowIfAny();
        findings.Notices.AddRange(BusNotices.Of(scenario, endsAreChecked: kind is InputKind.Matpower or InputKind.Pypsa));
        findings.Notices.AddRange(TariffNotices.Of(scenario));
        if (scenario.Settings is { TimeZone: not null, Start: null })
        {
            findings.Notices.Add("The time zone changes nothing, since the rounds have no dates; give a start.");
        }

        return new LoadedScenario(scenario, findings.Notices) { Tables = findings.Tables };
    }

    private static Scenario WithRounds(Scenario scenario, int? wanted, Findings findings)
    {
        if (wanted is not { } rounds)
        {
            return scenario;
        }

        var profiles = scenario.Profiles.All;
        scenario = scenario with { Settings = scenario.Settings with { Rounds = rounds } };
        var shortest = profiles.Select(profile => profile.Values.Length).DefaultIfEmpty(rounds).Min();
        if (shortest >= rounds || shortest == 0 || rounds > Limits.Rounds)
        {
            return scenario;
        }

        int Repeats(Profile profile) => ((rounds - 1) / profile.Values.Length) + 1;
        if (profiles.Sum(profile => (long)Repeats(profile) * profile.Values.Length) > Limits.ProfileValues)
        {
            findings.Add(new Problem(
                "Scenario",
                $"repeated for {rounds:N0} rounds, its profiles pass the limit of {Limits.ProfileValues:N0} values; lower rounds",
                "rounds"));
            findings.Doubt(Findings.All, "profiles");
            return scenario;
        }

        findings.Notices.Add($"The profiles end after {shortest:N0} rounds, so they repeat to fill {rounds:N0}.");
        var repeated =
            profiles.Select(profile => profile.Values.Length < rounds ? profile.From(0, rounds, scenario.Settings) : profile);
        return scenario with { Profiles = new Profiles([.. repeated]) };
    }

    private static void NoteLateEvents(Scenario scenario, InputOptions options, Findings findings)
    {
        var rounds = Math.Max(scenario.Settings.Rounds, options.Rounds ?? 0);
        var late = scenario.Events.Count(change => change.Round >= rounds);
        if (late > 0)
        {
            var events = late == 1 ? "1 event comes" : $"{late:N0} events come";
            findings.Notices.Add(
                $"{events} after round {rounds - 1}, the last of a run; raise rounds to reach {(late == 1 ? "it" : "them")}.");
        }
    }
}
