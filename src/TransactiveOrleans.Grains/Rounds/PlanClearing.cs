using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Sessions;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>
/// A round of a market with a horizon or lines: follow the plan in force, or make a new one and carry out its first round.
/// </summary>
internal sealed class PlanClearing : ClearingMethod
{
    private readonly RoundContext _round;
    private readonly Moment _now;

    /// <summary>Without lines each island plans by itself. With them there is one plan, however the links run.</summary>
    private readonly PlanSweeps[] _parts;

    public PlanClearing(RoundContext round)
        : base(round)
    {
        _round = round;
        _now = new Moment(Settings, Stored.Profiles, Stamp.Round);
        _parts = Stored.Grid is null
            ? [.. Stored.Forest.Trees.Select(tree => new PlanSweeps(round, Stamp, [tree]))]
            : [new PlanSweeps(round, Stamp, Stored.Forest.Trees)];
    }

    protected override async Task<ClearedRound> Clear()
    {
        var cleared = await PlanThatHolds() is { } plan ? await Follow(plan) : await MakePlan();
        return cleared with
        {
            Summary = cleared.Summary with
            {
                Sweeps = _parts.Select(part => part.Sweeps).DefaultIfEmpty().Max(),
                Messages = _parts.Sum(part => part.Messages),
            },
        };
    }

    /// <summary>
    /// The plan in force, unless a new one is due, the market has changed, or a profile turns out other than its forecast.
    /// </summary>
    private async Task<PlanInForce?> PlanThatHolds()
    {
        if (Stored.Record.Plan is not { } plan
            || Stamp.Round - plan.From >= Math.Min(plan.Length, Settings.ReplanEvery)
            || plan.NetworkRevision != Stored.State.NetworkRevision
            || Array.Exists(Stored.Grid?.Lines ?? [], line => line.MissesForecast(_now)))
        {
            return null;
        }

        var missed = await Calls.Each(_parts, part => part.Ask(new ForecastQuery()));
        return missed.Any(sums => sums.Count > 0) ? null : plan;
    }

    private async Task<ClearedRound> Follow(PlanInForce plan)
    {
        await Calls.Each(_parts, part => part.Dispatch(prices: null));
        var (readings, _) = await Collect();
        GridReadings? flows = Stored.Grid is null ? null : new GridReadings(await Outages.Mark(PlannedFlows()));
        return new ClearedRound(Summarise(Stamp.Round, readings, flows) with { PlannedIn = plan.From }, readings, flows);
    }

    private async Task<ClearedRound> MakePlan()
    {
        // The arithmetic runs off the network grain's thread, which stays free for reads and for a pause.
        var solving = Task.Run(() => Calls.Each(_parts, Solve).AsTask());
        solving.Ignore();
        var plans = await solving.WaitAsync(_round.Interruption);

        await Calls.Each(plans, plan => plan.Part.Dispatch(plan.Outcome.Prices));
        var (readings, planned) = await Collect();
        var rounds = await Task.Run(() => planned.Select((readings, step) => RoundOf(plans, step, readings)).ToArray());
        var first = rounds.FirstOrDefault() ?? RoundOf(plans, step: 0, readings);
        return first with
        {
            Summary = first.Summary with { Iterations = plans.Select(plan => plan.Iterations).DefaultIfEmpty().Max() },
            Plan = rounds,
        };
    }

    private async ValueTask<Solved> Solve(PlanSweeps part)
    {
        var shape = Stored.Grid is { } grid ? Session.ShapeOf(grid) : GridShape.CopperPlate();
        var planned = new PlanGrid(shape, _now, Settings.PlanLength(Stamp.Round));
        var planner = new Planner(Settings, planned, part.Ask)
        {
            MostIterations = _round.Services.Options.MostPlanIterations,
            Progress = part == _parts[0] ? Report : null,
        };
        return new Solved(part, planned, await planner.Make(), planner.Iterations);
    }

    private void Report(int iteration, double share) => _round.Progress(new PlanProgress(Stamp.Round, iteration, share));

    private ClearedRound RoundOf(Solved[] plans, int step, Readings readings)
    {
        GridReadings? flows = Stored.Grid is { } grid ? GridReadings.Of(grid, plans[0].Grid, plans[0].Outcome, step) : null;
        return new ClearedRound(Summarise(Stamp.Round + step, readings, flows) with { PlannedIn = Stamp.Round }, readings, flows);
    }

    private async ValueTask<byte[]> PlannedFlows() =>
        await _round.Services.Archive.Bytes(Stored.State.Instance, RecordKind.PlannedFlows, Stamp.Round);

    private sealed record Solved(PlanSweeps Part, PlanGrid Grid, PlanOutcome Outcome, int Iterations);
}
