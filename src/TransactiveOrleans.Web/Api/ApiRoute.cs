using Microsoft.AspNetCore.Http;

namespace TransactiveOrleans.Web.Api;

/// <summary>One route of the API. The server and its OpenAPI document are both made from these.</summary>
/// <param name="Id">The OpenAPI operation id, which generated clients take for a method's name.</param>
internal sealed record ApiRoute(string Method, string Path, string Id, string Summary, Func<ApiCall, Task<IResult>> Handle)
{
    public QueryParameter[] Query { get; init; } = [];

    /// <summary>The bodies that it takes.</summary>
    public Content[] Takes { get; init; } = [];

    public bool BodyIsOptional { get; init; }

    /// <summary>Its answer; null for none.</summary>
    public Content? Gives { get; init; }

    /// <summary>The statuses that it can answer with, where those are not the usual 200, or 204 with no answer.</summary>
    public int[] Statuses { get; init; } = [];
}

/// <param name="Schema">The name of one of the OpenAPI document's schemas; null for a file.</param>
internal sealed record Content(string MediaType, string? Schema = null)
{
    public static Content Csv { get; } = new("text/csv");

    public static Content Json(string schema) => new(JsonAnswer.MediaType, schema);
}
