using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Formats.Scenarios;
using static TransactiveOrleans.Web.Api.Routes.MarketRoutes;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>A market's agents and the links between them.</summary>
internal static class AgentRoutes
{
    private const string OneAgent = $"{Market}/agents/{{id}}";
    private const string OneLink = $"{Market}/links/{{a}}/{{b}}";
    private const int UsualAgents = 100;

    private static readonly QueryParameter<string?> Search = QueryParameter.Text("search", "Part of an id, in any letter case.");
    private static readonly QueryParameter<string?> Kind = QueryParameter.Choice(
        "kind", "Only agents of this kind.", [.. AgentKind.All.Select(kind => kind.Name)]);
    private static readonly QueryParameter<string?> Bus = QueryParameter.Text("bus", "Only agents at this bus.");
    private static readonly QueryParameter<AgentOrder?> Order = QueryParameter.Choice<AgentOrder>(
        "order", "What to sort by; the id by default. Size is power without its sign.");
    private static readonly QueryParameter<bool?> Descending = QueryParameter.Switch("descending", "Sort from the greatest down.");
    private static readonly QueryParameter<int?> Skip = QueryParameter.Whole("skip", "How many agents to pass over.");
    private static readonly QueryParameter<int?> Limit = QueryParameter.Whole(
        "limit", $"The most agents to give; {UsualAgents} by default.", 1, AgentQuery.MostTaken);

    public static IEnumerable<ApiRoute> All =>
    [
        new(HttpMethods.Get, $"{Market}/agents", "listAgents", "A page of the agents, with their last set points.", List)
        {
            Query = [Search, Kind, Bus, Order, Descending, Skip, Limit],
            Gives = Content.Json("AgentPage"),
        },
        new(HttpMethods.Get, OneAgent, "getAgent", "One agent with its links and last set point. It is a valid body for PUT.", Get)
        {
            Gives = Content.Json("LinkedAgent"),
        },
        new(HttpMethods.Put, OneAgent, "putAgent", "Adds an agent, or replaces the one with this id.", Put)
        {
            Takes = [Content.Json("LinkedAgent")],
            Gives = Content.Json("LinkedAgent"),
            Statuses = [StatusCodes.Status200OK, StatusCodes.Status201Created],
        },
        new(
            HttpMethods.Patch,
            OneAgent,
            "patchAgent",
            "Changes some fields of an agent, and leaves the others and its state as they are.",
            Patch)
        {
            Takes = [Content.Json("AgentFields")],
        },
        new(HttpMethods.Delete, OneAgent, "deleteAgent", "Removes an agent, and links its neighbours where its island would split.", call =>
            Done(call.Market.RemoveAgent(call.Segment("id")))),
        new(HttpMethods.Put, OneLink, "link", "Links two agents.", call =>
            Done(call.Market.Link(call.Segment("a"), call.Segment("b")))),
        new(HttpMethods.Delete, OneLink, "unlink", "Unlinks two agents, which may split their island.", call =>
            Done(call.Market.Unlink(call.Segment("a"), call.Segment("b")))),
    ];

    private static async Task<IResult> List(ApiCall call)
    {
        var query = new AgentQuery
        {
            Search = call.Get(Search),
            Kind = call.Get(Kind),
            Bus = call.Get(Bus),
            Order = call.Get(Order) ?? AgentOrder.Id,
            Descending = call.Get(Descending) ?? false,
            Skip = call.Get(Skip) ?? 0,
            Take = call.Get(Limit) ?? UsualAgents,
        };
        return JsonAnswer.Of(await call.Market.FindAgents(query), MarketJson.WriteAgents);
    }

    private static async Task<IResult> Get(ApiCall call) =>
        JsonAnswer.Of(await call.Market.GetAgent(call.Segment("id")), MarketJson.WriteAgent);

    private static async Task<IResult> Put(ApiCall call)
    {
        var id = call.Segment("id");
        var given = AgentJson.Read(await Uploads.ReadJson(call.Http), id, MarketJson.SetPointKey);
        var added = await call.Market.PutAgent(given.Agent, given.Links);
        var stored = await Stored(call, given);
        if (added)
        {
            call.Http.Response.Headers.Location = $"/api/markets/{call.Market.Name}/agents/{Uri.EscapeDataString(id)}";
        }

        return new JsonAnswer(
            json => MarketJson.WriteAgent(json, stored), added ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    private static async Task<IResult> Patch(ApiCall call)
    {
        var body = await Uploads.ReadJson(call.Http);
        var present = (await call.Market.GetAgent(call.Segment("id"))).Agent;
        return await Done(call.Market.UpdateAgent(present.Id, AgentPatch.Read(body, present)));
    }

    // The change is stored, so the answer must say so even if the agent can't be read back.
    private static async Task<AgentView> Stored(ApiCall call, LinkedAgent given)
    {
        try
        {
            return await call.Market.GetAgent(given.Agent.Id);
        }
        catch (Exception error) when (error is NotFoundException or MarketUnavailableException)
        {
            return new AgentView(given.Agent, given.Links ?? [], SetPoint: null);
        }
    }
}
