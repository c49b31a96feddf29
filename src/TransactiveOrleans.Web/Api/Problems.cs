using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Api;

/// <summary>Writes errors as RFC 9457 problem details, whatever the request says that it accepts.</summary>
internal static class Problems
{
    public const string MediaType = "application/problem+json";

    /// <summary>The most entries under "problems"; "problemCount" has the full number.</summary>
    public const int MostListed = 10_000;

    public static Task Write(HttpContext context, int status, string detail, Problem[]? problems = null, MarketFault? fault = null)
    {
        context.Response.StatusCode = status;
        return JsonAnswer.Write(context.Response, MediaType, json =>
        {
            json.WriteStartObject();
            json.WriteString("type", "about:blank");
            json.WriteString("title", ReasonPhrases.GetReasonPhrase(status));
            json.WriteNumber("status", status);
            json.WriteString("detail", detail);
            if (problems is not null)
            {
                WriteList(json, problems);
            }

            if (fault is not null)
            {
                json.WritePropertyName("fault");
                MarketJson.WriteFault(json, fault);
            }

            json.WriteEndObject();
        });
    }

    private static void WriteList(Utf8JsonWriter json, Problem[] problems)
    {
        json.WriteNumber("problemCount", problems.Length);
        json.WriteStartArray("problems");
        foreach (var problem in problems.Take(MostListed))
        {
            json.WriteStartObject();
            json.WriteString("place", problem.Place);
            json.WriteString("message", problem.Message);
            if (problem.Field is not null)
            {
                json.WriteString("field", problem.Field);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
