using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Results;

/// <summary>Rounds and accounts in JSON, as the result document and the HTTP API give them. No method flushes its writer.</summary>
/// <remarks><see cref="Outputs"/> declares the figures, and this class nests them.</remarks>
public static partial class ResultJson
{
    /// <summary>Writes a round as an object, with <c>agents</c>, <c>buses</c> and <c>lines</c> where they are given.</summary>
    public static void WriteRound(
        Utf8JsonWriter writer, RoundSummary round, IEnumerable<SetPoint>? agents = null, GridRound? grid = null)
    {
        writer.WriteStartObject();
        WriteRoundProperties(writer, round, agents, grid?.Buses, grid?.Lines);
        writer.WriteEndObject();
    }

    /// <summary>Writes a set point as an object, without its id and round.</summary>
    public static void WriteSetPoint(Utf8JsonWriter writer, SetPoint agent) => Outputs.SetPoint.WriteObject(writer, agent);

    /// <summary>Writes an agent's newest set point, with the round that its reason looks to.</summary>
    public static void WriteLastSetPoint(Utf8JsonWriter writer, SetPoint agent) => Outputs.LastSetPoint.WriteObject(writer, agent);

    public static void WriteBus(Utf8JsonWriter writer, BusResult bus) => Outputs.Bus.WriteObject(writer, bus);

    public static void WriteLine(Utf8JsonWriter writer, LineResult line) => Outputs.Line.WriteObject(writer, line);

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

    /// <summary>
    /// Writes the result's <c>settlement</c>: an object that holds each agent's account under its id, and nothing else.
    /// </summary>
    public static void WriteAccounts(Utf8JsonWriter writer, IEnumerable<Account> accounts)
    {
        writer.WriteStartObject();
        foreach (var account in accounts)
        {
            Outputs.Account.WriteObject(writer, account, account.Id);
        }

        writer.WriteEndObject();
    }

    /// <summary>Writes the result's <c>totals</c>: the market's totals, and the lines with which the accounts sum to zero.</summary>
    public static void WriteTotals(Utf8JsonWriter writer, Settlement settlement)
    {
        writer.WriteStartObject();
        Outputs.Totals.WriteProperties(writer, settlement);
        Outputs.Imbalance.WriteObject(writer, settlement.Shortage, "shortage");
        Outputs.Imbalance.WriteObject(writer, settlement.Surplus, "surplus");
        writer.WriteEndObject();
    }

    /// <summary>Writes a round into an object that the caller has opened and may add to. A null list is left out.</summary>
    internal static void WriteRoundProperties(
        Utf8JsonWriter writer,
        RoundSummary round,
        IEnumerable<SetPoint>? agents,
        IEnumerable<BusResult>? buses,
        IEnumerable<LineResult>? lines)
    {
        Outputs.Round.WriteProperties(writer, round);
        WriteById(writer, "kinds", round.Kinds, kind => kind.Kind, Outputs.Kind);
        WriteIslands(writer, round.LargestIslands);
        if (round.Convergence is { } convergence)
        {
            Outputs.Convergence.WriteObject(writer, convergence, "convergence");
        }

        if (round.Grid is { } grid)
        {
            WriteGrid(writer, grid);
        }

        WriteById(writer, "agents", agents, agent => agent.Id, Outputs.SetPoint);
        WriteById(writer, "buses", buses, bus => bus.Id, Outputs.Bus);
        WriteById(writer, "lines", lines, line => line.Id, Outputs.Line);
    }

    private static void WriteById<T>(Utf8JsonWriter writer, string key, IEnumerable<T>? rows, Func<T, string> id, Output<T>[] outputs)
    {
        if (rows is null)
        {
            return;
        }

        writer.WriteStartObject(key);
        foreach (var row in rows)
        {
            outputs.WriteObject(writer, row, id(row));
        }

        writer.WriteEndObject();
    }

    private static void WriteIslands(Utf8JsonWriter writer, IslandSummary[] islands)
    {
        writer.WriteStartArray("largestIslands");
        foreach (var island in islands)
        {
            Outputs.Island.WriteObject(writer, island);
        }

        writer.WriteEndArray();
    }

    private static void WriteGrid(Utf8JsonWriter writer, GridSummary grid)
    {
        writer.WriteStartObject("grid");
        Outputs.Grid.WriteProperties(writer, grid);
        writer.WriteStartArray("binding");
        foreach (var binding in grid.Binding)
        {
            writer.WriteStartObject();
            Outputs.Binding.WriteProperties(writer, binding);
            Outputs.Line.WriteProperties(writer, binding.Line);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }
}
