using System.Net.Http.Json;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>A generated market on a real server, driven over HTTP.</summary>
internal static class Served
{
    public const string Market = "bench";

    public static async Task Create(this ServerProcess server, Scenario scenario)
    {
        using var body = new StringContent(ScenarioWriter.ToJson(scenario), null, "application/json");
        (await server.Http.PutAsync($"/api/markets/{Market}", body)).EnsureSuccessStatusCode();
    }

    /// <summary>Creates a one-round market, and warms the server up on it.</summary>
    public static async Task Create(this ServerProcess server, int agents)
    {
        await server.Create(SyntheticMarket.Generate(agents, seed: 1));
        await Timing.WarmUp(() => server.Step(1));
        await Timing.WarmUp(() => server.Step(1));
    }

    public static async Task<JsonElement> Step(this ServerProcess server, int rounds) =>
        await (await server.Http.PostAsync($"/api/markets/{Market}/step?rounds={rounds}", null)).EnsureSuccessStatusCode().Content
            .ReadFromJsonAsync<JsonElement>();

    /// <summary>Clears rounds for about so long, and gives their mean cost.</summary>
    public static async Task<RoundCost> TimeRounds(this ServerProcess server, int agents, TimeSpan duration)
    {
        var atOnce = Math.Max(1, 200_000 / agents);
        var (rounds, wall) = (0, 0.0);
        server.Process.Refresh();
        var used = server.Process.TotalProcessorTime;
        for (; wall < duration.TotalMilliseconds; rounds += atOnce)
        {
            wall += await Timing.Milliseconds(() => server.Step(atOnce));
        }

        server.Process.Refresh();
        return new RoundCost(wall / rounds, (server.Process.TotalProcessorTime - used).TotalMilliseconds / rounds);
    }
}

/// <summary>In milliseconds a round. The processor time is the server's own.</summary>
internal sealed record RoundCost(double Wall, double Processor);
