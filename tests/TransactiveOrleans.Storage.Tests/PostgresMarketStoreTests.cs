using System.Collections.Concurrent;
using Npgsql;
using TransactiveOrleans.Storage.Postgres;
using TransactiveOrleans.Testing;
using static TransactiveOrleans.Storage.Tests.Writes;

namespace TransactiveOrleans.Storage.Tests;

public sealed class PostgresMarketStoreTests(PostgresServer server) : MarketStoreTests, IAsyncDisposable
{
    /// <summary>
    /// Far longer than the few seconds that are promised, and far shorter than any time-out of Npgsql's
    /// or TCP's that could stand in for them.
    /// </summary>
    private static readonly TimeSpan Soon = TimeSpan.FromSeconds(45);

    private readonly ConcurrentBag<PostgresDatabase> _opened = [];

    [Fact]
    public async Task Silos_that_start_at_once_all_succeed_and_one_is_the_first()
    {
        var connection = await server.NewDatabase();

        var claims = await Task.WhenAll(Enumerable.Range(0, 8).Select(async _ => await (await Open(connection)).ClaimFirstStart()));

        Assert.Single(claims, first => first);
    }

    [Fact]
    public async Task An_older_schema_is_upgraded_once_and_a_newer_one_is_refused()
    {
        var connection = await server.NewDatabase();
        await (await Open(connection)).Create(Revision(0));

        await Assert.ThrowsAsync<StorageUnavailableException>(() =>
            Open(connection, "DELETE FROM transactive.markets", "DROP TABLE absent"));
        await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Open(connection, "UPDATE transactive.markets SET revision = revision + 1")));

        Assert.Contains("newer release", await Refusal(() => Open(connection)));
        Assert.Equal(1L, await PostgresServer.Run(connection, "SELECT revision FROM transactive.markets"));
    }

    [Fact]
    public async Task A_schema_that_is_not_ours_is_refused()
    {
        var connection = await server.NewDatabase();
        await PostgresServer.Run(connection, "CREATE SCHEMA transactive; CREATE TABLE transactive.stalls (name text)");

        Assert.Contains("did not make", await Refusal(() => Open(connection)));
    }

    [Fact]
    public async Task A_user_needs_no_more_than_a_schema_of_its_own()
    {
        var owner = await server.NewDatabase();
        await PostgresServer.Run(owner, $"CREATE ROLE modest LOGIN PASSWORD '{PostgresServer.Password}'");
        var modest = $"{owner};Username=modest";
        Assert.Contains("needs to own", await Refusal(() => Open(modest)));

        await PostgresServer.Run(owner, "CREATE SCHEMA transactive AUTHORIZATION modest");

        Assert.True(await (await Open(modest)).Create(Revision(0)));
    }

    [Theory]
    [InlineData("Password=wrong-tests-own-secret", "refused the user name or password")]
    [InlineData("Password=", "password")]
    [InlineData("Database=absent", "does not exist")]
    [InlineData("SSL Mode=Require", "SSL")]
    [InlineData("Options=-c default_transaction_read_only=on", "is read-only")]
    public async Task A_connection_that_can_not_work_says_why(string change, string reason)
    {
        var connection = await server.NewDatabase();

        Assert.Contains(reason, await Refusal(() => Open($"{connection};{change}")));
    }

    [Fact]
    public async Task A_full_disk_is_named_and_loses_nothing()
    {
        var connection = await server.NewDatabase();
        var store = await Open(connection);
        await store.Create(Revision(0).Put(RecordKind.Rounds, 0));
        await PostgresServer.Run(connection, """
            CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
            CREATE TRIGGER no_room BEFORE INSERT ON transactive.readings EXECUTE FUNCTION no_room()
            """);

        Assert.Contains(
            "full disk", await Refusal(() => store.Write(Revision(1).Remove(RecordKind.Rounds, 0, 1).Put(RecordKind.Readings, 1))));

        Assert.Equal([0], await store.Numbers(RecordKind.Rounds));
        Assert.True(await store.Write(Revision(1)));
    }

    [Fact]
    public async Task What_was_acknowledged_survives_a_crash_even_where_the_server_is_set_not_to_wait_for_its_disk()
    {
        await using var own = new PostgresServer();
        var connection = await own.NewDatabase();
        await PostgresServer.Run(connection, "ALTER SYSTEM SET wal_writer_delay = '10s'");
        await PostgresServer.Run(connection, "ALTER ROLE CURRENT_USER SET synchronous_commit = off; SELECT pg_reload_conf()");
        var store = await Open(connection);
        await store.Create(Revision(0));
        await store.Write(Revision(1));

        await own.Crash();
        await Refusal(store.List);
        Assert.Contains("does not answer", await Refusal(() => Open(connection)));
        await own.Start();

        Assert.True(await store.Write(Revision(2)));
    }

    [Long]
    [Fact]
    public async Task A_hung_database_is_given_up_and_used_again_when_it_wakes()
    {
        using var relay = new Relay(server.Port);
        var connection = $"{await server.NewDatabase()};Port={relay.Port}";
        var store = await Open(connection);
        await store.Create(Revision(0));

        _ = relay.StallAfter(0);
        var refusals = await Task.WhenAll(
            Refusal(store.List), Refusal(() => store.Write(Revision(1))), Refusal(() => Open(connection)));
        relay.Resume();

        Assert.All(refusals, refusal => Assert.Contains("does not answer", refusal));
        Assert.Single(await store.List());
    }

    [Long]
    [Fact]
    public async Task After_a_failover_the_connections_to_the_lost_server_hold_nothing_up()
    {
        using var relay = new Relay(server.Port);
        var store = await Open($"{await server.NewDatabase()};Port={relay.Port};Maximum Pool Size=1");
        await store.Create(Revision(0));
        _ = relay.StallAfter(0);
        await Refusal(store.List);

        relay.ResumeNewConnections();

        Assert.True(await store.Write(Revision(1)).WaitAsync(Soon));
    }

    [Fact]
    public async Task Of_several_hosts_one_that_is_away_is_passed_over_and_one_that_takes_no_writes_is_named()
    {
        var connection = $"{await server.NewDatabase()};Host=127.0.0.1:{PostgresServer.FreePort()},127.0.0.1:{server.Port}";

        Assert.True(await (await Open(connection)).Create(Revision(0)));
        Assert.Contains("takes writes", await Refusal(() => Open($"{connection};Options=-c default_transaction_read_only=on")));
        Assert.Contains("user name or password", await Refusal(() => Open($"{connection};Password=wrong")));
    }

    [Long]
    [Fact]
    public async Task When_the_first_of_several_hosts_falls_silent_the_next_is_used()
    {
        using var first = new Relay(server.Port);
        var store = await Open($"{await server.NewDatabase()};Host=127.0.0.1:{first.Port},127.0.0.1:{server.Port}");
        await store.Create(Revision(0));

        _ = first.StallAfter(0);
        await Refusal(store.List);

        await Wait.Until(
            async () => await Record.ExceptionAsync(store.List) is null, "the next host is used", TimeSpan.FromSeconds(20));
        Assert.True(await store.Write(Revision(1)));
    }

    [Long]
    [Fact]
    public async Task A_slow_write_is_not_taken_for_a_hung_one_and_holds_up_no_read()
    {
        var connection = await server.NewDatabase();
        var store = await Open(connection);
        await store.Create(Revision(0));
        await PostgresServer.Run(connection, """
            CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(8); RETURN NULL; END';
            CREATE TRIGGER dawdle BEFORE INSERT ON transactive.agents EXECUTE FUNCTION dawdle()
            """);

        var slow = store.Write(Revision(1).Put(RecordKind.Agents, 0));
        const string Dawdling = "SELECT count(*) > 0 FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
        await Wait.Until(async () => await PostgresServer.Run(connection, Dawdling) is true, "the write is under way");

        Assert.Equal(0, (await store.Find("m1"))!.Revision);
        Assert.True(await slow);
    }

    [Long]
    [Fact]
    public async Task A_silo_frozen_in_the_middle_of_a_write_blocks_nobody_and_loses_when_it_wakes()
    {
        using var relay = new Relay(server.Port);
        var connection = await server.NewDatabase();
        var frozen = await Open($"{connection};Port={relay.Port}");
        var other = await Open(connection);
        await frozen.Create(Revision(0));

        var stalled = relay.StallAfter(500_000);
        var stale = frozen.Write(Revision(1).PutMany(RecordKind.Agents, 10_000, length: 100));
        await stalled;
        Assert.True(await other.Write(Revision(1).Put(RecordKind.Agents, 5)));
        relay.Resume();

        await Task.WhenAny(stale);
        Assert.False(stale is { IsCompletedSuccessfully: true } && await stale);
        Assert.Equal([5], await other.Numbers(RecordKind.Agents));
    }

    [Fact]
    public async Task A_silo_frozen_in_the_middle_of_a_migration_blocks_the_others_only_briefly()
    {
        var connection = await server.NewDatabase();
        await using var frozen = await PostgresDatabase.Open(connection);
        await using var session = await frozen.Pools.Markets.OpenConnectionAsync();
        await using var migrating = new NpgsqlCommand($"BEGIN; SELECT pg_advisory_xact_lock({PostgresSchema.MigrationLock})", session);
        await migrating.ExecuteNonQueryAsync();

        var store = await Open(connection, "ALTER TABLE transactive.markets ADD COLUMN note text").WaitAsync(Soon);

        Assert.True(await store.Create(Revision(0)));
        await Assert.ThrowsAnyAsync<NpgsqlException>(migrating.ExecuteNonQueryAsync);
    }

    [Long]
    [Fact]
    public async Task A_lock_held_by_another_program_is_reported()
    {
        var connection = await server.NewDatabase();
        var store = await Open(connection);
        await using var session = new NpgsqlConnection($"{connection};Pooling=false");
        await session.OpenAsync();
        await using var locking = new NpgsqlCommand("BEGIN; LOCK transactive.markets", session);
        await locking.ExecuteNonQueryAsync();

        Assert.Contains("is locked", await Refusal(() => store.Create(Revision(0))));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var database in _opened)
        {
            await database.DisposeAsync();
        }
    }

    protected override async Task<IMarketStore> NewStore() => await Open(await server.NewDatabase());

    private static async Task<string> Refusal(Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<StorageUnavailableException>(() => call().WaitAsync(Soon));
        Assert.DoesNotContain(PostgresServer.Password, refusal.ToString());
        return refusal.Message;
    }

    /// <param name="laterSteps">The migrations of an imagined later release.</param>
    private async Task<PostgresMarketStore> Open(string connection, params string[] laterSteps)
    {
        var database = await PostgresDatabase.Open(connection, new Migrations([.. PostgresSchema.Migrations.Steps, .. laterSteps]));
        _opened.Add(database);
        return new PostgresMarketStore(database);
    }
}
