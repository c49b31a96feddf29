using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Exports;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Running;

/// <param name="Json">The result document in place of the report.</param>
/// <param name="Summary">No set points, buses or lines in the rounds on standard output.</param>
/// <param name="Plans">The result document holds each plan.</param>
/// <param name="CsvFolder">Where tables go as well, if anywhere.</param>
internal sealed record RunOutput(bool Json, bool Summary, bool Plans, string? CsvFolder)
{
    /// <summary>Whether the owners' bills and savings are worked out too.</summary>
    public bool Savings { get; init; }
}

/// <summary>Clears a scenario's rounds and writes each out as it comes, so that memory does not grow with their number.</summary>
internal sealed class MarketRun(IRunningMarket market, RunOutput output)
{
    private SavingsReport? _savings;

    public int RoundsCleared { get; private set; }

    public async Task Clear(Scenario scenario, CancellationToken cancellation)
    {
        var settings = scenario.Settings;
        var report = new Report(settings);

        // Text on the same terminal would run into the bar.
        using var progress = new ProgressBar(settings.Rounds, () => RoundsCleared, wanted: !output.Json || Console.IsOutputRedirected);
        await market.Create(scenario, cancellation);
        if (settings.Horizon > 1 || scenario.Lines is not null)
        {
            progress.FollowPlans(() => market.GetPlanning(cancellation));
        }

        await using var tables = output.CsvFolder is null ? null
            : CsvFolder.Create(output.CsvFolder, settings, hasLines: scenario.Lines is not null, hasOwners: output.Savings);
        using var document = output.Json ? new ResultDocument(StandardOutput.Stream, settings) : null;

        Task<RoundResult>? next = null;
        while (RoundsCleared < settings.Rounds)
        {
            var round = await (next ?? ClearRound(settings, cancellation));
            if (RoundsCleared == 0 && settings.Horizon > 1 && output is { Json: false, Summary: false })
            {
                report.FirstPlan = await FirstPlan.Fetch(market, scenario, cancellation);
            }

            // The agents work on the next round while this one is written, unless that could replace a plan still to be read.
            var writesPlan = output.Plans && MadePlan(round.Summary);
            next = RoundsCleared + 1 < settings.Rounds && !writesPlan ? ClearRound(settings, cancellation) : null;

            report.Add(round);
            var shown = output.Summary ? null : round;
            if (writesPlan && document is not null)
            {
                await document.AddWithPlan(round.Summary, shown?.Agents, shown?.Grid, stream => market.WritePlan(stream, cancellation));
            }
            else
            {
                document?.Add(round.Summary, shown?.Agents, shown?.Grid);
            }

            await (tables?.Write(round) ?? ValueTask.CompletedTask);
            RoundsCleared++;
        }

        var settlement = await market.GetSettlement(cancellation);
        await (tables?.Write(settlement, _savings) ?? Task.CompletedTask);
        document?.Finish(await market.GetTree(cancellation), settlement, _savings);
        progress.Dispose();
        if (document is null)
        {
            await StandardOutput.WriteLines(report.Lines(settlement, withAgents: !output.Summary));
            await StandardOutput.WriteLines(_savings is null ? [] : new SavingsText(_savings, settings).Lines());
        }

        foreach (var notice in _savings?.Notices ?? [])
        {
            StandardError.Line($"Notice: {notice}");
        }
    }

    // With neither a horizon nor lines, each round is a plan of its own.
    private static bool MadePlan(RoundSummary round) => (round.PlannedIn ?? round.Round) == round.Round;

    private async Task<RoundResult> ClearRound(MarketSettings settings, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var summary = await market.Step(keepPlan: output.Plans || RoundsCleared == 0, cancellation);
        _savings = output.Savings ? await market.GetSavings(cancellation) : null;
        var shown = !output.Summary && (output.Json || summary.Round == settings.Rounds - 1);
        return shown || output.CsvFolder is not null
            ? await market.GetRound(summary.Round, cancellation) with { Summary = summary }
            : new RoundResult(summary, []);
    }
}
