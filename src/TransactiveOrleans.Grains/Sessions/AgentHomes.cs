using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Silos;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Sessions;

/// <summary>
/// The silos that a session's agents live on: telling them who lives where, watching them, and collecting their readings.
/// </summary>
internal sealed class AgentHomes(EngineServices services, long instance, long session, Forest forest)
{
    private readonly Task _death = services.Watch.NextDeath;
    private MembershipVersion _membership = services.Watch.Version;
    private Homes _homes = Homes.Deal(forest, ActiveSilos(services), instance);
    private bool _hasStrays;

    /// <summary>False once silos have come or gone, or agents are away from home.</summary>
    public bool AreCurrent
    {
        get
        {
            var version = services.Watch.Version;
            if (version != _membership && services.Watch.Active.SequenceEqual(_homes.Silos))
            {
                _membership = version;
            }

            return version == _membership && !_death.IsCompleted && !_hasStrays;
        }
    }

    private IEnumerable<ISiloService> Silos => _homes.Silos.Select(services.Silos.On);

    /// <param name="settings">Null where the session goes on.</param>
    public Task Open(SessionSettings? settings) =>
        Guard(Task.WhenAll(Silos.Select(silo => silo.Open(instance, session, settings, _homes))));

    /// <summary>Follows a change of agents or links. Returns whether any agent had to move.</summary>
    public async Task<bool> Follow(Forest changed)
    {
        var before = _homes;
        _homes = before.Following(changed, instance) with { Edition = before.Edition + 1 };
        if (before.Places.AsSpan().SequenceEqual(_homes.Places))
        {
            return false;
        }

        await Open(settings: null);
        return changed.Order.Any(slot => before.Of(slot) is { } home && !home.Equals(_homes.Of(slot)));
    }

    /// <summary>
    /// Gathers what the agents have posted on their silos: the round's readings, and those of each round of a new plan.
    /// </summary>
    public async Task<(Readings Round, Readings[] Plan)> Collect(Stamp stamp, RoundTracer? tracer)
    {
        var parts =
            await Outages.Mark(Calls.Each([.. Silos], async ValueTask<Collected> (silo) => await silo.Collect(instance, stamp)));
        _hasStrays |= parts.Any(part => part.HasStrays);
        tracer?.Calls = [.. parts.SelectMany(part => part.Calls ?? [])];
        byte[][][] plans = [.. parts.Select(part => part.Plan).Where(plan => plan.Length > 0)];
        var steps = Enumerable.Range(0, plans.FirstOrDefault()?.Length ?? 0);
        return (Merge(parts.Select(part => part.Readings)), [.. steps.Select(step => Merge(plans.Select(plan => plan[step])))]);
    }

    /// <inheritdoc cref="Guard(Task)"/>
    public async Task<T> Guard<T>(Task<T> work)
    {
        await Guard((Task)work);
        return await work;
    }

    /// <summary>Waits for work among the agents, but not past the death of a silo or the loss of a message.</summary>
    public async Task Guard(Task work)
    {
        var ended = Task.WhenAny(work, _death);
        var stuck = _homes.Silos.Length > 1 && await GetsStuck(ended);
        if (stuck || await ended != work)
        {
            work.Ignore();
            throw new StaleException(stuck ? "A message between two silos was lost." : "A silo has gone.");
        }

        await work;
    }

    private static SiloAddress[] ActiveSilos(EngineServices services) =>
        services.Watch.Active is [_, ..] silos ? silos : throw new StaleException("The last silo is stopping.");

    private static Readings Merge(IEnumerable<byte[]> parts) => Readings.Merge([.. parts.Select(part => new Readings(part))]);

    /// <summary>
    /// A connection that breaks between two live silos loses messages without a word. Work may rightly take minutes, so it
    /// counts as stuck only when no agent anywhere has made progress for longer than waking them all from storage takes.
    /// </summary>
    private async Task<bool> GetsStuck(Task work)
    {
        var lull = TimeSpan.FromSeconds(5) + (TimeSpan.FromMicroseconds(50) * _homes.Places.Length);
        while (true)
        {
            await work.WaitAsync(lull, services.Time)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            if (work.IsCompleted)
            {
                return false;
            }

            // A silo that does not answer is membership's business.
            var progress = Task.WhenAll(Silos.Select(silo => silo.HasMadeProgress(instance)));
            progress.Ignore();
            await Task.WhenAny(work, progress.WaitAsync(lull, services.Time));
            if (!work.IsCompleted && progress.IsCompletedSuccessfully && !(await progress).Contains(true))
            {
                return true;
            }
        }
    }
}
