using TransactiveOrleans.Storage.Sqlite;
using TransactiveOrleans.Testing;
using static TransactiveOrleans.Storage.Tests.Writes;

namespace TransactiveOrleans.Storage.Tests;

public sealed class SqliteMarketStoreTests : MarketStoreTests, IAsyncDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("transactive-store; ä'").FullName;
    private readonly List<SqliteMarketStore> _opened = [];

    private string Database => Path.Combine(_folder, "transactive.db");

    [Fact]
    public async Task A_closed_store_is_one_file_that_opens_whole_and_is_first_started_once()
    {
        var first = Open();
        await first.Create(Revision(0).Put(RecordKind.Log, 7));
        await first.DisposeAsync();
        Assert.Equal([Database], Directory.GetFiles(_folder, "*.db*"));
        await Assert.ThrowsAsync<StorageUnavailableException>(first.List);
        await Assert.ThrowsAsync<StorageUnavailableException>(() => first.Write(Revision(1)));

        var second = Open();
        Assert.Equal([7], await second.Numbers(RecordKind.Log));
        Assert.True(await second.ClaimFirstStart());
        await second.DisposeAsync();

        Assert.False(await Open().ClaimFirstStart());
    }

    [Fact]
    public async Task A_folder_in_use_is_refused_and_its_user_carries_on()
    {
        var store = Open();

        var refusal = Assert.Throws<StorageUnavailableException>(() => Open());

        Assert.Contains($"Another process is using the data folder {_folder}", refusal.Message);
        Assert.True(await store.Create(Revision(0)));
    }

    [Fact]
    public async Task An_older_schema_is_upgraded_and_a_newer_one_is_refused_untouched()
    {
        var old = Open();
        await old.Create(Revision(0));
        await old.DisposeAsync();
        var upgraded = Open("ALTER TABLE markets ADD COLUMN note TEXT;");
        Assert.True(await upgraded.Write(Revision(1)));
        await upgraded.DisposeAsync();

        Assert.Contains("newer release", RefusalThatChangesNothing());
    }

    [Fact]
    public async Task An_upgrade_that_fails_midway_leaves_the_older_schema_whole()
    {
        var old = Open();
        await old.Create(Revision(0).Put(RecordKind.Log, 7));
        await old.DisposeAsync();

        Assert.Throws<StorageUnavailableException>(() => Open("DROP TABLE log;", "DROP TABLE absent;"));

        Assert.Equal([7], await Open().Numbers(RecordKind.Log));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_file_that_is_not_ours_is_refused_untouched(bool isDatabase)
    {
        if (isDatabase)
        {
            using var other = new SqliteSession(Database);
            other.Script("CREATE TABLE markets (stall TEXT)");
        }
        else
        {
            File.WriteAllText(Database, "Someone's notes, which have an unlucky name.");
        }

        Assert.Contains("is not a Transactive Orleans database", RefusalThatChangesNothing());
    }

    [Fact]
    public async Task A_copy_that_was_cut_short_is_called_damaged()
    {
        await Open().DisposeAsync();
        File.WriteAllBytes(Database, File.ReadAllBytes(Database)[..40_000]);

        Assert.Contains("is damaged", RefusalThatChangesNothing());
    }

    [Fact]
    public void A_file_in_place_of_the_folder_is_refused()
    {
        File.WriteAllText(Database, "");

        Assert.Contains(
            "can't be used as a data folder",
            Assert.Throws<StorageUnavailableException>(() => SqliteMarketStore.Open(Database)).Message);
    }

    [Fact]
    public async Task A_full_disk_fails_only_the_write_that_does_not_fit_and_loses_nothing()
    {
        var store = Open();
        await store.Create(Revision(0).Put(RecordKind.Readings, 0));
        await Pragma(store, "max_page_count = 100");
        var large = Revision(1).Remove(RecordKind.Readings, 0, 1).Put(RecordKind.Readings, 1, new byte[5_000_000]);

        // Held up behind one commit, the two writes share the next.
        using var gate = new ManualResetEventSlim();
        await Hold(store, gate);
        var tooLarge = store.Write(large);
        var small = store.Create(Revision(0, instance: 2));
        gate.Set();

        Assert.Contains("is full", (await Assert.ThrowsAsync<StorageUnavailableException>(() => tooLarge)).Message);
        Assert.True(await small);
        Assert.Equal([0], await store.Numbers(RecordKind.Readings));
        await Pragma(store, "max_page_count = 100000");
        Assert.True(await store.Write(large));
    }

    [Fact]
    public async Task Reads_go_on_while_a_write_is_under_way()
    {
        var store = Open();
        await store.Create(Revision(0));
        using var gate = new ManualResetEventSlim();
        await Hold(store, gate);

        var heads = await store.List().WaitAsync(TransactiveProgram.Patience);

        gate.Set();
        Assert.Equal(0, Assert.Single(heads).Revision);
    }

    [Fact]
    public async Task A_lock_held_by_another_program_is_reported_and_then_forgotten()
    {
        var store = Open();
        using var other = new SqliteSession(Database);
        other.Script("BEGIN IMMEDIATE");

        Assert.Contains(
            "Another program has locked",
            (await Assert.ThrowsAsync<StorageUnavailableException>(() => store.Create(Revision(0)))).Message);

        other.Script("ROLLBACK");
        Assert.True(await store.Create(Revision(0)));
    }

    [Fact]
    public async Task Disk_use_is_bounded_under_steady_rounds_and_given_back_on_deletion()
    {
        const int RoundBytes = 2_000_000;
        var store = Open();
        var readings = Bytes(1, RoundBytes);
        await store.Create(Revision(0));

        for (var round = 1; round <= 150; round++)
        {
            await store.Write(Revision(round).Remove(RecordKind.Readings, 0, round - 4).Put(RecordKind.Readings, round, readings));
            Assert.InRange(new FileInfo(Database + "-wal").Length, 0, WriteAheadLog.MostBytes + (3 * RoundBytes));
        }

        await Wait.Until(() => Task.FromResult(new FileInfo(Database).Length > 4 * RoundBytes), "the log is copied");
        Assert.InRange(new FileInfo(Database).Length, 0, 7 * RoundBytes);
        await store.Delete(1);
        await Wait.Until(() => Task.FromResult(new FileInfo(Database).Length < RoundBytes), "the file has shrunk");
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var store in _opened)
        {
            await store.DisposeAsync();
        }

        Directory.Delete(_folder, recursive: true);
    }

    protected override Task<IMarketStore> NewStore() => Task.FromResult<IMarketStore>(Open());

    private static Task<bool> Pragma(SqliteMarketStore store, string setting) =>
        store.Writer.Commit(session => session.Number($"PRAGMA {setting}") > 0);

    /// <summary>Keeps the writer inside a transaction that has changed every head, until the gate opens.</summary>
    private static Task Hold(SqliteMarketStore store, ManualResetEventSlim gate)
    {
        var inside = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _ = store.Writer.Commit(session =>
        {
            session.Execute("UPDATE markets SET revision = revision + 100");
            inside.SetResult();
            gate.Wait(TransactiveProgram.Patience);
            return session.Execute("UPDATE markets SET revision = revision - 100") > 0;
        });
        return inside.Task;
    }

    /// <param name="laterSteps">The migrations of an imagined later release.</param>
    private SqliteMarketStore Open(params string[] laterSteps)
    {
        _opened.Add(SqliteMarketStore.Open(_folder, new Migrations([.. SqliteSchema.Migrations.Steps, .. laterSteps])));
        return _opened[^1];
    }

    private string RefusalThatChangesNothing()
    {
        var before = File.ReadAllBytes(Database);
        var refusal = Assert.Throws<StorageUnavailableException>(() => Open());
        Assert.Equal(before, File.ReadAllBytes(Database));
        return refusal.Message;
    }
}
