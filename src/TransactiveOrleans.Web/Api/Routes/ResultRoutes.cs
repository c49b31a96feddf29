using System.Globalization;
using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Results;
using static TransactiveOrleans.Web.Api.Routes.MarketRoutes;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>What a market's rounds gave: their history, their stream, the plan, the tree and the accounts.</summary>
internal static class ResultRoutes
{
    private const string LastEventId = "Last-Event-ID";

    private static readonly QueryParameter<string?> Agent = QueryParameter.Text("agent", "Only this agent, and any bus or line named.");
    private static readonly QueryParameter<string?> Bus = QueryParameter.Text("bus", "Only this bus, and any agent or line named.");
    private static readonly QueryParameter<string?> Line = QueryParameter.Text("line", "Only this line, and any agent or bus named.");
    private static readonly QueryParameter<bool?> Summary = QueryParameter.Switch("summary", "Leave out all that is not named.");

    public static IEnumerable<ApiRoute> All =>
    [
        new(HttpMethods.Get, $"{Market}/rounds", "listRounds", "The kept rounds in order, without their agents.", Rounds)
        {
            Query = RoundSpan.RangeParameters,
            Gives = Content.Json("Rounds"),
        },
        new(HttpMethods.Get, $"{Market}/rounds/{{round}}", "getRound", "One round with every set point, bus and line.", Round)
        {
            Gives = Content.Json("Round"),
        },
        new(HttpMethods.Get, $"{Market}/agents/{{id}}/set-points", "listSetPoints", "One agent's kept set points in order.", SetPoints)
        {
            Query = RoundSpan.RangeParameters,
            Gives = Content.Json("PastSetPoints"),
        },
        new(
            HttpMethods.Get,
            $"{Market}/stream",
            "streamRounds",
            $"Server-sent events: one a round, with the round for its id. Resumes after the header {LastEventId}.",
            Stream)
        {
            Query = [RoundSpan.From],
            Gives = new Content(RoundStream.MediaType),
        },
        new(HttpMethods.Get, $"{Market}/plan", "getPlan", "The plan that the last round followed.", Plan)
        {
            Query = [Agent, Bus, Line, Summary],
            Gives = Content.Json("Plan"),
        },
        new(HttpMethods.Get, $"{Market}/tree", "getTree", "The last round's spanning tree, each link as parent and child.", Tree)
        {
            Gives = Content.Json("Tree"),
        },
        new(
            HttpMethods.Get,
            $"{Market}/settlement",
            "getSettlement",
            "Each agent's account, for the whole run or a range of rounds.",
            Accounts)
        {
            Query = [RoundSpan.From, RoundSpan.Until],
            Gives = Content.Json("Settlement"),
        },
        new(HttpMethods.Get, $"{Market}/totals", "getTotals",
            "The market's totals, with the shortage, surplus and congestion that balance the accounts.", Totals)
        {
            Query = [RoundSpan.From, RoundSpan.Until],
            Gives = Content.Json("Totals"),
        },
    ];

    private static async Task<IResult> Rounds(ApiCall call) =>
        JsonAnswer.Array(await call.Market.GetRounds(RoundSpan.Range(call)), (json, round) => ResultJson.WriteRound(json, round));

    private static async Task<IResult> Round(ApiCall call)
    {
        var text = call.Segment("round");
        var number = int.TryParse(text, CultureInfo.InvariantCulture, out var parsed) && parsed >= 0
            ? parsed
            : throw new NotFoundException($"There is no round '{text}'. Rounds are whole numbers from 0.");
        var round = await call.Market.GetRound(number);
        return new JsonAnswer(json => ResultJson.WriteRound(json, round.Summary, round.Agents, round.Grid));
    }

    private static async Task<IResult> SetPoints(ApiCall call)
    {
        var id = call.Segment("id");
        var points = (await call.Market.GetSetPoints([id], RoundSpan.Range(call)))[0];
        if (points.Length == 0)
        {
            // An agent that has left still has its history; a misspelt id should not look like one with none.
            await call.Market.GetAgent(id);
        }

        return JsonAnswer.Array(points, MarketJson.WritePastSetPoint);
    }

    private static async Task<IResult> Stream(ApiCall call)
    {
        var state = await call.Market.GetState();
        var last = call.Http.Request.Headers[LastEventId].ToString();
        if (last.Length == 0)
        {
            return new RoundStream(call.Market, state, call.Get(RoundSpan.From) ?? state.NextRound);
        }

        // An id from the future belongs to an earlier market of this name. Waiting to reach it would look like silence.
        return long.TryParse(last, CultureInfo.InvariantCulture, out var round) && round >= -1
            ? new RoundStream(call.Market, state, (int)Math.Min(round, state.NextRound - 1) + 1)
            : throw new InvalidInputException(
                new Problem($"Header '{LastEventId}'", $"it must be the number of a round, not '{last}'"));
    }

    private static async Task<IResult> Plan(ApiCall call)
    {
        string[] Named(QueryParameter<string?> parameter) => call.Get(parameter) is { } id ? [id] : [];

        var parts = new PlanQuery { Agents = Named(Agent), Buses = Named(Bus), Lines = Named(Line) };
        var isWhole = parts is { Agents: [], Buses: [], Lines: [] } && call.Get(Summary) != true;
        var plan = await call.Market.GetPlan(isWhole ? PlanQuery.Everything : parts)
            ?? throw new NotFoundException("The market has no plan yet. It makes one when it clears its first round.");
        return new Download(
            JsonAnswer.MediaType, fileName: null, (stream, cancellation) => PlanJson.WriteAsync(plan, stream, cancellation));
    }

    private static async Task<IResult> Tree(ApiCall call) => JsonAnswer.Of(await call.Market.GetTree(), ResultJson.WriteTree);

    private static async Task<IResult> Accounts(ApiCall call) =>
        JsonAnswer.Of((await RoundSpan.Settle(call)).Accounts, ResultJson.WriteAccounts);

    private static async Task<IResult> Totals(ApiCall call) => JsonAnswer.Of(await RoundSpan.Settle(call), ResultJson.WriteTotals);
}
