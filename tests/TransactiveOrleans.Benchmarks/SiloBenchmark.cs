using System.Net.Http.Json;
using System.Text.Json;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>
/// One, two and three silo processes on PostgreSQL. On one machine this shows the cost of crossing silos, not a speed-up.
/// </summary>
internal static class SiloBenchmark
{
    public static async Task Run(int[] sizes)
    {
        var table = new Table("on PostgreSQL");
        await using var postgres = new PostgresServer();
        foreach (var agents in sizes.Where(agents => agents >= 10_000))
        {
            var prices = new HashSet<double>();
            for (var silos = 1; silos <= 3; silos++)
            {
                prices.Add(await Measure(table, postgres, agents, silos));
            }

            Timing.Require(prices.Count == 1, "The number of silos changed the price.");
        }

        table.Print();
    }

    /// <summary>Returns the price of one early round.</summary>
    private static async Task<double> Measure(Table table, PostgresServer postgres, int agents, int silos)
    {
        Timing.Announce($"{agents:N0} agents on {silos} of 3 silos");
        await using var cluster = await Silos.Start(postgres, silos);
        var server = cluster.First;
        await server.Create(agents);
        var row = silos == 1 ? "1 silo" : $"{silos} silos";
        table.Set(row, $"{agents:N0} agents: round, ms", (await server.TimeRounds(agents, TimeSpan.FromSeconds(15))).Wall);
        table.Set(row, $"{agents:N0}: links that cross, %", 100 * await cluster.CrossingShare());
        var rounds = await server.Http.GetFromJsonAsync<JsonElement>($"/api/markets/{Served.Market}/rounds?from=5&limit=1");
        return rounds[0].GetProperty("price").GetDouble();
    }
}
