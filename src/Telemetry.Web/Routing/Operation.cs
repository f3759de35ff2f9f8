using Telemetry.Web.Access;
using Telemetry.Web.Http;

namespace Telemetry.Web.Routing;

/// <summary>One route. Routing, the check of its role and the OpenAPI description all come from this, so they cannot disagree.</summary>
/// <param name="Role">Null for a public route.</param>
internal sealed record Operation(string Method, string Path, Role? Role, string Summary, Func<Call, Task> Handle)
{
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>The JSON that it takes.</summary>
    public Type? Body { get; init; }

    /// <summary>The JSON that it gives.</summary>
    public Type? Answer { get; init; }

    /// <summary>Media types, where it takes something other than JSON.</summary>
    public IReadOnlyList<string> Takes { get; init; } = [];

    public IReadOnlyList<string> Gives { get; init; } = [];

    public int Status { get; init; } = StatusCodes.Status200OK;

    public static Operation Get<T>(string path, Role? role, string summary, Parameter[] parameters, Func<Call, Task<T>> answer) =>
        Answering(HttpMethods.Get, path, role, summary, parameters, answer);

    public static Operation Get<T>(string path, Role? role, string summary, Func<Call, T> answer) =>
        Get(path, role, summary, [], call => Task.FromResult(answer(call)));

    /// <summary>Something that a person does, and that is stored with their name.</summary>
    public static Operation Act<TBody, T>(
        string path, Role role, string summary, Parameter[] parameters, Func<Call, TBody, Task<T>> act) =>
        Answering(
            HttpMethods.Post, path, role, summary, [.. parameters, Call.By], async call => await act(call, await call.BodyAsync<TBody>()))
            with
        { Body = typeof(TBody) };

    public static Operation Answering<T>(
        string method, string path, Role? role, string summary, Parameter[] parameters, Func<Call, Task<T>> answer) =>
        new(method, path, role, summary, async call => await Reply.JsonAsync(call.Http, await answer(call)))
        {
            Parameters = parameters,
            Answer = typeof(T),
        };

    public void Map(WebApplication app, Gate gate) => app.MapMethods(Path, [Method], (RequestDelegate)(async http =>
    {
        var call = new Call(http, await gate.AdmitAsync(http, Role));
        if (Parameters.Count > 0) call.RefuseOthers(Parameters);
        http.Response.StatusCode = Status;
        await Handle(call);
    }));
}

/// <param name="Items">In the order that the route describes.</param>
internal sealed record Listing<T>(IReadOnlyList<T> Items);
