using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>A market as a whole: its state, its clock, its scenario and its log.</summary>
internal static class MarketRoutes
{
    public const string Market = "/api/markets/{market}";

    private const int UsualLogEntries = 100;

    private static readonly QueryParameter<int?> Rounds = QueryParameter.Whole(
        "rounds", "How many rounds to clear; 1 by default.", 1, Limits.RoundsPerStep);

    private static readonly QueryParameter<int?> Until = QueryParameter.Whole(
        "until", "In place of rounds: clears rounds until this one is next, and none if it is past, so it is safe to send twice.");

    private static readonly QueryParameter<string?> ScenarioFrom = QueryParameter.Choice(
        "from", "With start, the market as it was created, with its changes as events. By default now.", ["start", "now"]);

    private static readonly QueryParameter<double?> Interval = QueryParameter.Number(
        "intervalMs",
        "From the start of one round to the start of the next; 0 is as fast as it goes. By default as last time.",
        0,
        TimeSpan.MillisecondsPerDay);

    private static readonly QueryParameter<bool?> AsFile = QueryParameter.Switch("download", "Have a browser save it as a file.");
    private static readonly QueryParameter<int?> Before = QueryParameter.Whole("before", "Only entries numbered below this.");
    private static readonly QueryParameter<int?> Limit = QueryParameter.Whole(
        "limit", $"The most entries to give; {UsualLogEntries} by default.", 1, 1_000);

    public static IEnumerable<ApiRoute> All =>
    [
        new(HttpMethods.Get, "/api/markets", "listMarkets", "Every market's state, by name.", List) { Gives = Content.Json("Markets") },
        new(HttpMethods.Get, Market, "getMarket", "The market's state.", call => State(call.Market.GetState()))
        {
            Gives = Content.Json("Market"),
        },
        new(
            HttpMethods.Delete,
            Market,
            "deleteMarket",
            "Deletes the market with its agents, history and accounts.",
            call => Done(call.Market.Delete())),
        new(HttpMethods.Post, $"{Market}/step", "step", "Clears rounds and returns the last, without its agents.", Step)
        {
            Query = [Rounds, Until],
            Statuses = [StatusCodes.Status200OK, StatusCodes.Status204NoContent],
            Gives = Content.Json("Round"),
        },
        new(HttpMethods.Post, $"{Market}/start", "start", "Runs the market on a clock, or changes its speed.", Start)
        {
            Query = [Interval],
            Gives = Content.Json("Market"),
        },
        new(HttpMethods.Post, $"{Market}/pause", "pause", "Stops the clock.", call => State(call.Market.Pause()))
        {
            Gives = Content.Json("Market"),
        },
        new(
            HttpMethods.Get,
            $"{Market}/scenario",
            "getScenario",
            "The market as a scenario that carries on from here, or repeats it.",
            Scenario)
        {
            Query = [ScenarioFrom, AsFile],
            Gives = Content.Json("Scenario"),
        },
        new(HttpMethods.Get, $"{Market}/log", "getLog", "What changed in the market and when, newest first.", Log)
        {
            Query = [Before, Limit],
            Gives = Content.Json("Log"),
        },
    ];

    /// <summary>Answers 204 once a change is stored.</summary>
    public static async Task<IResult> Done(Task change)
    {
        await change;
        return Results.NoContent();
    }

    private static async Task<IResult> State(Task<MarketState> state) =>
        JsonAnswer.Of(await state, (json, value) => MarketJson.WriteState(json, value));

    private static async Task<IResult> List(ApiCall call) =>
        JsonAnswer.Array(await call.Markets.List(), (json, state) => MarketJson.WriteState(json, state));

    private static async Task<IResult> Step(ApiCall call)
    {
        using var end = call.Http.UntilAbortedOrStopping();
        var last = call.Get(Until) is { } until
            ? await StepUntil(call, until, end.Token)
            : await call.Market.Step(call.Get(Rounds) ?? 1, end.Token);
        return last is null ? Results.NoContent() : JsonAnswer.Of(last, (json, round) => ResultJson.WriteRound(json, round));
    }

    private static async Task<RoundSummary?> StepUntil(ApiCall call, int until, CancellationToken cancellation)
    {
        var next = (await call.Market.GetState()).NextRound;
        var fault = call.Get(Rounds) is not null ? "give rounds or until, not both"
            : until - next > Limits.RoundsPerStep ? $"until is {until}; give a round at most {Limits.RoundsPerStep:N0} past the next, which is {next}"
            : null;
        return fault is null
            ? await call.Market.StepUntil(until, cancellation)
            : throw new InvalidInputException(new Problem("Step", fault, "until"));
    }

    private static Task<IResult> Start(ApiCall call) =>
        State(call.Market.Start(call.Get(Interval) is { } milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null));

    private static async Task<IResult> Scenario(ApiCall call)
    {
        var scenario = await (call.Get(ScenarioFrom) == "start" ? call.Market.GetReplay() : call.Market.GetScenario());
        var fileName = call.Get(AsFile) == true ? $"{call.Market.Name}.json" : null;
        return new Download(JsonAnswer.MediaType, fileName, (stream, cancellation) =>
            ScenarioWriter.WriteAsync(scenario, stream, cancellation));
    }

    private static async Task<IResult> Log(ApiCall call) =>
        JsonAnswer.Array(await call.Market.GetLog(call.Get(Before), call.Get(Limit) ?? UsualLogEntries), MarketJson.WriteLogEntry);
}
