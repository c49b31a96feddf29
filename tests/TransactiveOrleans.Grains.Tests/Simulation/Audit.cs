using Orleans.Serialization;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>Holds what a run has left in the store against what its operator was told, and against an unbroken run.</summary>
internal sealed class Audit(SimulatedStore store, Serializer serializer, Schedule schedule, SimulatedOperator user)
{
    private readonly Archive _archive = new(store.Present, serializer);

    /// <param name="calm">A silo without faults, on <paramref name="calmStore"/>.</param>
    public async Task Run(string name, IGrainFactory calm, IMarketStore calmStore)
    {
        var record = await _archive.Get(name);
        var reader = new MarketReader(_archive, record.State.Instance);
        var journal = await _archive.Read<MarketEvent[]>(new EntryRange(record.State.Instance, RecordKind.Journal, From: 1));
        var log = await reader.Log(record, before: null, limit: 1_000);
        CheckChanges([.. journal.SelectMany(changes => changes).Where(change => change.ByOperator).Select(Schedule.NameOf)]);
        CheckScript(journal.SelectMany(changes => changes).Count(change => !change.ByOperator), log);
        CheckSteps(record.State.NextRound);

        // The faults decide the round at which a change takes effect, so the unbroken run takes that from the journal.
        var replay = await reader.Replay(record);
        await MarketCreation.Create(
            new Archive(calmStore, serializer), name, replay, DateTimeOffset.UnixEpoch, source: (name, FromNow: false));
        var unbroken = calm.GetGrain<IMarketGrain>(name);
        try
        {
            foreach (var expected in await unbroken.Clear(record.State.NextRound))
            {
                CheckRound(expected, await reader.History.Round(record, expected.Summary.Round));
            }

            CheckAccounts(await unbroken.GetSettlement(null, null), await reader.History.Settlement(record, null, null));
        }
        finally
        {
            await unbroken.Delete();
        }
    }

    private static void CheckRound(RoundResult expected, RoundResult found)
    {
        var round = expected.Summary.Round;
        foreach (var (wanted, got) in expected.Agents.Zip(found.Agents))
        {
            Promise.SameBits.Require(wanted == got, $"round {round} has {got} in place of {wanted}");
        }

        Promise.SameBits.Require(expected.Agents.Length == found.Agents.Length, $"round {round} has other agents");
        Promise.SameBits.Require(
            (expected.Grid?.Buses ?? []).SequenceEqual(found.Grid?.Buses ?? []), $"round {round} has other bus prices");
        Promise.SameBits.Require((expected.Grid?.Lines ?? []).SequenceEqual(found.Grid?.Lines ?? []), $"round {round} has other flows");
        Promise.SameBits.Require(Gist(expected.Summary) == Gist(found.Summary), $"round {round} has another summary");

        static (double, int, int, int?, int?) Gist(RoundSummary summary) =>
            (summary.Price, summary.Islands, summary.TreeDiameter, summary.PlannedIn, summary.Iterations);
    }

    private static void CheckAccounts(Settlement expected, Settlement found)
    {
        double[] payments =
            [
                .. found.Accounts.Select(account => account.Payment),
                found.Shortage.Payment,
                found.Surplus.Payment,
                found.Congestion ?? 0,
            ];
        double[] energies = [.. found.Accounts.Select(account => account.Energy), found.Shortage.Energy, found.Surplus.Energy];
        Promise.Balanced.Require(SumsToZero(payments), $"the payments sum to {payments.Sum()}");
        Promise.Balanced.Require(SumsToZero(energies), $"the energies sum to {energies.Sum()}");
        Promise.Balanced.Require(expected.Accounts.SequenceEqual(found.Accounts), "the accounts are not those of the unbroken run");

        static bool SumsToZero(double[] terms) => Math.Abs(terms.Sum()) <= 1e-6 * (1 + terms.Sum(Math.Abs));
    }

    private void CheckChanges(List<string> stored)
    {
        HashSet<string> lost =
        [
            .. from write in store.Lost
               from put in write.Puts
               where put.Kind == RecordKind.Journal
               from change in _archive.Decode<MarketEvent[]>(put.Entry.Data)
               where change.ByOperator
               select Schedule.NameOf(change),
        ];
        foreach (var (change, answer) in user.Changes)
        {
            var times = stored.Count(name => name == change);
            var least = answer == Answer.Acknowledged && !lost.Contains(change) ? 1 : 0;
            var most = answer == Answer.Refused ? 0 : 1;
            Promise.Once.Require(least <= times && times <= most, $"'{change}' was {answer}, and is stored {times} times");
        }

        List<string> acknowledged =
        [
            .. user.Changes.Where(made => made.Answer == Answer.Acknowledged).Select(made => made.Change).Except(lost),
        ];
        Promise.Once.Require(stored.Intersect(acknowledged).SequenceEqual(acknowledged), "the changes are stored in another order");
    }

    private void CheckScript(int played, LogEntry[] log)
    {
        var skipped = log.Count(entry => entry.Action == LogAction.Skipped);
        var scripted = schedule.Scenario.Events.Length;
        Promise.Once.Require(
            played + skipped == scripted, $"of {scripted} scripted events, {played} were played and {skipped} skipped");
    }

    private void CheckSteps(int rounds)
    {
        var lost = store.Lost.Count(write => write.Puts.Any(put => put.Kind == RecordKind.Readings));
        var acknowledged = user.Steps.Count(answer => answer == Answer.Acknowledged);
        Promise.Once.Require(
            schedule.RunsOnItsClock || (acknowledged - lost <= rounds && rounds <= user.Steps.Count),
            $"{acknowledged} of {user.Steps.Count} steps were acknowledged, and {rounds} rounds are stored");
    }
}
