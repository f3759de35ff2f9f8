using Microsoft.AspNetCore.Authentication;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

internal enum SignInMethod { Provider, Token }

/// <param name="Roles">All that the caller may act as.</param>
/// <param name="Methods">Empty where the service has no sign-in.</param>
internal sealed record Session(string? Name, List<Role> Roles, List<SignInMethod> Methods);

internal sealed record TokenSignIn(string Token);

internal sealed class SessionApi(Gate gate)
{
    private static readonly Parameter<string> ReturnTo = new(
        "return", "The console's page to come back to.", "string",
        text => text is ['/'] or ['/', not ('/' or '\\'), ..] && text.All(letter => letter is > ' ' and <= '~')
            ? text
            : throw Problem.In("return", "a path on this service"),
        Usual: "/");

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get("/api/v1/session", null, "Who the caller is, and how to sign in.", call => Describe(call.Caller)),
        new(HttpMethods.Get, "/auth/sign-in", null, "Sends a browser to the OpenID Connect provider.", BeginAsync)
        {
            Parameters = [ReturnTo],
            Status = StatusCodes.Status302Found,
        },

        // Where there is a provider, its handler answers first.
        new(HttpMethods.Get, SignIn.Callback, null, "Where the provider sends the browser back.", _ => throw NoProvider())
        {
            Status = StatusCodes.Status302Found,
        },
        Operation.Answering(
            HttpMethods.Post, "/auth/token", null, "Signs a browser in with a token, as for a wall screen.", [], UseTokenAsync)
            with { Body = typeof(TokenSignIn) },
        Operation.Answering(HttpMethods.Post, "/auth/sign-out", null, "Signs a browser out.", [], EndAsync),
    ];

    private static Problem NoProvider() => new(StatusCodes.Status404NotFound, "The service has no OpenID Connect provider.");

    private Task BeginAsync(Call call) => gate.Options.Oidc is null ? throw NoProvider() : SignIn.BeginAsync(call.Http, call.Get(ReturnTo));

    private async Task<Session> UseTokenAsync(Call call)
    {
        var token = (await call.BodyAsync<TokenSignIn>()).Token.Trim();
        var holder = gate.Holder(token) ?? throw new Problem(StatusCodes.Status401Unauthorized, "That token is not known.", "token");
        await EndAsync(call);
        call.Http.Response.Cookies.Append(Gate.TokenCookie, token, new CookieOptions
        {
            HttpOnly = true,
            Secure = call.Http.Request.IsHttps,
            SameSite = SameSiteMode.Strict,
            MaxAge = TimeSpan.FromDays(400),
        });
        return Describe(holder);
    }

    private async Task<Session> EndAsync(Call call)
    {
        call.Http.Response.Cookies.Delete(Gate.TokenCookie);
        if (gate.Options.Oidc is not null) await call.Http.SignOutAsync(SignIn.Cookie);
        return Describe(gate.Options.IsOpen ? call.Caller : null);
    }

    private Session Describe(Caller? caller)
    {
        List<SignInMethod> methods = [];
        if (gate.Options.Oidc is not null) methods.Add(SignInMethod.Provider);
        if (gate.Options.TokensPath is not null) methods.Add(SignInMethod.Token);
        return new Session(caller?.Name, [.. Enum.GetValues<Role>().Where(role => caller?.May(role) == true)], methods);
    }
}
