using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>
/// Reads one market's present state from storage. A read that the market overtakes throws <see cref="StaleException"/>.
/// </summary>
internal sealed class MarketReader(Archive archive, long instance)
{
    private const int MostLogEntries = 10_000;

    private readonly Latest<SortedNetwork> _network = new();

    public RoundHistory History { get; } = new(archive, instance);

    public PlanReader Plans => field ??= new PlanReader(archive, History);

    public Task<Profiles> Profiles() => archive.Read<Profiles>(instance, RecordKind.Profiles);

    public async Task<Members> Members(MarketRecord market)
    {
        var network = await _network.Get(market.NetworkWritten, async () =>
            new SortedNetwork(new Network(await archive.Read<NetworkRecord>(instance, RecordKind.Network))));
        var lastRound = market.State.NextRound - 1;
        var grid = market.State.HasLines ? await History.Grids.Present(market) : null;
        return new Members(network, grid, await History.Readings(lastRound), lastRound);
    }

    public async Task<AgentPage> Find(MarketRecord market, AgentQuery query)
    {
        var page = AgentSearch.Run(await Members(market), query);
        var points = await Plans.WithRoundsLookedTo(market, Array.ConvertAll(page.Rows, row => row.SetPoint));
        return page with { Rows = [.. page.Rows.Zip(points, (row, point) => row with { SetPoint = point })] };
    }

    public async Task<GridView?> Grid(MarketRecord market)
    {
        if (!market.State.HasLines)
        {
            return null;
        }

        var grid = await History.Grids.Present(market);
        var counts = grid.BusOfSlot.CountBy(bus => bus).ToDictionary();
        return new GridView(grid.Buses, grid.Lines, [.. grid.Buses.Select((_, bus) => counts.GetValueOrDefault(bus))]);
    }

    public async Task<AgentView> Agent(MarketRecord market, string id)
    {
        var members = await Members(market);
        var network = members.Network;
        var slot = network.SlotOf(id) ?? throw new NotFoundException($"There is no agent '{id}' in market '{market.State.Name}'.");
        var record = await archive.Read<AgentRecord>(instance, RecordKind.Agents, slot);
        var agent = record.Agent.Id == id
            ? record.Before(market.State.NextRound, slot, members.Readings, market.State.Settings)
            : throw Overtaken();
        var points = await Plans.WithRoundsLookedTo(market, [members.SetPointOf(slot)]);
        return new AgentView(agent, [.. network.Links[slot].Select(network.IdOf)], points[0]);
    }

    public async Task<Link[]> Tree(MarketRecord market)
    {
        if (market.State.NextRound == 0)
        {
            return [];
        }

        var roster = await History.Roster(market, market.State.NextRound - 1);
        return
        [
            .. roster.Parents.Index().Where(agent => agent.Item >= 0).Select(agent =>
                new Link(roster.Ids[agent.Item]!, roster.Ids[agent.Index]!)),
        ];
    }

    public Task<LogEntry[]> Log(MarketRecord market, long? before, int limit) =>
        archive.Read<LogEntry>(new EntryRange(instance, RecordKind.Log, 0, before ?? market.State.LogLength)
        {
            Descending = true,
            Limit = Math.Clamp(limit, 0, MostLogEntries),
        });

    public async Task<Scenario> Scenario(MarketRecord market)
    {
        var round = market.State.NextRound;
        var script = await Script(market);
        var members = await Members(market);
        var entries = await archive.Entries(new EntryRange(instance, RecordKind.Agents));
        var profiles = await Profiles();
        await CheckUnchanged(market);

        var scenario = new Scenario
        {
            Settings = market.State.Settings,
            Agents = [.. entries.Select(entry => archive.Decode<AgentRecord>(entry.Data)
                .Before(round, (int)entry.Number, members.Readings, market.State.Settings))],
            Links =
            [
                .. members.Network.Links.Ends().Chunk(2).Select(ends =>
                    new Link(members.Network.IdOf(ends[0]), members.Network.IdOf(ends[1]))),
            ],
            Lines = members.Grid?.Lines,
            Buses = [.. members.Grid?.Buses.Where(bus => bus.X is not null) ?? []],
            Profiles = profiles,
            Events = script,
        };
        return Continuation.Of(scenario, round);
    }

    /// <summary>The market as it was created, with the changes made since and all the events still to come.</summary>
    public async Task<Scenario> Replay(MarketRecord market)
    {
        if (!market.State.CanReplay)
        {
            var reason = market.JournalLength == 0 ? "it was created by release 0.1.0, which kept no record of its start"
                : $"it has had over {Limits.Events:N0} changes, which are no longer kept";
            throw new InvalidInputException(
                new Problem(
                    $"Market '{market.State.Name}'", $"it can't be replayed, because {reason}; only from=now is possible", "from"));
        }

        var created = await archive.Read<Scenario>(instance, RecordKind.Journal);
        var changes = await archive.Read<MarketEvent[]>(new EntryRange(instance, RecordKind.Journal, 1));
        var script = await Script(market);
        await CheckUnchanged(market);
        return created with { Events = [.. changes.SelectMany(events => events), .. script] };
    }

    private static StaleException Overtaken() => new("Agents changed while the market was being read.");

    private async Task<MarketEvent[]> Script(MarketRecord market)
    {
        var rounds = await archive.Read<MarketEvent[]>(new EntryRange(instance, RecordKind.Script));
        return [.. rounds.SelectMany(events => events).Skip(market.ScriptPlayed)];
    }

    public async Task CheckUnchanged(MarketRecord market)
    {
        var now = await archive.Get(market.State.Name);
        if ((now.State.NetworkRevision, now.NextScripted, now.ScriptPlayed) != (market.State.NetworkRevision, market.NextScripted, market.ScriptPlayed))
        {
            throw Overtaken();
        }
    }
}
