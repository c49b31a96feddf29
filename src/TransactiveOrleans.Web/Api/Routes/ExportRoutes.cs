using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Exports;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>The tables that <c>run --csv</c> writes, for a served market.</summary>
internal static class ExportRoutes
{
    private const int RoundsPerRead = 2_000;

    public static IEnumerable<ApiRoute> All =>
    [
        Table(RoundsCsv.FileName, "downloadRounds", "The kept rounds as a table, one row a round.", Rounds),
        Table(SetPointsCsv.FileName, "downloadSetPoints", "The kept set points as a table, one row for each agent in each round.",
            call => Details(call, (stream, settings) => new SetPointsCsv(stream, settings), WithSetPoints)),
        Table(BusesCsv.FileName, "downloadBuses", "The kept prices as a table, one row for each bus in each round.",
            call => Details(call, (stream, settings) => new BusesCsv(stream, settings), WithGrid)),
        Table(LinesCsv.FileName, "downloadLines", "The kept flows as a table, one row for each line in each round.",
            call => Details(call, (stream, settings) => new LinesCsv(stream, settings), WithGrid)),
        Table(SettlementCsv.AccountsFileName, "downloadAccounts",
            "The accounts as a table, with the shortage, surplus and congestion.", Accounts),
        Table(SettlementCsv.TotalsFileName, "downloadTotals", "The market's totals as a table of one row.", Totals),
    ];

    private static ApiRoute Table(string file, string id, string summary, Func<ApiCall, Task<FileWriter>> prepare) =>
        new(HttpMethods.Get, $"{MarketRoutes.Market}/{file}", id, summary, async call =>
            new Download(Download.Csv, $"{call.Market.Name}-{file}", await prepare(call)))
        {
            Query = [RoundSpan.From, RoundSpan.Until],
            Gives = Content.Csv,
        };

    private static async Task<FileWriter> Rounds(ApiCall call)
    {
        var market = call.Market;
        var state = await market.GetState();
        var span = RoundSpan.Kept(call, state.FirstRound, state.NextRound);
        var page = await Page(market, span.Start, span.End);
        return async (stream, cancellation) =>
        {
            await using var table = new RoundsCsv(stream);
            while (page.Length > 0)
            {
                foreach (var round in page)
                {
                    await table.Write(round, cancellation);
                }

                var next = page[^1].Round + 1;
                page = await Page(market, next, span.End);
                if (next < span.End && page.FirstOrDefault()?.Round != next)
                {
                    throw new NotFoundException($"Round {next} left the history during the download.");
                }
            }
        };
    }

    private static async Task<RoundSummary[]> Page(MarketHandle market, int from, int until) =>
        from < until ? await market.GetRounds(new RoundRange { From = from, Until = until, Limit = RoundsPerRead }) : [];

    private static Task<RoundResult> WithSetPoints(MarketHandle market, MarketState state, int round) => market.GetRound(round);

    private static async Task<RoundResult> WithGrid(MarketHandle market, MarketState state, int round) =>
        new(new RoundSummary { Round = round }, []) { Grid = state.HasLines ? await market.GetGridRound(round) : null };

    /// <summary>A table of the rounds whose set points are kept.</summary>
    private static async Task<FileWriter> Details(
        ApiCall call, Func<Stream, MarketSettings, IRoundTable> open, Func<MarketHandle, MarketState, int, Task<RoundResult>> read)
    {
        var market = call.Market;
        var state = await market.GetState();
        var span = RoundSpan.Kept(call, state.FirstFullRound, state.NextRound);
        return async (stream, cancellation) =>
        {
            await using var table = open(stream, state.Settings);
            var round = span.Start;
            var mayStartLater = call.Get(RoundSpan.From) is null;
            while (round < span.End)
            {
                try
                {
                    await table.Write(await read(market, state, round).WaitAsync(cancellation), cancellation);
                    mayStartLater = false;
                    round++;
                }
                catch (NotFoundException) when (mayStartLater)
                {
                    // A running market drops its oldest round with each new one.
                    round = Math.Max(round + 1, (await market.GetState()).FirstFullRound);
                }
            }
        };
    }

    private static async Task<FileWriter> Accounts(ApiCall call)
    {
        var settlement = await RoundSpan.Settle(call);
        return (stream, cancellation) => SettlementCsv.WriteAccounts(stream, settlement, cancellation);
    }

    private static async Task<FileWriter> Totals(ApiCall call)
    {
        var settings = (await call.Market.GetState()).Settings;
        var settlement = await RoundSpan.Settle(call);
        return (stream, cancellation) => SettlementCsv.WriteTotals(stream, settlement, settings, cancellation);
    }
}
