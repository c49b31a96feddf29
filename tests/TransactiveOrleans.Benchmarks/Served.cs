using System.Net.Http.Json;
using System.Text.Json;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>A generated market on a real server, driven over HTTP.</summary>
internal static class Served
{
    public const string Market = "bench";

    public static async Task Create(this ServerProcess server, int agents)
    {
        using var body = new StringContent(ScenarioWriter.ToJson(SyntheticMarket.Generate(agents, seed: 1)), null, "application/json");
        (await server.Http.PutAsync($"/api/markets/{Market}", body)).EnsureSuccessStatusCode();
        await Timing.WarmUp(() => server.Step(1));
        await Timing.WarmUp(() => server.Step(1));
    }

    public static async Task<JsonElement> Step(this ServerProcess server, int rounds) =>
        await (await server.Http.PostAsync($"/api/markets/{Market}/step?rounds={rounds}", null)).EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();

    /// <summary>The mean time of a number of rounds that falls with the size of the market.</summary>
    public static async Task<double> RoundTime(this ServerProcess server, int agents)
    {
        var rounds = Math.Clamp(9_600_000 / agents, 1, 3_000);
        return await Timing.Milliseconds(() => server.Step(rounds)) / rounds;
    }
}
