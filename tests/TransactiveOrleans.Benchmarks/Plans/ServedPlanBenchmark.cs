using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks.Plans;

/// <summary>Plans on real servers: the memory that they take, and the cost of crossing silos.</summary>
internal static class ServedPlanBenchmark
{
    private const int HomesOnSilos = 1_000;

    public static async Task Run(int[] sizes)
    {
        var memory = new Table("homes");
        foreach (var homes in sizes)
        {
            Timing.Announce($"a server with {homes:N0} homes");
            await using var server = await ServerProcess.Start();
            await server.Create(SyntheticTown.Generate(homes, seed: 1));
            memory.Set("first round on SQLite, ms", homes, await Timing.Milliseconds(() => server.Step(1)));
            server.Process.Refresh();
            memory.Set("**the server's peak memory, MB**", homes, server.Process.PeakWorkingSet64 / 1e6);
        }

        memory.Print();

        await using var postgres = new PostgresServer();
        var one = await PlanOn(postgres, silos: 1);
        var three = await PlanOn(postgres, silos: 3);
        Timing.Require(one.Price == three.Price, "The number of silos changed the price.");
        var silos = new Table("homes, on PostgreSQL");
        silos.Set("plan on one silo, ms", HomesOnSilos, one.Time);
        silos.Set("plan on three silos, ms", HomesOnSilos, three.Time);
        silos.Set("**three silos ÷ one**", HomesOnSilos, three.Time / one.Time);
        silos.Print();
    }

    /// <summary>The median of three plans, after two in which the servers compile their code.</summary>
    private static async Task<(double Time, double Price)> PlanOn(PostgresServer postgres, int silos)
    {
        Timing.Announce($"{HomesOnSilos:N0} homes on {silos} of 3 silos");
        await using var cluster = await Silos.Start(postgres, silos);
        await cluster.First.Create(Towns.Replanning(HomesOnSilos));
        await cluster.First.Step(2);

        var (times, price) = (new List<double>(), 0.0);
        while (times.Count < 3)
        {
            times.Add(await Timing.Milliseconds(async () => price = (await cluster.First.Step(1)).GetProperty("price").GetDouble()));
        }

        await cluster.CrossingShare();
        return (times.Median(), price);
    }
}
