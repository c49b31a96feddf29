using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Matpower.Matlab;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Matpower;

/// <summary>
/// Turns a MATPOWER case of version 2 into a market: its economic dispatch, or with its lines its DC optimal power flow.
/// </summary>
internal static class MatpowerCase
{
    private const int BusLoad = 3;
    private const int BusShunt = 5;
    private const int GenBus = 1;
    private const int GenStatus = 8;
    private const int GenMax = 9;
    private const int GenMin = 10;

    private const string WithLines = "Branches follow the DC model. Losses, voltage, reactive power and DC lines are not modelled.";

    private const string WithoutLines = "Line limits, losses and DC lines are not modelled, so each electrical island has one price. "
        + "Pass --lines (?lines=true on upload) for line limits and a price at every bus.";

    public static Scenario Read(InputFile file, bool withLines, Findings findings)
    {
        var script = Script.Read(TextDecoding.ToUtf8(file));
        if (script.Workspace.FindText($"{script.Struct}.version") is { } version && version.Trim() != "2")
        {
            throw new InvalidInputException(
                new Problem("Case", $"its version is '{Names.Shortened(version)}'; to get version 2, {MatlabException.Remedy}"));
        }

        var bus = CaseTable.Find(script, "bus", BusShunt, "is this a MATPOWER case?", findings);
        findings.ThrowIfAny();
        var gen = CaseTable.Find(script, "gen", GenMin, "add the generators", findings);
        var branch = CaseTable.Find(script, "branch", CaseLines.BranchColumns, "add the branches, or [] for a single bus", findings);
        var gencost = CaseTable.Find(
            script,
            "gencost",
            CaseCosts.CountColumn,
            "a market needs costs, so add a row for each generator, such as [2 0 0 2 20 0] for 20 per MWh",
            findings);
        findings.ThrowIfAny();
        if (gencost.Rows != gen.Rows && gencost.Rows != 2 * gen.Rows)
        {
            throw new InvalidInputException(new Problem("Case", $"{gencost.Name} has {gencost.Rows} rows and {gen.Name} has {gen.Rows}; give one for each generator, or two with reactive costs"));
        }

        var buses = new Buses(bus);
        Generator[] generators = [.. Generators(gen, gencost, buses, withLines).Take(Limits.Agents + 1)];
        Consumer[] consumers = [.. Consumers(bus, buses, withLines).Take(Limits.Agents + 1)];
        findings.Notices.Add(withLines ? WithLines : WithoutLines);
        var switches = ExtraTables.Switches(script, findings);
        ExtraTables.NoteThoseLeftOut(script, switchesAreRead: switches is not null, findings);
        generators = CaseBounds.Limited(generators, consumers, findings);
        var settings = new MarketSettings
        {
            Name = script.FunctionName ?? Path.GetFileNameWithoutExtension(file.Name),
            Unit = PowerUnit.Megawatt,
        };
        var scenario = new Scenario
        {
            Settings = CaseBounds.WithPriceRange(settings, generators, findings),
            Agents = [.. generators, .. consumers],
        };
        var lines = new CaseLines(buses, branch, switches, findings);
        if (withLines)
        {
            var basePower = CaseLines.BasePower(script, findings);
            return scenario with { Settings = scenario.Settings with { BasePower = basePower }, Lines = lines.Read(basePower) };
        }

        lines.JoinBuses();
        return scenario with { Links = buses.Links() };
    }

    private static IEnumerable<Generator> Generators(CaseTable gen, CaseTable gencost, Buses buses, bool withLines)
    {
        for (var row = 0; row < gen.Rows; row++)
        {
            if (gen.Number(row, GenStatus, "GEN_STATUS") > 0 && buses.Find(gen, row, GenBus) is { } bus)
            {
                var generator = new Generator($"g{row + 1}")
                {
                    Bus = withLines ? buses.Name(bus) : null,
                    Min = gen.Number(row, GenMin, "PMIN", mayBeInfinite: true),
                    Max = gen.Number(row, GenMax, "PMAX", mayBeInfinite: true),
                    Cost = CaseCosts.Read(gencost, row),
                };
                buses.Place(generator.Id, bus);
                yield return generator;
            }
        }
    }

    private static IEnumerable<Consumer> Consumers(CaseTable bus, Buses buses, bool withLines)
    {
        foreach (var row in buses.InService)
        {
            // At a voltage of 1 p.u. a shunt's conductance draws GS.
            var load = bus.Number(row, BusLoad, "PD") + bus.Number(row, BusShunt, "GS");
            if (load != 0)
            {
                var consumer = new Consumer($"d{buses.Name(row)}") { Bus = withLines ? buses.Name(row) : null, BaseLoad = load };
                buses.Place(consumer.Id, row);
                yield return consumer;
            }
        }
    }
}
