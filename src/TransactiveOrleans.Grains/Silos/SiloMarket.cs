using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Traces;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>What the agents of one market share on one silo: their way to storage, in bulk, and their way to each other.</summary>
/// <remarks>One read wakes them all, and their readings go into one record, where a read or write each would take seconds.</remarks>
internal sealed class SiloMarket(long instance, IGrainFactory grains, Archive archive, TimeProvider time)
{
    /// <summary>How long the calls of a session that is over may take to end. An agent that waits longer has lost a message.</summary>
    private static readonly TimeSpan CallsEndWithin = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(10);

    private readonly Lock _lock = new();
    private readonly Dictionary<int, AgentGrain> _awake = [];
    private readonly List<int> _arrivals = [];
    private readonly HashSet<int> _detained = [];
    private readonly Latest<Snapshot> _snapshot = new();
    private readonly Latest<Readings> _planned = new();
    private IAgentGrain?[] _references = [];
    private SessionSettings? _settings;
    private volatile Meter? _meter;
    private bool _madeProgress;

    public Homes? Homes { get; private set; }

    public IAgentGrain Agent(int slot)
    {
        var references = _references;
        return slot < references.Length ? references[slot] ??= Reference(slot) : Reference(slot);
    }

    public SessionSettings SettingsOf(Stamp stamp) =>
        _settings is { } settings && settings.Session == stamp.Session ? settings : throw Over(stamp.Session);

    public Task<Snapshot> Snapshot(Stamp stamp) =>
        _snapshot.Get(stamp.Revision, () => Silos.Snapshot.Read(archive, SettingsOf(stamp).Name, instance, stamp));

    public Task<AgentRecord> Definition(int slot) => archive.Read<AgentRecord>(instance, RecordKind.Agents, slot);

    /// <summary>The present round of the stored plan, from which each agent takes its own row.</summary>
    public Task<Readings> PlannedReadings(Stamp stamp) =>
        _planned.Get(stamp.Revision, async () => new Readings(await archive.Bytes(instance, RecordKind.PlannedReadings, stamp.Round)));

    /// <summary>Begins a session or goes on with it, and sends away the agents whose home is no longer here.</summary>
    /// <param name="settings">Null where the session goes on.</param>
    public Task Open(long session, SessionSettings? settings, Homes homes, SiloAddress here)
    {
        lock (_lock)
        {
            if (session == _settings?.Session && homes.Edition < Homes?.Edition)
            {
                throw new StaleException("This silo has newer homes already.");
            }

            _settings = session == _settings?.Session ? _settings
                : session > (_settings?.Session ?? 0) && settings is not null ? settings
                : throw Over(session);
            Homes = homes;
            if (_references.Length < homes.Places.Length)
            {
                Array.Resize(ref _references, homes.Places.Length + (homes.Places.Length / 8));
            }
        }

        return SendAway(slot => !here.Equals(homes.Of(slot)));
    }

    public Task Close()
    {
        Homes = null;
        return SendAway(_ => true);
    }

    public void Post(Stamp stamp, int slot, in ReadingRow row) => MeterOf(stamp).Readings.Rows[slot] = row;

    public void Post(Stamp stamp, TracedCall call)
    {
        var meter = MeterOf(stamp);
        lock (_lock)
        {
            (meter.Calls ??= []).Add(call);
        }
    }

    /// <summary>Posts an agent's reading for each round of a new plan. A plan of one round is stored as that round alone.</summary>
    public void PostPlan(Stamp stamp, int slot, ReadingRow[] rows)
    {
        var planned = rows.Length == 1 ? [] : MeterOf(stamp).PlanOf(rows.Length);
        for (var step = 0; step < planned.Length; step++)
        {
            planned[step].Rows[slot] = rows[step];
        }
    }

    /// <summary>Hands over what this silo's agents have posted for a round.</summary>
    public Collected Collect(Stamp stamp, SiloAddress here)
    {
        var meter = FindOrMakeMeter(stamp);
        _meter = null;
        _snapshot.Forget();
        _planned.Forget();
        var plan = Array.ConvertAll(meter.Plan ?? [], round => round.Bytes);
        return new Collected(meter.Readings.Bytes, HasStrays(here), plan) { Calls = meter.Calls?.ToArray() };
    }

    public void NoteProgress()
    {
        // Every message passes here, and a write each time would make the cores fight over this field.
        if (!_madeProgress)
        {
            _madeProgress = true;
        }
    }

    public bool HasMadeProgress() => Interlocked.Exchange(ref _madeProgress, false);

    public void Arrive(int slot, AgentGrain agent)
    {
        lock (_lock)
        {
            _awake[slot] = agent;
            _arrivals.Add(slot);
        }
    }

    /// <summary>Whether an agent has woken here, since this was last asked, whose home is another silo.</summary>
    /// <remarks>
    /// That has been seen after a silo stopped politely, when messages were placed by the homes of a session that was over.
    /// </remarks>
    private bool HasStrays(SiloAddress here)
    {
        lock (_lock)
        {
            // Those that could not be sent away count as arrivals once they are free to go.
            int[] freed = [.. _detained.Where(slot => _awake.GetValueOrDefault(slot)?.IsCalling != true)];
            _detained.ExceptWith(freed);
            _arrivals.AddRange(freed);
            var hasStrays = _arrivals.Any(slot => _awake.ContainsKey(slot) && Homes?.Of(slot) is { } home && !home.Equals(here));
            _arrivals.Clear();
            _arrivals.TrimExcess();
            return hasStrays;
        }
    }

    public void Depart(int slot, AgentGrain agent)
    {
        NoteProgress();
        lock (_lock)
        {
            if (_awake.GetValueOrDefault(slot) == agent)
            {
                _awake.Remove(slot);
            }
        }
    }

    /// <summary>Counts the agents that are really here, their links to parents, and those of them that leave this silo.</summary>
    public (int Agents, int TreeLinks, int CrossingLinks) Census()
    {
        lock (_lock)
        {
            var parents = _awake.Values.Select(agent => agent.Parent).Where(parent => parent >= 0);
            return (_awake.Count, parents.Count(), parents.Count(parent => !_awake.ContainsKey(parent)));
        }
    }

    private static StaleException Over(long session) => new($"Session {session} is not the present one on this silo.");

    private IAgentGrain Reference(int slot) => grains.GetGrain<IAgentGrain>(new AgentKey(instance, slot).ToString());

    private Meter MeterOf(Stamp stamp) => _meter is { } meter && meter.Revision == stamp.Revision ? meter : FindOrMakeMeter(stamp);

    private Meter FindOrMakeMeter(Stamp stamp)
    {
        lock (_lock)
        {
            SettingsOf(stamp);
            return _meter = _meter?.Revision == stamp.Revision
                ? _meter
                : new Meter(stamp.Revision, Readings.Blank(Homes!.Places.Length));
        }
    }

    private async Task SendAway(Func<int, bool> isLeaving)
    {
        KeyValuePair<int, AgentGrain>[] leaving;
        AgentGrain[] awaited;
        lock (_lock)
        {
            leaving = [.. _awake.Where(agent => isLeaving(agent.Key))];
            awaited = [.. leaving.Where(agent => !_detained.Contains(agent.Key)).Select(agent => agent.Value)];
        }

        var began = time.GetTimestamp();
        while (Array.Exists(awaited, agent => agent.IsCalling) && time.GetElapsedTime(began) < CallsEndWithin)
        {
            await Task.Delay(LookAgainAfter, time);
        }

        // Told to go, an agent would take no message until its lost call had timed out. It serves from here instead.
        var byCalling = leaving.ToLookup(agent => agent.Value.IsCalling);
        lock (_lock)
        {
            _detained.UnionWith(byCalling[true].Select(agent => agent.Key));
        }

        await Calls.Each([.. byCalling[false]], agent =>
        {
            // Merely deactivated, it would be woken here again by callers that remember this address.
            var context = agent.Value.GrainContext;
            if (Homes?.Of(agent.Key) is null)
            {
                context.Deactivate(new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "It has left its market."));
            }
            else
            {
                context.Migrate(requestContext: null);
            }

            return new ValueTask(context.Deactivated);
        });
    }

    private sealed record Meter(long Revision, Readings Readings)
    {
        private Readings[]? _plan;

        public Readings[]? Plan => _plan;

        /// <summary>Null unless the round is traced.</summary>
        public List<TracedCall>? Calls { get; set; }

        public Readings[] PlanOf(int rounds) =>
            LazyInitializer.EnsureInitialized(ref _plan, () =>
                [.. Enumerable.Range(0, rounds).Select(_ => Readings.Blank(Readings.Rows.Length))]);
    }
}
