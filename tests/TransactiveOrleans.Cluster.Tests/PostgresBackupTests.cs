using Npgsql;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

[Long]
public sealed class PostgresBackupTests(PostgresServer postgres)
{
    [Fact]
    public async Task A_dump_taken_while_a_market_runs_carries_on_as_if_unbroken_and_apart_from_the_original_cluster()
    {
        await using var original = await LocalCluster.Start(await postgres.NewDatabase(), silos: 1);
        var village = await RunningVillage.Start(original, seed: 13);
        var copy = await postgres.NewDatabase();

        await postgres.Tool(
            "pg_dump", "--format", "custom", "--schema", "transactive", "--file", "markets.dump", NameOf(original.Connection));
        await postgres.Tool("pg_restore", "--no-owner", "--single-transaction", "--dbname", NameOf(copy), "markets.dump");
        await using var restored = await LocalCluster.Start(copy, silos: 1);

        Assert.NotEqual(Assert.Single(await original.Members()), Assert.Single(await restored.Members()));
        await village.GoesOn();
        await village.Market.Pause();
        await restored.RoundsGoOn(RunningVillage.Name);
        await (village with { Cluster = restored }).AssertUnbroken();
    }

    private static string NameOf(string connection) => new NpgsqlConnectionStringBuilder(connection).Database!;
}
