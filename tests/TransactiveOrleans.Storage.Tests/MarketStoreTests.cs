using static TransactiveOrleans.Storage.Tests.Writes;

namespace TransactiveOrleans.Storage.Tests;

/// <summary>What every store promises. Each kind of store derives its tests from these.</summary>
public abstract class MarketStoreTests
{
    [Fact]
    public async Task A_revision_may_rise_by_any_amount_but_only_from_the_stored_one()
    {
        var store = await NewStore();
        await store.Create(Revision(5));

        Assert.False(await store.Write(Revision(6) with { Follows = 4 }));
        Assert.True(await store.Write(Revision(1L << 60) with { Follows = 5 }));
        Assert.False(await store.Write(Revision((1L << 60) + 1) with { Follows = 5 }));
        Assert.Equal(1L << 60, (await store.Find("m1"))!.Revision);
    }

    [Fact]
    public async Task A_head_comes_back_as_it_was_stored()
    {
        var store = await NewStore();
        var head = new MarketHead("it's \"ä\"; --", long.MinValue, long.MaxValue - 1, Running: true, []);

        Assert.Null(await store.Find(head.Name));
        Assert.True(await store.Create(new MarketWrite(head)));

        Assert.Equivalent(head, await store.Find(head.Name), strict: true);
    }

    [Fact]
    public async Task Names_are_listed_in_ordinal_order_and_letter_case_counts()
    {
        var store = await NewStore();
        foreach (var (instance, name) in new[] { "b", "a_1", "B", "a-2", "a.10" }.Index())
        {
            Assert.True(await store.Create(new MarketWrite(new MarketHead(name, instance, 0, Running: false, [1]))));
        }

        Assert.Equal(["B", "a-2", "a.10", "a_1", "b"], (await store.List()).Select(head => head.Name));
        Assert.Null(await store.Find("A-2"));
    }

    [Fact]
    public async Task A_taken_name_stores_nothing()
    {
        var store = await NewStore();
        await store.Create(Revision(0));

        Assert.False(await store.Create(new MarketWrite(Revision(0).Head with { Instance = 2 }).Put(RecordKind.Agents, 0)));

        Assert.Equal(1, (await store.Find("m1"))!.Instance);
        Assert.Empty(await store.Numbers(RecordKind.Agents, instance: 2));
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(5, 1)]
    [InlineData(7, 1)]
    [InlineData(6, 2)]
    public async Task A_write_that_does_not_follow_the_last_stores_nothing(long revision, long instance)
    {
        var store = await NewStore();
        await store.Create(Revision(5).Put(RecordKind.Rounds, 0));
        var stale = new MarketWrite(Revision(revision).Head with { Instance = instance });

        Assert.False(await store.Write(stale.Remove(RecordKind.Rounds, 0, 1).Put(RecordKind.Rounds, 1)));

        Assert.Equal(5, (await store.Find("m1"))!.Revision);
        Assert.Equal([0], await store.Numbers(RecordKind.Rounds));
        Assert.Empty(await store.Numbers(RecordKind.Rounds, instance: 2));
    }

    [Fact]
    public async Task Of_rivals_for_one_revision_exactly_one_is_stored()
    {
        var store = await NewStore();
        for (var revision = 0; revision < 20; revision++)
        {
            var rivals = Enumerable.Range(0, 8)
                .Select(rival => Revision(revision).Put(RecordKind.Rounds, revision, [(byte)rival]))
                .ToArray();

            var stored = await Task.WhenAll(
                rivals.Select(write => Task.Run(() => write.Head.Revision == 0 ? store.Create(write) : store.Write(write))));

            Assert.Single(stored, won => won);
            var entry = Assert.Single(await store.Read(new EntryRange(1, RecordKind.Rounds, revision)));
            Assert.Equal(Array.IndexOf(stored, true), entry.Data[0]);
        }
    }

    [Fact]
    public async Task Many_markets_write_at_once()
    {
        var store = await NewStore();

        await Task.WhenAll(Enumerable.Range(1, 200).Select(async instance =>
        {
            Assert.True(await store.Create(Revision(0, instance)));
            for (var round = 1; round <= 5; round++)
            {
                Assert.True(await store.Write(
                    Revision(round, instance).Remove(RecordKind.Rounds, 0, round - 1).Put(RecordKind.Rounds, round)));
            }

            Assert.Equal([4, 5], await store.Numbers(RecordKind.Rounds, instance));
        }));

        Assert.Equal(200, (await store.List()).Count(head => head.Revision == 5));
    }

    [Fact]
    public async Task A_reader_sees_all_of_a_write_or_none()
    {
        var store = await NewStore();
        await store.Create(Marked(0));
        var writing = Task.Run(async () =>
        {
            for (var revision = 1; revision <= 40; revision++)
            {
                Assert.True(await store.Write(Marked(revision).Remove(RecordKind.Readings, 0, 50)));
            }
        });

        do
        {
            var slices = await store.ReadSlices(new EntryRange(1, RecordKind.Readings), [9_999], 1);
            Assert.Equal(50, slices.Count);
            Assert.Single(slices.Select(slice => slice.Data[0]).Distinct());
        }
        while (!writing.IsCompleted);
        await writing;

        static MarketWrite Marked(int revision) => Enumerable.Range(0, 50)
            .Aggregate(Revision(revision), (write, number) =>
                write.Put(RecordKind.Readings, number, [.. Enumerable.Repeat((byte)revision, 10_000)]));
    }

    [Fact]
    public async Task Deleting_takes_every_kind_of_record_frees_the_name_and_spares_other_markets()
    {
        var store = await NewStore();
        var kinds = Enum.GetValues<RecordKind>();
        await store.Create(kinds.Aggregate(Revision(0), (write, kind) => write.Put(kind, 3)));
        await store.Create(kinds.Aggregate(Revision(0, instance: 2), (write, kind) => write.Put(kind, (long)kind)));

        await store.Delete(1);
        await store.Delete(1);

        Assert.False(await store.Write(Revision(1).Put(RecordKind.Log, 0)));
        foreach (var kind in kinds)
        {
            Assert.Empty(await store.Numbers(kind));
            Assert.Equal([(long)kind], await store.Numbers(kind, instance: 2));
        }

        Assert.True(await store.Create(new MarketWrite(Revision(0).Head with { Instance = 3 })));
    }

    [Fact]
    public async Task A_write_that_races_with_deletion_leaves_nothing_behind()
    {
        var store = await NewStore();
        for (var instance = 1; instance <= 20; instance++)
        {
            await store.Create(Revision(0, instance));

            await Task.WhenAll(store.Write(Revision(1, instance).PutMany(RecordKind.Agents, 500)), store.Delete(instance));

            Assert.Empty(await store.Numbers(RecordKind.Agents, instance));
        }
    }

    [Fact]
    public async Task Random_writes_and_ranges_agree_with_a_dictionary()
    {
        var store = await NewStore();
        var random = new Random(7);
        var kinds = Enum.GetValues<RecordKind>();
        var expected = kinds.ToDictionary(kind => kind, _ => new SortedDictionary<long, byte[]>());
        await store.Create(Revision(0));
        for (var revision = 1; revision <= 150; revision++)
        {
            var write = Revision(revision);
            foreach (var kind in random.GetItems(kinds, 3))
            {
                var (from, until) = (random.Next(60), random.Next(40));
                write.Remove(kind, from, until);
                expected[kind].Keys
                    .Where(number => number >= from && number < until)
                    .ToList()
                    .ForEach(number => expected[kind].Remove(number));
            }

            foreach (var (kind, number) in Enumerable.Range(0, 30)
                .Select(_ => (kinds[random.Next(kinds.Length)], random.Next(60)))
                .Distinct())
            {
                write.Put(kind, number, expected[kind][number] = Bytes(random.Next(), random.Next(20)));
            }

            Assert.True(await store.Write(write));
            var range = new EntryRange(1, kinds[random.Next(kinds.Length)], random.Next(30), random.Next(20, 70))
            {
                Stride = random.Next(1, 4),
                Limit = random.Next(25),
                Descending = random.Next(2) == 0,
            };
            var inside = expected[range.Kind].Where(entry =>
                entry.Key >= range.From && entry.Key < range.Until && entry.Key % range.Stride == 0);
            var wanted = (range.Descending ? inside.Reverse() : inside).Take(range.Limit);
            Assert.Equal(
                wanted.Select(entry => $"{entry.Key} {Convert.ToHexString(entry.Value)}"),
                (await store.Read(range)).Select(entry => $"{entry.Number} {Convert.ToHexString(entry.Data)}"));
        }
    }

    [Theory]
    [InlineData(96)]
    [InlineData(20_000)]
    [InlineData(3_200_000)]
    public async Task Slices_come_in_the_order_asked_for(int length)
    {
        var store = await NewStore();
        await store.Create(Revision(0).PutMany(RecordKind.Readings, 6, length));
        int[] offsets = [length - 32, 0, length / 2, 0];
        var range = new EntryRange(1, RecordKind.Readings, From: 1) { Stride = 2, Descending = true };

        var slices = await store.ReadSlices(range, offsets, 32);

        Assert.Equal([4, 2], slices.Select(slice => slice.Number));
        Assert.All(slices, slice =>
            Assert.Equal(offsets.SelectMany(offset => Bytes(slice.Number, length).Skip(offset).Take(32)), slice.Data));
        Assert.Equal([0, 0], (await store.ReadSlices(range, [], 32)).Select(slice => slice.Data.Length));
    }

    [Fact]
    public async Task One_write_takes_100000_agents_and_the_set_points_of_a_million()
    {
        var store = await NewStore();
        var readings = Bytes(1, 32_000_000);

        Assert.True(
            await store.Create(Revision(0).PutMany(RecordKind.Agents, 100_000, length: 100).Put(RecordKind.Readings, 0, readings)));

        var agents = await store.Read(new EntryRange(1, RecordKind.Agents));
        Assert.Equal(100_000, agents.Count);
        Assert.Equal(Bytes(76_543, 100), agents[76_543].Data);
        var stored = Assert.Single(await store.Read(new EntryRange(1, RecordKind.Readings)));
        Assert.True(readings.SequenceEqual(stored.Data));
    }

    protected abstract Task<IMarketStore> NewStore();
}
