using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Web.Comparisons;
using static TransactiveOrleans.Web.Api.Routes.MarketRoutes;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>Trying things again: copies, changed settings and comparisons.</summary>
internal static class WhatIfRoutes
{
    private static readonly QueryParameter<string?> To = QueryParameter.Text("to", "The copy's name. Required.");

    private static readonly QueryParameter<string?> From = QueryParameter.Choice(
        "from",
        "With now, the copy carries on from the present state. By default it repeats the market from its start.",
        ["start", "now"]);

    private static readonly QueryParameter<string?> Names = QueryParameter.Text(
        "markets", $"2 to {Comparison.MostMarkets} names with commas between them. The others are set against the first.");

    public static IEnumerable<ApiRoute> All =>
    [
        new(HttpMethods.Post, $"{Market}/copy", "copyMarket", "Creates a paused copy at round 0.", Copy)
        {
            Query = [To, From],
            Gives = Content.Json("Market"),
            Statuses = [StatusCodes.Status201Created],
        },
        new(
            HttpMethods.Patch,
            Market,
            "patchMarket",
            "Changes some settings from the next round, and returns the market's state.",
            Patch)
        {
            Takes = [Content.Json("SettingFields")],
            Gives = Content.Json("Market"),
        },
        new(
            HttpMethods.Get,
            "/api/comparison",
            "compareMarkets",
            "Some markets' outcomes side by side, and what differs between them.",
            Compare)
        {
            Query = [Names],
            Gives = Content.Json("Comparison"),
        },
    ];

    private static async Task<IResult> Copy(ApiCall call)
    {
        var name = call.Get(To)
            ?? throw new InvalidInputException(new Problem("Parameter 'to'", "it is missing; give the copy's name", "to"));
        var state = await call.Market.Copy(name, fromNow: call.Get(From) == "now");
        call.Http.Response.Headers.Location = $"/api/markets/{name}";
        return new JsonAnswer(json => MarketJson.WriteState(json, state), StatusCodes.Status201Created);
    }

    private static async Task<IResult> Patch(ApiCall call)
    {
        await call.Market.UpdateSettings(SettingsJson.ReadChanges(await Uploads.ReadJson(call.Http)));
        return JsonAnswer.Of(await call.Market.GetState(), (json, state) => MarketJson.WriteState(json, state));
    }

    private static async Task<IResult> Compare(ApiCall call)
    {
        var names = Comparison.Split(call.Get(Names));
        var markets = await SavingsRoutes.Await(call, wanted => ComparedMarket.ReadWithSavings(call.Markets, names, wanted));
        return JsonAnswer.Of(Comparison.Of(markets), (json, comparison) => comparison.Write(json));
    }
}
