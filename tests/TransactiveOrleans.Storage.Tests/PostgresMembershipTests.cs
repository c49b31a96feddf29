using System.Net;
using Microsoft.Extensions.Time.Testing;
using TransactiveOrleans.Storage.Postgres;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Storage.Tests;

public sealed class PostgresMembershipTests(PostgresServer server) : IAsyncDisposable
{
    private static readonly DateTime Noon = new(2030, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    private readonly List<PostgresDatabase> _opened = [];
    private string? _connection;

    [Fact]
    public async Task An_entry_comes_back_as_it_was_stored()
    {
        var table = await Connect();
        var entry = Silo(1);
        entry.AddSuspector(Silo(2).SiloAddress, Noon.AddSeconds(3));
        Assert.Empty((await table.ReadAll()).Members);

        await Insert(table, entry);
        await Insert(table, Silo(2));

        var read = await table.ReadRow(entry.SiloAddress);
        Assert.Equal(entry.ToFullString(), Assert.Single(read.Members).Item1.ToFullString());
        Assert.Equal(entry.SuspectTimes, read.Members[0].Item1.SuspectTimes);
        Assert.Equal(2, read.Version.Version);
    }

    [Fact]
    public async Task A_refused_change_moves_neither_the_row_nor_the_version()
    {
        var table = await Connect();
        var stale = (await table.ReadAll()).Version.Next();
        await Insert(table, Silo(1));
        var before = await table.ReadAll();
        var tag = before.Members[0].Item2;

        Assert.False(await table.InsertRow(Silo(2), stale));
        Assert.False(await table.InsertRow(Silo(1, SiloStatus.Dead), before.Version.Next()));
        Assert.False(await table.UpdateRow(Silo(1, SiloStatus.Dead), tag, stale));
        Assert.False(await table.UpdateRow(Silo(1, SiloStatus.Dead), "0", before.Version.Next()));
        Assert.False(await table.UpdateRow(Silo(2), tag, before.Version.Next()));

        var after = await table.ReadAll();
        Assert.Equal(before.Version, after.Version);
        Assert.Equal(SiloStatus.Active, Assert.Single(after.Members).Item1.Status);
    }

    [Fact]
    public async Task Under_contention_each_version_has_one_winner_and_no_vote_is_lost()
    {
        var tables = new List<PostgresMembership>();
        while (tables.Count < 6)
        {
            tables.Add(await Connect());
        }

        await Insert(tables[0], Silo(0));

        var won = await Task.WhenAll(tables.Select(async (table, rival) =>
        {
            var versions = new List<int>();
            while (versions.Count < 20)
            {
                var read = await table.ReadRow(Silo(0).SiloAddress);
                var (suspect, tag) = read.Members[0];
                var voter = Silo(1 + (rival * 20) + versions.Count);
                var next = read.Version.Next();
                suspect.AddSuspector(voter.SiloAddress, Noon);
                await table.UpdateIAmAlive(suspect);
                if (await (versions.Count % 2 == 0 ? table.InsertRow(voter, next) : table.UpdateRow(suspect, tag, next)))
                {
                    versions.Add(next.Version);
                }
            }

            return versions;
        }));

        var all = await tables[0].ReadAll();
        Assert.Equal(Enumerable.Range(2, 120), won.SelectMany(versions => versions).Order());
        Assert.Equal(61, all.Members.Count);
        Assert.Equal(60, all.Members.Sum(member => member.Item1.SuspectTimes!.Count));
    }

    [Fact]
    public async Task A_heartbeat_neither_blocks_a_vote_nor_is_undone_by_it()
    {
        var table = await Connect();
        await Insert(table, Silo(1));
        var read = await table.ReadAll();

        await table.UpdateIAmAlive(new MembershipEntry { SiloAddress = Silo(1).SiloAddress, IAmAliveTime = Noon.AddHours(1) });

        Assert.True(await table.UpdateRow(Silo(1, SiloStatus.Stopping), read.Members[0].Item2, read.Version.Next()));
        Assert.Equal(Noon.AddHours(1), (await table.ReadAll()).Members[0].Item1.IAmAliveTime);
    }

    [Fact]
    public async Task Silence_is_measured_by_the_databases_clock_whatever_the_silos_say()
    {
        var table = await Connect();
        await Insert(table, Silo(1), Silo(2), Silo(3, SiloStatus.Dead));
        await PostgresServer.Run(_connection!, "UPDATE transactive.silos SET heard_at = now() - interval '2 hours'");

        await table.UpdateIAmAlive(new MembershipEntry { SiloAddress = Silo(1).SiloAddress, IAmAliveTime = Noon.AddYears(-20) });

        var hours = (await table.Silences()).Select(silence => (silence.Key.Generation, silence.Value.Hours)).Order();
        Assert.Equal([(1, 0), (2, 2)], hours);
    }

    [Fact]
    public async Task Only_the_long_dead_are_cleaned_up_and_only_the_active_are_gateways()
    {
        var table = await Connect();
        var latelyEvicted = Silo(3, SiloStatus.Dead);
        latelyEvicted.AddSuspector(Silo(1).SiloAddress, Noon.AddDays(2));
        await Insert(table, Silo(1), Silo(2, SiloStatus.Dead), latelyEvicted, Silo(4, SiloStatus.Joining));

        await table.CleanupDefunctSiloEntries(Noon.AddDays(1));

        Assert.Equal([1, 3, 4], (await table.ReadAll()).Members.Select(member => member.Item1.SiloAddress.Generation).Order());
        Assert.Equal([new Uri("gwy.tcp://127.0.0.1:30001/1")], await new PostgresGateways(table).GetGateways());
    }

    [Fact]
    public async Task A_table_that_has_gone_back_gets_its_members_and_a_newer_version_before_Orleans_reads_it()
    {
        var table = await Connect();
        using var steady = Steady(table);
        await Insert(table, Silo(1), Silo(2, SiloStatus.Dead), Silo(3), Silo(4, SiloStatus.Dead));
        var before = await steady.ReadAll();
        steady.NoteHeard(
            before.Version.Version + 1, [new MembershipEntry { SiloAddress = Silo(5).SiloAddress, Status = SiloStatus.Joining }]);

        await PostgresServer.Run(_connection!, """
            UPDATE transactive.membership SET version = 2;
            UPDATE transactive.silos SET status = 'Active';
            DELETE FROM transactive.silos WHERE name IN ('silo 3', 'silo 4')
            """);
        var after = await steady.ReadAll();

        Assert.Equal("1 Active 30001, 2 Dead 30002, 3 Active 30003, 5 Joining 0", Describe(after));
        Assert.Equal(Describe(after), Describe(await table.ReadAll()));
        Assert.True(after.Version.Version > before.Version.Version + 1);
        Assert.Equal(after.Version, (await steady.ReadAll()).Version);
    }

    [Theory]
    [InlineData("UPDATE transactive.membership SET version = 1")]
    [InlineData("UPDATE transactive.silos SET status = 'Dead' WHERE name = 'silo 2'")]
    [InlineData("UPDATE transactive.silos SET written_in = 0")]
    [InlineData("UPDATE transactive.membership SET version = 7; DELETE FROM transactive.silos WHERE name = 'silo 1'")]
    public async Task So_does_one_that_has_only_an_older_version_or_was_written_again_or_came_from_a_dump(string change)
    {
        var table = await Connect();
        using var steady = Steady(table);
        await Insert(table, Silo(1), Silo(2));
        await steady.ReadAll();

        await PostgresServer.Run(_connection!, change);
        var after = await steady.ReadAll();

        Assert.StartsWith("1 Active 30001, 2 ", Describe(after));
        Assert.True(after.Version.Version > 2);
    }

    [Fact]
    public async Task A_silo_that_was_away_until_its_row_was_cleaned_up_does_not_write_it_back()
    {
        var table = await Connect();
        var clock = new FakeTimeProvider();
        using var steady = new SteadyMembership(table, clock, () => { });
        await Insert(table, Silo(1));
        await steady.ReadAll();

        await PostgresServer.Run(_connection!, "UPDATE transactive.membership SET version = 2; DELETE FROM transactive.silos");
        clock.Advance(TimeSpan.FromHours(1));

        Assert.Empty((await steady.ReadAll()).Members);
    }

    [Fact]
    public async Task Orleans_is_shown_no_failure_that_would_make_it_back_off()
    {
        var table = await Connect();
        using var steady = Steady(table);
        await Insert(table, Silo(1));
        await PostgresServer.Run(_connection!, "ALTER TABLE transactive.silos RENAME TO away");

        var read = steady.ReadAll();
        await steady.UpdateIAmAlive(Silo(1));
        await Assert.ThrowsAsync<StorageUnavailableException>(table.ReadAll);
        await PostgresServer.Run(_connection!, "ALTER TABLE transactive.away RENAME TO silos");

        Assert.Single((await read).Members);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var database in _opened)
        {
            await database.DisposeAsync();
        }
    }

    private static SteadyMembership Steady(PostgresMembership table) => new(table, TimeProvider.System, () => { });

    private static string Describe(MembershipTableData table) => string.Join(
        ", ",
        table.Members
            .Select(member => $"{member.Item1.SiloAddress.Generation} {member.Item1.Status} {member.Item1.ProxyPort}")
            .Order());

    private static MembershipEntry Silo(int number, SiloStatus status = SiloStatus.Active) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, 11_000 + number, generation: number),
        Status = status,
        SiloName = $"silo {number}",
        HostName = "host",
        ProxyPort = 30_000 + number,
        StartTime = Noon,
        IAmAliveTime = Noon.AddMinutes(1),
    };

    private static async Task Insert(PostgresMembership table, params MembershipEntry[] entries)
    {
        foreach (var entry in entries)
        {
            Assert.True(await table.InsertRow(entry, (await table.ReadAll()).Version.Next()));
        }
    }

    private async Task<PostgresMembership> Connect()
    {
        _connection ??= await server.NewDatabase();
        _opened.Add(await PostgresDatabase.Open(_connection));
        return new PostgresMembership(_opened[^1]);
    }
}
