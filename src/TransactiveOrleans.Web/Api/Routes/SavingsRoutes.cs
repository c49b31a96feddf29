using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Exports;
using TransactiveOrleans.Formats.Results;
using static TransactiveOrleans.Web.Api.Routes.MarketRoutes;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>What the owners pay, and what they would pay with no market.</summary>
internal static class SavingsRoutes
{
    public static IEnumerable<ApiRoute> All =>
    [
        new(
            HttpMethods.Get,
            $"{Market}/savings",
            "getSavings",
            "Each owner's bill, bill alone and saving, up to the last round.",
            Savings)
        {
            Gives = Content.Json("Savings"),
        },
        new(HttpMethods.Get, $"{Market}/{OwnersCsv.FileName}", "downloadOwners", "The owners' bills and savings as a table.", Table)
        {
            Gives = Content.Csv,
        },
    ];

    private static async Task<IResult> Savings(ApiCall call) => JsonAnswer.Of(await Report(call), SavingsJson.Write);

    private static async Task<IResult> Table(ApiCall call)
    {
        var report = await Report(call);
        var fileName = $"{call.Market.Name}-{OwnersCsv.FileName}";
        return new Download(Download.Csv, fileName, (stream, cancellation) => OwnersCsv.Write(stream, report, cancellation));
    }

    private static Task<SavingsReport> Report(ApiCall call) =>
        Await(call, wanted => SavingsReport.CatchUp(call.Market.GetSavings, wanted));

    /// <summary>Waits for work on savings, which may be long, unless the caller leaves or the server stops.</summary>
    public static async Task<T> Await<T>(ApiCall call, Func<CancellationToken, Task<T>> work)
    {
        using var wanted = call.Http.UntilAbortedOrStopping();
        try
        {
            return await work(wanted.Token);
        }
        catch (OperationCanceledException) when (wanted.IsCancellationRequested)
        {
            throw new MarketUnavailableException("The request was stopped before the savings were worked out. Try again.");
        }
    }
}
