using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Web.Access;

namespace Telemetry.Cli.Commands;

/// <summary>The options that say who may use the service.</summary>
internal static class AccessSettings
{
    private const int ShortestSecret = 16;

    private static readonly Option<string> Issuer =
        Settings.Option("--oidc-issuer", "URL", "Sign people in with this OpenID Connect provider.");
    private static readonly Option<string> ClientId =
        Settings.Option("--oidc-client-id", "ID", "The service's id there. Its secret is SIGTEL_OIDC_CLIENT_SECRET.");
    private static readonly Option<string> RolesClaim = Settings.Option("--oidc-roles-claim", "CLAIM", "The default is roles.");
    private static readonly Option<string[]> Roles =
        new("--oidc-role")
        {
            HelpName = "ROLE=VALUE",
            Description = "A value of that claim that gives a role. The defaults are like sigtel-viewer."
        };
    private static readonly Option<string[]> Scopes =
        new("--oidc-scope") { HelpName = "SCOPE", Description = "A scope to ask for besides openid and profile." };
    private static readonly Option<string> PublicUrl =
        Settings.Option("--public-url", "URL", "Where browsers reach the service, if through a proxy.");
    private static readonly Option<string> Certificate =
        Settings.Option("--tls-certificate", "FILE", "A PEM certificate, for an https:// address.");
    private static readonly Option<string> Key = Settings.Option("--tls-key", "FILE", "Its key, if that is in another file.");

    public static Option<string> Tokens { get; } =
        Settings.Option("--tokens", "FILE", "The hashes of API tokens, as 'sigtel token' writes them.");

    public static IEnumerable<Option> All => [Tokens, Issuer, ClientId, RolesClaim, Roles, Scopes, PublicUrl, Certificate, Key];

    public static AccessOptions Read(Settings settings)
    {
        var access = new AccessOptions(
            settings.Text(Tokens),
            settings.Text(Issuer) is { } issuer ? ReadOidc(settings, Settings.WebAddress(Issuer, issuer)) : null,
            settings.Text(PublicUrl) is { } url ? Settings.WebAddress(PublicUrl, url) : null,
            settings.Text(Certificate),
            settings.Text(Key));
        return access switch
        {
            { Oidc: null } when settings.Text(ClientId) is not null => throw new SigtelException("--oidc-client-id needs --oidc-issuer."),
            { PublicUrl.PathAndQuery: not "/" } =>
                throw new SigtelException("--public-url takes no path: the service needs a host name of its own."),
            { IsOpen: true, PublicUrl: not null } =>
                throw new SigtelException(
                    "--public-url needs --tokens or --oidc-issuer, or anyone who reached the proxy could do anything."),
            _ => access,
        };
    }

    private static OidcOptions ReadOidc(Settings settings, Uri issuer)
    {
        if (issuer is { Scheme: "http", IsLoopback: false }) throw new SigtelException("--oidc-issuer must be an https:// address.");
        if (settings.Lookup(Settings.OidcClientSecret) is not { Length: >= ShortestSecret } secret)
        {
            throw new SigtelException(
                $"Set SIGTEL_OIDC_CLIENT_SECRET. It also seals sign-in cookies, so it needs {ShortestSecret} characters or more.");
        }

        var roles = settings.All(Roles) is [_, ..] given
            ? given.Select(ReadRole)
            : Enum.GetValues<Role>().Select(role => (role, $"sigtel-{role.Word()}"));
        return new OidcOptions(
            issuer, settings.Required(ClientId), secret, settings.Text(RolesClaim) ?? "roles", [.. roles], settings.All(Scopes));
    }

    private static (Role, string) ReadRole(string text) =>
        text.Split('=', 2) is [var name, { Length: > 0 } value] && Words.Parse<Role>(name) is { } role
        ? (role, value)
        : throw new SigtelException(
            $"--oidc-role must be like operator=dispatchers. The roles are {string.Join(", ", Words.All<Role>())}.");
}
