using System.Text.Json.Nodes;
using Npgsql;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

[Long]
public sealed class FailoverTests(ITestOutputHelper output)
{
    private const int Changes = 60;

    private static readonly TimeSpan Promised = TimeSpan.FromSeconds(20);

    [Fact]
    public async Task Rounds_go_on_from_a_base_backup_the_log_names_what_was_lost_and_a_later_kill_is_survived()
    {
        await using var postgres = new PostgresServer();
        var database = new NpgsqlConnectionStringBuilder(await postgres.NewDatabase());
        var standbyPort = PostgresServer.FreePort();
        database.Host = $"127.0.0.1:{postgres.Port},127.0.0.1:{standbyPort}";
        await using var cluster = await LocalCluster.Start(database.ConnectionString, silos: 2);
        var village = await RunningVillage.Start(cluster, seed: 21);
        await postgres.TakeBaseBackup();

        // Half of the changes are made by a silo that is dead by the time that they are lost.
        await cluster.Add();
        await village.SpreadsOverAllSilos();
        await Change(village, 0, Changes / 2);
        await Task.Delay(TimeSpan.FromSeconds(3));
        await (await cluster.HostOf(RunningVillage.Name)).Kill();
        await village.GoesOn();
        await Change(village, Changes / 2, Changes);
        var members = await cluster.Members();
        var reached = await cluster.LastRound(RunningVillage.Name);

        await postgres.FailOver(standbyPort);

        var stall = await village.GoesOn();
        output.WriteLine($"STALL after a failover: {stall.TotalSeconds:F1} s");
        Assert.InRange(stall, TimeSpan.Zero, Promised);
        await Wait.Until(
            async () => (await cluster.Members()).SequenceEqual(members), "the table has the live silos and no other", Promised);
        await AssertSaysWhatWasLost(village, reached);

        await (await cluster.HostOf(RunningVillage.Name)).Kill();
        Assert.InRange(await village.GoesOn(), TimeSpan.Zero, Promised);
        Assert.Single(await cluster.Members());
        await village.AssertUnbroken();
    }

    private static async Task Change(RunningVillage village, int from, int until)
    {
        for (var change = from; change < until; change++)
        {
            await Persistence.Retry(() => village.Market.PutAgent(new Consumer($"lost{change}") { BaseLoad = 1 }, null));
        }
    }

    private static async Task AssertSaysWhatWasLost(RunningVillage village, long reached)
    {
        var loss = (await Persistence.Retry(village.Market.GetState)).LastLoss!;
        Assert.Equal(Changes, loss.Changes);
        Assert.InRange(reached, loss.From, loss.Until - 1);
        var log = (await village.Market.GetLog(null, 10_000)).Where(entry => entry.Action == LogAction.Lost).Reverse().ToArray();
        Assert.All(log[..^1], (entry, change) => Assert.Contains($"lost{change}", entry.Text));
        Assert.Equal($"The database went back in time. {loss}", log[^1].Text);

        var silos = village.Cluster.Silos;
        Assert.Equal(2, silos.Length);
        Assert.Contains(silos, silo => silo.Log.Contains($"{loss}"));
        var state = JsonNode.Parse(await silos[0].Http.GetStringAsync($"/api/markets/{RunningVillage.Name}"))!;
        Assert.Equal((loss.From, Changes), ((int)state["lastLoss"]!["from"]!, (int)state["lastLoss"]!["changes"]!));
    }
}
