using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Testing;
using TransactiveOrleans.Web.Api;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Tests.Api;

/// <summary>No sound scenario makes a plan fail, so the API's own error handling stands before a market that always does.</summary>
public sealed class FaultTests
{
    private static readonly MarketFault Fault = new("PlanNotConverged", "shorten the horizon", 0);

    [Fact]
    public async Task A_failed_plan_is_a_named_error_that_nobody_retries()
    {
        var steps = 0;
        using var calls = new GrainCalls(TimeProvider.System);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var server = builder.Build();
        server.UseMiddleware<ErrorAnswers>();
        server.Run(context => context.Request.Path.Value.Split('/')[^1] switch
        {
            "step" => calls.Change(() => Task.FromException(Count(new MarketFaultException(Fault)))),
            "examples" => context.Response.WriteAsync("[]"),
            _ => context.Response.WriteAsync("""{"nextRound": 0, "firstFullRound": 0, "agentCount": 1}"""),
        });
        await server.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server.Urls.Single()) };

        var answer = await http.PostAsync("/api/markets/m/step", null).Json(Conflict);
        var run = await TransactiveProgram.Run("run", "smart-loads", "--server", server.Urls.Single());

        Assert.Equal("""{"name":"PlanNotConverged","message":"shorten the horizon","round":0}""", answer["fault"].ToJsonString());
        Assert.Equal((1, "", $"Error: {Fault}"), (run.ExitCode, run.Output, run.Error.TrimEnd()));
        Assert.Equal(2, steps);

        Exception Count(Exception error)
        {
            Interlocked.Increment(ref steps);
            return error;
        }
    }
}
