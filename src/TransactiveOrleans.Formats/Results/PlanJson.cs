using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Results;

/// <summary>A plan in JSON. Each figure in it is a list with one value for each of its rounds.</summary>
public static class PlanJson
{
    private const int ChunkBytes = 64 * 1024;

    /// <summary>Writes UTF-8, a chunk at a time and only asynchronously.</summary>
    public static async Task WriteAsync(Plan plan, Stream output, CancellationToken cancellation = default)
    {
        await using var writer = new Utf8JsonWriter(output, ScenarioWriter.Readable);
        writer.WriteStartObject();
        writer.WriteNumber("from", plan.From);
        writer.WriteNumber("until", plan.From + plan.Rounds.Length);
        Outputs.PlannedRound.WriteSeries(writer, plan.Rounds, "market");
        await WriteById("agents", Outputs.PlannedAgent, agent => agent.Id, plan.Agents.Select(SetPoints));
        if (plan.Grid is { } grid)
        {
            await WriteById("buses", Outputs.Bus, bus => bus.Id, Series(grid, round => round.Buses));
            await WriteById("lines", Outputs.PlannedLine, line => line.Id, Series(grid, round => round.Lines));
        }

        writer.WriteEndObject();
        await writer.FlushAsync(cancellation);

        async Task WriteById<T>(string key, Output<T>[] outputs, Func<T, string> id, IEnumerable<T[]> all)
        {
            writer.WriteStartObject(key);
            foreach (var series in all)
            {
                outputs.WriteSeries(writer, series, id(series[0]));
                if (writer.BytesPending >= ChunkBytes)
                {
                    await writer.FlushAsync(cancellation);
                }
            }

            writer.WriteEndObject();
        }
    }

    /// <summary>Reads one agent's part of a plan; null if it has none. A plan does not give the agent's kind.</summary>
    public static AgentPlan? ReadAgent(JsonElement plan, string id, string kind)
    {
        if (!plan.GetProperty("agents").TryGetProperty(id, out var agent))
        {
            return null;
        }

        double[] Numbers(JsonElement series) => [.. series.EnumerateArray().Select(ResultJson.Number)];
        double[]? NumbersIfAny(string key) => agent.TryGetProperty(key, out var series) ? Numbers(series) : null;

        return new AgentPlan
        {
            Id = id,
            Kind = kind,
            Power = Numbers(agent.GetProperty("power")),
            Price = Numbers(agent.GetProperty("price")),
            Reason = [.. agent.GetProperty("reason").EnumerateArray().Select(ResultJson.Choice<Reason>)],
            Stored = NumbersIfAny("stored"),
            Needed = NumbersIfAny("needed"),
            Temperature = NumbersIfAny("temperature"),
        };
    }

    private static SetPoint[] SetPoints(AgentPlan agent) =>
    [
        .. agent.Power.Select((power, step) => new SetPoint
        {
            Id = agent.Id,
            Kind = agent.Kind,
            Power = power,
            Price = agent.Price[step],
            Reason = agent.Reason[step],
            Stored = agent.Stored?[step],
            Needed = agent.Needed?[step],
            Temperature = agent.Temperature?[step],
        }),
    ];

    // No plan knows of events, so all its rounds list the same buses and lines.
    private static IEnumerable<T[]> Series<T>(GridRound[] rounds, Func<GridRound, T[]> listed) =>
        Enumerable.Range(0, rounds.Length == 0 ? 0 : listed(rounds[0]).Length)
            .Select(index => Array.ConvertAll(rounds, round => listed(round)[index]));
}
