using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Telemetry.Web.Http;

namespace Telemetry.Web.Access;

/// <summary>Signs people in by OpenID Connect's code flow, and remembers them in a cookie.</summary>
internal static class SignIn
{
    public const string Cookie = "sigtel-session";
    public const string Callback = "/auth/callback";

    private const string Provider = "provider";

    /// <summary>A shift. It is not extended by use, so a role that is taken away is gone by the next.</summary>
    private static readonly TimeSpan Session = TimeSpan.FromHours(12);

    public static void Add(IServiceCollection services, OidcOptions options, TimeProvider clock)
    {
        // AddAuthentication would also bring in a key ring, in the home folder.
        services.AddAuthenticationCore().AddWebEncoders().AddSingleton(clock)
            .AddSingleton<IDataProtectionProvider>(CookieSeal.From(options.ClientSecret))
            .AddSingleton<IAuthenticationConfigurationProvider, NoConfiguration>();
        new AuthenticationBuilder(services)
            .AddCookie(Cookie, cookie => (cookie.Cookie.Name, cookie.ExpireTimeSpan, cookie.SlidingExpiration) = (Cookie, Session, false))
            .AddOpenIdConnect(Provider, provider => Configure(provider, options));
    }

    public static async Task<Caller?> CallerAsync(HttpContext http) => (await http.AuthenticateAsync(Cookie)).Principal is { } person
        ? new Caller(person.Identity!.Name, [.. person.FindAll(ClaimTypes.Role).Select(claim => Words.Parse<Role>(claim.Value)!.Value)])
        : null;

    public static async Task BeginAsync(HttpContext http, string returnTo)
    {
        try
        {
            await http.ChallengeAsync(Provider, new AuthenticationProperties { RedirectUri = returnTo });
        }
        catch (Exception e) when (e is InvalidOperationException or HttpRequestException)
        {
            throw new SigtelException($"The sign-in provider does not answer as one: {e.GetBaseException().Message}", e);
        }
    }

    private static void Configure(OpenIdConnectOptions provider, OidcOptions options)
    {
        (provider.Authority, provider.ClientId, provider.ClientSecret) =
            (options.Issuer.OriginalString, options.ClientId, options.ClientSecret);
        (provider.SignInScheme, provider.CallbackPath, provider.RemoteSignOutPath, provider.SignedOutCallbackPath) =
            (Cookie, Callback, null, null);
        (provider.RequireHttpsMetadata, provider.MapInboundClaims, provider.GetClaimsFromUserInfoEndpoint) =
            (!options.Issuer.IsLoopback, false, true);
        provider.PushedAuthorizationBehavior = PushedAuthorizationBehavior.Disable;
        provider.ClaimActions.MapJsonKey(options.RolesClaim, options.RolesClaim);
        provider.ClaimActions.MapUniqueJsonKey("preferred_username", "preferred_username");
        foreach (var scope in options.Scopes) provider.Scope.Add(scope);

        // The answer comes back as a link is followed, so no cookie has to be open to other sites.
        (provider.ResponseType, provider.ResponseMode) = ("code", "query");
        foreach (var cookie in new[] { provider.NonceCookie, provider.CorrelationCookie })
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);

        provider.Events.OnTicketReceived = ticket =>
        {
            ticket.Principal = Person(ticket.Principal!, options);
            return Task.CompletedTask;
        };
        provider.Events.OnRemoteFailure = failure => throw new Problem(
            StatusCodes.Status401Unauthorized, $"Signing in failed: {failure.Failure?.GetBaseException().Message}");
    }

    /// <summary>Only a name and roles are kept, as someone's groups can overflow a cookie.</summary>
    private static ClaimsPrincipal Person(ClaimsPrincipal told, OidcOptions options)
    {
        var name = told.FindFirstValue("preferred_username") ?? told.FindFirstValue("email") ?? told.FindFirstValue("sub")!;
        var roles = options.Roles.Where(entry => told.HasClaim(options.RolesClaim, entry.Value)).Select(entry => entry.Role).Distinct();
        return new ClaimsPrincipal(
            new ClaimsIdentity(
                [new Claim(ClaimTypes.Name, name), .. roles.Select(role => new Claim(ClaimTypes.Role, role.Word()))], Provider));
    }

    private sealed class NoConfiguration : IAuthenticationConfigurationProvider
    {
        public IConfiguration AuthenticationConfiguration { get; } = new ConfigurationBuilder().Build();
    }
}
