using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Exports;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Running;

/// <param name="Json">The result document in place of the report.</param>
/// <param name="Summary">No set points on standard output.</param>
/// <param name="CsvFolder">Where tables go as well, if anywhere.</param>
internal sealed record RunOutput(bool Json, bool Summary, string? CsvFolder);

/// <summary>Clears a scenario's rounds and writes each out as it comes, so that memory does not grow with their number.</summary>
internal sealed class MarketRun(IRunningMarket market, RunOutput output)
{
    public int RoundsCleared { get; private set; }

    public async Task Clear(Scenario scenario, CancellationToken cancellation)
    {
        var settings = scenario.Settings;
        var report = new Report(settings);

        // Text on the same terminal would run into the bar.
        using var progress = new ProgressBar(settings.Rounds, () => RoundsCleared, wanted: !output.Json || Console.IsOutputRedirected);
        await market.Create(scenario, cancellation);
        await using var tables = output.CsvFolder is null ? null : CsvFolder.Create(output.CsvFolder, settings);
        using var document = output.Json ? new ResultDocument(StandardOutput.Stream, settings) : null;

        var clearing = ClearRound(settings, cancellation);
        while (RoundsCleared < settings.Rounds)
        {
            var round = await clearing;
            if (RoundsCleared + 1 < settings.Rounds)
            {
                // The agents work on the next round while this one is written.
                clearing = ClearRound(settings, cancellation);
            }

            report.Add(round);
            document?.Add(round.Summary, output.Summary ? null : round.Agents);
            await (tables?.Write(round) ?? ValueTask.CompletedTask);
            RoundsCleared++;
        }

        var settlement = await market.GetSettlement(cancellation);
        await (tables?.Write(settlement) ?? Task.CompletedTask);
        document?.Finish(await market.GetTree(cancellation), settlement);
        progress.Dispose();
        if (document is null)
        {
            await StandardOutput.WriteLines(report.Lines(settlement, withAgents: !output.Summary));
        }
    }

    private async Task<RoundResult> ClearRound(MarketSettings settings, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var summary = await market.Step(cancellation);
        var shown = !output.Summary && (output.Json || summary.Round == settings.Rounds - 1);
        return new RoundResult(summary, shown || output.CsvFolder is not null ? await market.GetSetPoints(summary.Round, cancellation) : []);
    }
}
