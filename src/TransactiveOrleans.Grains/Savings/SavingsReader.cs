using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Savings;
using TransactiveOrleans.Grains.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Savings;

/// <summary>
/// Feeds a <see cref="SavingsStudy"/> from storage. A read that the market overtakes throws <see cref="StaleException"/>.
/// </summary>
internal sealed class SavingsReader(Archive archive, long instance)
{
    /// <summary>
    /// A running market drops its oldest rounds, so a study that can't begin at round 0 leaves this share of them out.
    /// </summary>
    private const double HeadStart = 0.1;

    private readonly MarketReader _reader = new(archive, instance);
    private SavingsStudy? _study;

    /// <summary>The study knows the changes up to this revision of the market.</summary>
    private long _revision;

    /// <summary>Works toward the market's last round for as long as there is time.</summary>
    public async Task<SavingsReport> Report(MarketRecord market, Func<bool> hasTime)
    {
        var study = await Study(market);
        await Advance(study, market, market.State.NextRound, hasTime);
        return study.ToReport() with { RoundsToGo = market.State.NextRound - study.Until };
    }

    /// <summary>The same toward an earlier round, of which only the total is known once the study has passed it.</summary>
    public async Task<TotalSaving> Total(MarketRecord market, int until, Func<bool> hasTime)
    {
        until = Math.Clamp(until, 0, market.State.NextRound);
        if (_study?.Total(until) is { Saving: not null } known)
        {
            return known;
        }

        var study = await Study(market);
        await Advance(study, market, study.Until + study.Total(until).RoundsToGo, hasTime);
        return study.Total(until);
    }

    private async Task<SavingsStudy> Study(MarketRecord market)
    {
        _study = await StillHolds(market) ? _study! : await Begin(market);
        _revision = market.State.Revision;
        return _study;
    }

    /// <summary>Enters one round if any is wanted, and more for as long as there is time.</summary>
    private async Task Advance(SavingsStudy study, MarketRecord market, int until, Func<bool> hasTime)
    {
        for (var isFirst = true; study.Until < until && (isFirst || hasTime()); isFirst = false)
        {
            var round = await _reader.History.Round(market, study.Until);
            var wires = market.State.HasLines ? await _reader.History.Grids.In(market, study.Until) : null;

            // A study that fails within a round must not be used again.
            _study = null;
            await study.Enter(round, wires);
            _study = study;
        }
    }

    private async Task<bool> StillHolds(MarketRecord market)
    {
        var state = market.State;
        return _study is { } study
            && study.Until >= state.FirstFullRound
            && (state.NetworkRevision <= _revision || (state.CanReplay && study.Follow(await Changes(market, after: _revision))));
    }

    /// <summary>Unlike a replay's events still to come, these have been accepted, and none will be skipped.</summary>
    private async Task<MarketEvent[]> Changes(MarketRecord market, long after)
    {
        var writes =
            await archive.Read<MarketEvent[]>(new EntryRange(instance, RecordKind.Journal, after + 1, market.State.Revision + 1));
        return [.. writes.SelectMany(changes => changes)];
    }

    private async Task<SavingsStudy> Begin(MarketRecord market)
    {
        var state = market.State;
        var (replay, knownFrom) = state.CanReplay ? (await _reader.Replay(market), 0) : await SinceLastChange(market);
        var firstGrid = Baseline.FirstGrid(replay);
        replay = state.CanReplay ? replay with { Events = await Changes(market, after: 0) } : replay;
        var headStart = state.Running ? (int)(HeadStart * (state.NextRound - state.FirstFullRound)) : 0;
        var from = Math.Max(knownFrom, state.FirstFullRound == 0 ? 0 : state.FirstFullRound + 1 + headStart);
        return new SavingsStudy(replay, firstGrid, from, from == 0 ? [] : await StatesAfter(market, from - 1, replay));
    }

    /// <summary>For a market whose changes are not kept: its present agents, and the round since which nothing has changed.</summary>
    private async Task<(Scenario Replay, int From)> SinceLastChange(MarketRecord market)
    {
        var agents = await archive.Read<AgentRecord>(new EntryRange(instance, RecordKind.Agents));
        var log = await _reader.Log(market, before: null, limit: int.MaxValue);
        var replay = new Scenario
        {
            Settings = market.State.Settings,
            Profiles = await _reader.Profiles(),
            Events = [.. agents.OrderBy(record => record.Since).Select(record => new AddEvent(record.Since, record.Agent))],
        };
        await _reader.CheckUnchanged(market);
        var others = log.Where(entry => entry.Action is LogAction.Removed or LogAction.ProfilesChanged or LogAction.SettingsChanged);
        return (replay, agents.Select(record => record.Since).Concat(others.Select(entry => entry.Round)).Append(market.RosterFrom).Max());
    }

    /// <summary>
    /// Leaves out the agents that the replay does not know by then, since they left or were defined anew after that round.
    /// </summary>
    private async Task<(string Id, AgentState State)[]> StatesAfter(MarketRecord market, int round, Scenario replay)
    {
        var joined = replay.Events.OfType<AddEvent>().Where(add => add.Round <= round).Select(add => add.Agent);
        var known = replay.Agents.Concat(joined).Select(agent => agent.Id).ToHashSet();
        var roster = await _reader.History.Roster(market, round);
        var readings = await _reader.History.Readings(round);
        var slots = roster.Ids.Index().Where(slot => slot.Item is { } id && known.Contains(id));
        return [.. slots.Select(slot => (slot.Item!, readings.Rows[slot.Index].State))];
    }
}
