using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>Turns the folder that PyPSA's export_to_csv_folder writes into a market: its dispatch over all snapshots.</summary>
internal static partial class PypsaNetwork
{
    public static Scenario Read(InputFolder files, InputOptions options, Findings findings)
    {
        var network = new NetworkReading(new NetworkFolder(files, options.Tables), options.Tables.DateOrder, findings);
        var name = network.Attribute("name") is { Length: > 0 and <= Limits.IdLength } given and not "Unnamed Network"
            ? given
            : files.Name;
        var settings = new MarketSettings { Name = name, Unit = PowerUnit.Megawatt, BasePower = NetworkLines.BasePower };
        settings = network.Snapshots.Timed(settings, network.Unmodelled);

        var agents = new NetworkAgents(network, settings.HoursPerRound);
        var scenario = new Scenario { Agents = agents.Read(), Lines = new NetworkLines(network).Read() };
        scenario = scenario with { Buses = Places(network, scenario), Profiles = new Profiles([.. network.Profiles]) };
        NoteTheRest(network);
        network.Report(options.Approximate);
        findings.ThrowIfAny();

        // A cost right at the cap would tie with a shortage.
        settings = PriceRange.Fitted(settings, agents.MarginalCosts.Select(Math.BitIncrement), findings);
        return scenario with { Settings = WithHorizon(settings, PlanSize.LongestHorizon(scenario), options, findings) };
    }

    /// <summary>The buses in use that have a place on the map. PyPSA gives the others 0, 0.</summary>
    private static Bus[] Places(NetworkReading network, Scenario scenario)
    {
        var ends = scenario.Lines!.SelectMany(line => new[] { line.From, line.To });
        var used = ends.Concat(scenario.Agents.Select(agent => agent.Bus)).ToHashSet();
        var listed = network.Buses.Values.Where(bus => used.Contains(bus.Name));
        Bus[] buses = [.. listed.Select(bus => new Bus(bus.Name, bus.Number("x"), bus.Number("y")))];
        return buses.All(bus => bus is { X: 0, Y: 0 }) ? [] : buses;
    }

    private static void NoteTheRest(NetworkReading network)
    {
        foreach (var constraint in network.Active("global_constraints"))
        {
            constraint.Lacks("a global constraint");
        }

        foreach (var process in network.Active("processes"))
        {
            process.Lacks("a process");
        }

        if (network.Folder["investment_periods"].Rows.Length > 0 || network.Folder["snapshots"].Has("period"))
        {
            network.Unmodelled.Add(
                "investment_periods.csv", "investment periods", "their snapshots run in a row, with every part built");
        }

        var unread = network.Folder.Unread.ToLookup(file => FurtherModel().IsMatch(file));
        foreach (var file in unread[true])
        {
            network.Unmodelled.Add(file, "piecewise curves, scenarios or flow-based domains", "the file is left out");
        }

        if (unread[false].Any())
        {
            network.Findings.Notices.Add($"These files were not read: {Quoting.List(unread[false])}.");
        }
    }

    /// <summary>One plan where that is allowed, or else plans of which the first half is carried out.</summary>
    private static MarketSettings WithHorizon(MarketSettings settings, int longest, InputOptions options, Findings findings)
    {
        var rounds = Math.Min(settings.Rounds, options.Rounds ?? int.MaxValue);
        var horizon = options.Horizon ?? Math.Min(rounds, longest);
        if (horizon >= rounds)
        {
            return settings with { Horizon = horizon, ReplanEvery = horizon };
        }

        var every = options.ReplanEvery ?? Math.Max(1, horizon / 2);
        findings.Notices.Add(
            $"The {rounds:N0} snapshots are more than the horizon of {horizon:N0}, so they run in overlapping plans, "
            + $"a new one every {every:N0}. With storage or ramps, the cost may be above that of PyPSA's one plan.");
        return settings with { Horizon = horizon, ReplanEvery = every };
    }

    [GeneratedRegex(@"piecewise|-pw\.|^flow_based|^scenarios\.", RegexOptions.IgnoreCase)]
    private static partial Regex FurtherModel();
}
