using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Web.Markets;

/// <summary>The ways to get a scenario for <see cref="MarketDirectory.Create"/>. None reads the server's disk.</summary>
/// <remarks>
/// Each throws <see cref="InvalidInputException"/> with every problem.
/// A large input takes seconds, so pages call them off their circuit.
/// </remarks>
internal static class ScenarioSources
{
    public const int MostFiles = 16;

    public static LoadedScenario Example(string name, InputOptions options) => BundledExamples.Load(name, options);

    /// <param name="options">Its method, consensus and horizon apply.</param>
    public static LoadedScenario Generated(int agents, long seed, InputOptions options)
    {
        if (agents is < 1 or > Limits.Agents)
        {
            throw new InvalidInputException(new Problem("Generated market", $"give from 1 to {Limits.Agents:N0} agents", "agents"));
        }

        var scenario = SyntheticMarket.Generate(agents, seed);
        return new LoadedScenario(scenario with { Settings = options.Applied(scenario.Settings) }, []);
    }

    public static LoadedScenario Empty(MarketSettings settings) => new(new Scenario { Settings = settings }, []);

    /// <summary>Reads a scenario, a MATPOWER case or a table of agents, and the tables that came with it, given in any order.</summary>
    /// <remarks>A PyPSA network comes as one zip, or as its files.</remarks>
    public static LoadedScenario Uploaded(IReadOnlyList<InputFile> files, InputOptions options)
    {
        string[] names = [.. files.Select(file => LastPart(file.Name))];
        if (files.Count <= MostFiles && ScenarioInput.IsNetwork(names))
        {
            return ScenarioInput.ReadFolder(new InputFolder("network", names, name => files[Array.IndexOf(names, name)]), options);
        }

        var main = MainOf(files);
        var others = files.Where(file => !ReferenceEquals(file, main)).ToArray();
        var grid = IsTable(main) ? GridTables.Among(others, options.Tables) : GridTables.None;
        others = Array.FindAll(others, file => file != grid.Lines && file != grid.Buses);
        var areProfiles = IsTable(main) || others.Length == 1;
        var unused = areProfiles ? [] : others.ToList();
        var loaded = ScenarioInput.Read(main, options with
        {
            // A lone second file is the profiles, even if it has been renamed since the scenario was written.
            MoreProfiles = areProfiles ? others : [],
            SpareProfiles = others,
            Grid = grid,
            FindFile = path =>
            {
                var found = Array.Find(others, file => LastPart(file.Name).Equals(LastPart(path), StringComparison.OrdinalIgnoreCase));
                unused.Remove(found!);
                return found;
            },
            MissingFileAdvice = "upload that file together with the scenario, or put the profiles in the scenario",
        });
        unused.RemoveAll(file => loaded.Tables.Any(table => table.FileName == file.Name));
        return loaded with
        {
            Notices = [.. loaded.Notices, .. unused.Select(file => $"'{file.Name}' was not read: the scenario does not name it.")],
        };
    }

    /// <summary>A file's name without its folders, whichever system wrote the path.</summary>
    public static string LastPart(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];

    private static bool IsTable(InputFile file) => TableFile.IsTable(file.Name);

    private static InputFile MainOf(IReadOnlyList<InputFile> files)
    {
        if (files.Count is 0 or > MostFiles)
        {
            throw Refusal($"give from 1 to {MostFiles} files");
        }

        var candidates = files.Where(file => files.Count == 1 || !IsTable(file)).ToArray();
        return (candidates.Length > 0 ? candidates : [.. files.Where(AgentTable.Recognises)]) switch
        {
            [var main] => main,
            [] =>
                throw Refusal(
                    "none of the files is a scenario, a MATPOWER case or a table of agents (one with the columns id and kind)"),
            var several => throw Refusal($"a market is made from one scenario or table of agents; choose between {string.Join(" and ", several.Select(file => $"'{file.Name}'"))}"),
        };
    }

    private static InvalidInputException Refusal(string message) => new(new Problem("Upload", message, "files"));
}
