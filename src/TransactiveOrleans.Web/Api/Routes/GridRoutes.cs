using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Web.Markets;
using static TransactiveOrleans.Web.Api.Routes.MarketRoutes;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>A market's buses and lines. A market without lines has none of either.</summary>
internal static class GridRoutes
{
    private const string OneLine = $"{Market}/lines/{{id}}";

    public static IEnumerable<ApiRoute> All =>
    [
        new(HttpMethods.Get, $"{Market}/lines", "listLines", "Every line, with its flow in the last round.", ListLines)
        {
            Gives = Content.Json("ServedLines"),
        },
        new(HttpMethods.Get, OneLine, "getLine", "One line with its flow in the last round. It is a valid body for PUT.", GetLine)
        {
            Gives = Content.Json("ServedLine"),
        },
        new(HttpMethods.Put, OneLine, "putLine", "Adds a line, or replaces the one with this id.", PutLine)
        {
            Takes = [Content.Json("ServedLine")],
            Gives = Content.Json("ServedLine"),
            Statuses = [StatusCodes.Status200OK, StatusCodes.Status201Created],
        },
        new(HttpMethods.Patch, OneLine, "patchLine", "Changes some fields of a line. This is also how it trips and returns.", PatchLine)
        {
            Takes = [Content.Json("LineFields")],
        },
        new(HttpMethods.Delete, OneLine, "deleteLine", "Removes a line.", call => Done(call.Market.RemoveLine(call.Segment("id")))),
        new(HttpMethods.Get, $"{OneLine}/flows", "listFlows", "One line's kept flows in order.", Flows)
        {
            Query = RoundSpan.RangeParameters,
            Gives = Content.Json("PastFlows"),
        },
        new(HttpMethods.Get, $"{Market}/buses", "listBuses", "Every bus, with its place and its price in the last round.", ListBuses)
        {
            Gives = Content.Json("ServedBuses"),
        },
        new(HttpMethods.Get, $"{Market}/buses/{{id}}/prices", "listPrices", "One bus's kept prices in order.", Prices)
        {
            Query = RoundSpan.RangeParameters,
            Gives = Content.Json("PastPrices"),
        },
    ];

    private static async Task<IResult> ListLines(ApiCall call)
    {
        var lines = (await call.Market.GetGrid())?.Lines ?? [];
        var last = ((await LastRound(call.Market))?.Lines ?? []).ToDictionary(line => line.Id);
        return JsonAnswer.Array(lines, (json, line) => GridJson.WriteLine(json, line, last.GetValueOrDefault(line.Id)));
    }

    private static async Task<IResult> ListBuses(ApiCall call)
    {
        var grid = await call.Market.GetGrid() ?? new GridView([], [], []);
        var last = ((await LastRound(call.Market))?.Buses ?? []).ToDictionary(bus => bus.Id);
        return JsonAnswer.Array(
            grid.Buses.Zip(grid.AgentCounts, (bus, agents) => (Bus: bus, Agents: agents)),
            (json, entry) => GridJson.WriteBus(json, entry.Bus, entry.Agents, last.GetValueOrDefault(entry.Bus.Id)));
    }

    private static async Task<IResult> GetLine(ApiCall call)
    {
        var line = await FindLine(call);
        var last = await LastFlow(call.Market, line.Id);
        return new JsonAnswer(json => GridJson.WriteLine(json, line, last));
    }

    private static async Task<IResult> PutLine(ApiCall call)
    {
        var line = LineJson.Read(await Uploads.ReadJson(call.Http), call.Segment("id"), GridJson.LastRoundKey);

        // Read first: once the change is stored, the answer must say so whatever else fails.
        var last = await LastFlow(call.Market, line.Id);
        var added = await call.Market.PutLine(line);
        if (added)
        {
            call.Http.Response.Headers.Location = $"/api/markets/{call.Market.Name}/lines/{Uri.EscapeDataString(line.Id)}";
        }

        return new JsonAnswer(
            json => GridJson.WriteLine(json, line, last), added ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    private static async Task<IResult> PatchLine(ApiCall call)
    {
        var id = call.Segment("id");
        var changes = LineJson.ReadChanges(await Uploads.ReadJson(call.Http), id, GridJson.LastRoundKey);
        return await Done(call.Market.UpdateLine(id, changes));
    }

    // A line or bus that has gone still has its history; a misspelt id should not look like one with none.
    private static async Task<IResult> Flows(ApiCall call)
    {
        var flows = await call.Market.GetLineHistory(call.Segment("id"), RoundSpan.Range(call));
        if (flows.Length == 0)
        {
            await FindLine(call);
        }

        return JsonAnswer.Array(flows, GridJson.WritePastLine);
    }

    private static async Task<IResult> Prices(ApiCall call)
    {
        var id = call.Segment("id");
        var prices = await call.Market.GetBusHistory(id, RoundSpan.Range(call));
        return prices.Length > 0 || (await call.Market.GetGrid())?.Buses.Any(bus => bus.Id == id) == true
            ? JsonAnswer.Array(prices, GridJson.WritePastBus)
            : throw new NotFoundException($"There is no bus '{id}'.");
    }

    private static async Task<Line> FindLine(ApiCall call)
    {
        var id = call.Segment("id");
        return (await call.Market.GetGrid())?.Lines.FirstOrDefault(line => line.Id == id)
            ?? throw new NotFoundException($"There is no line '{id}'.");
    }

    private static async Task<LineResult?> LastFlow(MarketHandle market, string id) =>
        await market.GetState() is { HasLines: true, NextRound: > 0 and var next }
            ? (await market.GetLineHistory(id, new RoundRange { From = next - 1, Until = next })).FirstOrDefault()
            : null;

    private static async Task<GridRound?> LastRound(MarketHandle market)
    {
        var state = await market.GetState();
        try
        {
            return state is { HasLines: true, NextRound: > 0 } ? await market.GetGridRound(state.NextRound - 1) : null;
        }
        catch (NotFoundException)
        {
            // A fast market with a short history has dropped that round already.
            return null;
        }
    }
}
