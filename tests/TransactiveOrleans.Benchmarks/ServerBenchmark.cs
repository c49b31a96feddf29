using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>A real <c>transactive serve</c> on SQLite: its memory, and what open consoles cost it.</summary>
internal static class ServerBenchmark
{
    public static async Task Run(int[] sizes)
    {
        var table = new Table("agents");
        foreach (var agents in sizes.Where(agents => agents >= 10_000))
        {
            await using var server = await ServerProcess.Start();
            await server.Create(agents);
            var alone = await server.RoundTime(agents);
            server.Process.Refresh();
            table.Set("round with no tab open, ms", agents, alone);
            table.Set("the server's whole working set, MB", agents, server.Process.WorkingSet64 / 1e6);
            table.Set("**the same an agent, KB**", agents, server.Process.WorkingSet64 / 1e3 / agents);
        }

        table.Print();
    }
}
