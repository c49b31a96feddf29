using System.IO.Compression;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tests.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Pypsa;

/// <summary>A folder of two buses and three snapshots in which each test changes some files. A bar ends a row.</summary>
internal sealed class Network
{
    private readonly Dictionary<string, string> _files = new()
    {
        ["network"] = "name,pypsa_version|valley,1.1.2",
        ["snapshots"] = ",snapshot,objective,stores,generators|0,2030-01-01 00:00:00,2.0,2.0,2.0|1,2030-01-01 02:00:00,2.0,2.0,2.0"
            + "|2,2030-01-01 04:00:00,2.0,2.0,2.0",
        ["buses"] = "name,v_nom,x,y|a,20.0,9.5,52.0|b,20.0,10.0,51.0",
        ["generators"] = "name,bus,p_nom,marginal_cost|gas,a,100.0,50.0",
        ["loads"] = "name,bus|town,b",
        ["loads-p_set"] = ",town|0,10.0|1,30.0|2,20.125",
        ["lines"] = "name,bus0,bus1,x,s_nom|ab,a,b,8.0,40.0",
    };

    public string this[string name]
    {
        get => _files[name];
        init => _files[name] = value;
    }

    public LoadedScenario Load(InputOptions? options = null) =>
        ScenarioInput.ReadFolder(new InputFolder("folder", [.. _files.Keys.Select(name => $"{name}.csv")], File), options);

    public Scenario Scenario() => Load().Scenario;

    public T Agent<T>(string id)
        where T : Agent => Assert.IsType<T>(Scenario().Agents.Single(agent => agent.Id == id));

    public string Problem() => Assert.Single(Assert.Throws<InvalidInputException>(() => Load()).Problems).ToString();

    /// <param name="folders">The zip holds a copy of the files under each of these.</param>
    public byte[] Zipped(params string[] folders)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (folder, name) in folders.SelectMany(folder => _files.Keys.Select(name => (folder, $"{name}.csv"))))
            {
                using var entry = zip.CreateEntry(folder + name).Open();
                entry.Write(File(name).Bytes);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>What a quantity comes to in each round.</summary>
    public double[] Values(Quantity? quantity)
    {
        var scenario = Scenario();
        return
        [
            .. Enumerable.Range(0, scenario.Settings.Rounds)
                .Select(round => new Moment(scenario.Settings, scenario.Profiles, round)[quantity!.Value]),
        ];
    }

    private InputFile File(string name) => Given.File(name, _files[name[..^4]].Replace('|', '\n'));
}
