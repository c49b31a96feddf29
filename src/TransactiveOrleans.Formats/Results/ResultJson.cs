using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Results;

/// <summary>Rounds and accounts in JSON, as the result document and the HTTP API give them. No method flushes its writer.</summary>
public static partial class ResultJson
{
    /// <summary>Writes a round as an object, with <c>agents</c> where they are given.</summary>
    public static void WriteRound(Utf8JsonWriter writer, RoundSummary round, IEnumerable<SetPoint>? agents = null)
    {
        writer.WriteStartObject();
        WriteSummary(writer, round);
        if (agents is not null)
        {
            writer.WriteStartObject("agents");
            foreach (var agent in agents)
            {
                writer.WritePropertyName(agent.Id);
                WriteSetPoint(writer, agent);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    /// <summary>Writes a set point as an object, without its id and round. Cost, utility and curtailed power are left out where zero.</summary>
    public static void WriteSetPoint(Utf8JsonWriter writer, SetPoint agent)
    {
        writer.WriteStartObject();
        Number(writer, "power", agent.Power);
        Number(writer, "price", agent.Price);
        writer.WriteString("kind", agent.Kind);
        writer.WriteString("reason", agent.Reason.Spelt());
        NumberIfAny(writer, "cost", agent.Cost == 0 ? null : agent.Cost);
        NumberIfAny(writer, "utility", agent.Utility == 0 ? null : agent.Utility);
        NumberIfAny(writer, "curtailed", agent.Curtailed == 0 ? null : agent.Curtailed);
        NumberIfAny(writer, "stored", agent.Stored);
        NumberIfAny(writer, "needed", agent.Needed);
        writer.WriteEndObject();
    }

    /// <summary>Writes a list of links, each as two ids.</summary>
    public static void WriteTree(Utf8JsonWriter writer, IEnumerable<Link> tree)
    {
        writer.WriteStartArray();
        foreach (var link in tree)
        {
            AgentJson.WriteIds(writer, link.A, link.B);
        }

        writer.WriteEndArray();
    }

    /// <summary>Writes the result's <c>settlement</c>: an object that holds each agent's account under its id, and nothing else.</summary>
    public static void WriteAccounts(Utf8JsonWriter writer, IEnumerable<Account> accounts)
    {
        writer.WriteStartObject();
        foreach (var account in accounts)
        {
            writer.WriteStartObject(account.Id);
            Number(writer, "energy", account.Energy);
            Number(writer, "payment", account.Payment);
            writer.WriteString("kind", account.Kind);
            Number(writer, "cost", account.Cost);
            Number(writer, "utility", account.Utility);
            Number(writer, "surplus", account.Surplus);
            Number(writer, "curtailed", account.Curtailed);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    /// <summary>Writes the result's <c>totals</c>: the rounds covered, the market's totals and the two imbalance lines.</summary>
    public static void WriteTotals(Utf8JsonWriter writer, Settlement settlement)
    {
        var totals = settlement.Totals;
        writer.WriteStartObject();
        writer.WriteNumber("from", settlement.From);
        writer.WriteNumber("until", settlement.Until);
        Number(writer, "consumption", totals.Consumption);
        Number(writer, "import", totals.Import);
        Number(writer, "export", totals.Export);
        Number(writer, "peakDemand", totals.PeakDemand);
        Number(writer, "peakImport", totals.PeakImport);
        Number(writer, "peakExport", totals.PeakExport);
        Number(writer, "selfSufficiency", totals.SelfSufficiency);
        Number(writer, "curtailed", totals.Curtailed);
        Number(writer, "unserved", totals.Unserved);
        WriteImbalance(writer, "shortage", settlement.Shortage);
        WriteImbalance(writer, "surplus", settlement.Surplus);
        writer.WriteEndObject();
    }

    private static void WriteSummary(Utf8JsonWriter writer, RoundSummary round)
    {
        writer.WriteNumber("round", round.Round);
        if (round.Time is { } time)
        {
            writer.WriteString("time", time);
        }

        writer.WriteString("status", round.Status.Spelt());
        Number(writer, "price", round.Price);
        Number(writer, "generation", round.Generation);
        Number(writer, "demand", round.Demand);
        Number(writer, "imbalance", round.Imbalance);
        Number(writer, "shortage", round.Shortage);
        Number(writer, "surplus", round.Surplus);
        Number(writer, "curtailed", round.Curtailed);
        Number(writer, "stored", round.Stored);
        Number(writer, "cost", round.Cost);
        Number(writer, "utility", round.Utility);
        Number(writer, "welfare", round.Welfare);
        writer.WriteNumber("agentCount", round.AgentCount);
        writer.WriteNumber("islands", round.Islands);
        writer.WriteNumber("treeDiameter", round.TreeDiameter);
        writer.WriteNumber("treeDiameterBound", round.TreeDiameterBound);
        writer.WriteNumber("sweeps", round.Sweeps);
        writer.WriteNumber("messages", round.Messages);
        writer.WriteNumber("treeMessages", round.TreeMessages);
        Number(writer, "milliseconds", round.Milliseconds);
        WriteKinds(writer, round.Kinds);
        WriteIslands(writer, round.LargestIslands);
        if (round.Convergence is { } convergence)
        {
            writer.WriteStartObject("convergence");
            NumberIfAny(writer, "distance", convergence.Distance);
            Number(writer, "limitBreach", convergence.LimitBreach);
            Number(writer, "rampBreach", convergence.RampBreach);
            writer.WriteNumber("messages", convergence.Messages);
            writer.WriteEndObject();
        }
    }

    private static void WriteKinds(Utf8JsonWriter writer, KindTotal[] kinds)
    {
        writer.WriteStartObject("kinds");
        foreach (var kind in kinds)
        {
            writer.WriteStartObject(kind.Kind);
            Number(writer, "supply", kind.Supply);
            Number(writer, "demand", kind.Demand);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    private static void WriteIslands(Utf8JsonWriter writer, IslandSummary[] islands)
    {
        writer.WriteStartArray("largestIslands");
        foreach (var island in islands)
        {
            writer.WriteStartObject();
            writer.WriteString("centre", island.Centre);
            writer.WriteNumber("agentCount", island.AgentCount);
            writer.WriteString("status", island.Status.Spelt());
            Number(writer, "price", island.Price);
            Number(writer, "imbalance", island.Imbalance);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private static void WriteImbalance(Utf8JsonWriter writer, string key, ImbalanceLine line)
    {
        writer.WriteStartObject(key);
        Number(writer, "energy", line.Energy);
        Number(writer, "payment", line.Payment);
        writer.WriteEndObject();
    }

    private static void NumberIfAny(Utf8JsonWriter writer, string key, double? number)
    {
        if (number is { } value)
        {
            Number(writer, key, value);
        }
    }

    // Method paper can diverge, and JSON has no infinity. Nor should anyone be shown -0.
    private static void Number(Utf8JsonWriter writer, string key, double number)
    {
        if (double.IsFinite(number))
        {
            writer.WriteNumber(key, number == 0 ? 0 : number);
        }
        else
        {
            writer.WriteNull(key);
        }
    }
}
