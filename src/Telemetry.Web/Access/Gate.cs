using Microsoft.Extensions.Primitives;
using Telemetry.Web.Http;

namespace Telemetry.Web.Access;

/// <summary>Decides who a request is from, and whether they may do what it asks.</summary>
internal sealed class Gate(AccessOptions options, TokenWatcher? tokens)
{
    /// <summary>A browser that signed in with a token sends it here, so that taking it out of the file signs the browser out.</summary>
    public const string TokenCookie = "sigtel-token";

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private static readonly Caller Anyone = new(null, [Role.Admin]);

    public AccessOptions Options { get; } = options;

    /// <summary>Keeps other sites' pages from using a browser that can reach the service, or that has signed in to it.</summary>
    public Task GuardAsync(HttpContext http, RequestDelegate next)
    {
        var (request, headers) = (http.Request, http.Response.Headers);
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        headers["Referrer-Policy"] = "same-origin";

        // A web page can point its own host name at 127.0.0.1. That gains it nothing where a cookie or token is needed.
        if (Options.IsOpen && !Listening.IsLoopback(request.Host.Host))
            throw new Problem(StatusCodes.Status400BadRequest, "The Host header must name this machine's loopback address.");
        if (Options.PublicUrl is { } url) (request.Scheme, request.Host) = (url.Scheme, new HostString(url.Authority));

        var followsLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        var isForeign = request.Headers["Sec-Fetch-Site"] is [{ } site]
            ? site is not ("same-origin" or "none")
            : request.Headers.Origin is [{ } origin] && !origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase);
        return isForeign && !followsLink
            ? throw new Problem(StatusCodes.Status403Forbidden, "The request came from another site's page.")
            : next(http);
    }

    /// <param name="role">Null lets anyone in.</param>
    public async Task<Caller?> AdmitAsync(HttpContext http, Role? role)
    {
        var caller = await IdentifyAsync(http);
        if (role is not { } needed || caller?.May(needed) == true) return caller;
        throw caller is null
            ? new Problem(StatusCodes.Status401Unauthorized, "Sign in, or send a valid token as 'Authorization: Bearer TOKEN'.")
            : new Problem(StatusCodes.Status403Forbidden, $"This needs the {needed.Word()} role, which {caller.Name} does not have.");
    }

    public Caller? Holder(string? token) => token is null ? null : tokens?.Find(token);

    private async Task<Caller?> IdentifyAsync(HttpContext http)
    {
        if (Options.IsOpen) return Anyone;
        if (http.Request.Headers.Authorization is var header && header != StringValues.Empty)
        {
            return $"{header}".Split(' ', 2) is [var scheme, var token] && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
                ? Holder(token.Trim())
                : null;
        }

        return (Options.Oidc is null ? null : await SignIn.CallerAsync(http)) ?? Holder(http.Request.Cookies[TokenCookie]);
    }
}
