namespace Telemetry.Web.Access;

/// <summary>An admin has every role, and an operator is also a viewer.</summary>
internal enum Role { Ingest, Viewer, Operator, Admin }

/// <param name="Name">Null where the service has no sign-in.</param>
internal sealed record Caller(string? Name, IReadOnlyList<Role> Roles)
{
    public bool May(Role role) => Roles.Any(held => held == role || held == Role.Admin || (held, role) is (Role.Operator, Role.Viewer));
}

/// <param name="RolesClaim">The claim whose values give roles.</param>
/// <param name="Roles">Which value gives which role.</param>
internal sealed record OidcOptions(
    Uri Issuer, string ClientId, string ClientSecret, string RolesClaim, IReadOnlyList<(Role Role, string Value)> Roles,
    IReadOnlyList<string> Scopes);

/// <param name="PublicUrl">Where browsers reach the service, if that is through a proxy.</param>
/// <param name="Certificate">A PEM file, which holds the key too unless <paramref name="Key"/> names another.</param>
internal sealed record AccessOptions(string? TokensPath, OidcOptions? Oidc, Uri? PublicUrl, string? Certificate, string? Key)
{
    /// <summary>No one signs in, so only this machine may reach the service.</summary>
    public bool IsOpen => TokensPath is null && Oidc is null;
}
