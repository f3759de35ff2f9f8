using System.Text.Json.Serialization;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

internal sealed record Health(
    string Status, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Warning = null);

internal sealed record SiteInfo(string Id, string? Name, SiteKind Kind, double? Milepost);

internal sealed record TerritoryInfo(string Name, string? Railroad, string Zone, List<SiteInfo> Sites);

internal sealed record RuleInfo(string Name, Severity Severity, bool Reportable, string Meaning);

/// <summary>The service's health, and what it is set up to watch.</summary>
internal sealed class ServiceApi(Backing backing, RequestDelegate metrics)
{
    public IEnumerable<Operation> Operations =>
    [
        Operation.Get("/healthz", null, "Answers while the process runs.", _ => new Health("alive")),
        Operation.Get("/readyz", null, "503 while territories are loading, or the store or broker is failing.", Ready),
        new(HttpMethods.Get, "/metrics", Role.Viewer, "Metrics for Prometheus.", call => metrics(call.Http)) { Gives = ["text/plain"] },
        Operation.Get("/api/v1/territories", Role.Viewer, "The territories in force, and their sites.", _ => new Listing<TerritoryInfo>(
        [
            .. backing.Railroad.Territories.Select(territory => new TerritoryInfo(
                territory.Name, territory.Railroad, territory.TimeZone ?? "UTC",
                [.. territory.Sites.Select(site => new SiteInfo(site.Id, site.Name, site.Kind, site.Milepost))])),
        ])),
        Operation.Get("/api/v1/rules", Role.Viewer, "The rules, and what each means.", _ =>
            new Listing<RuleInfo>([.. Rule.All.Select(rule => new RuleInfo(rule.Name, rule.Severity, rule.Reportable, rule.Meaning))])),
    ];

    /// <summary>A probe needs no token, but only a viewer is told the reasons, which name hosts and files.</summary>
    private Health Ready(Call call)
    {
        var (troubles, trusted) = (string.Join(' ', backing.Service.Troubles), call.Caller?.May(Role.Viewer) == true);
        if (troubles != "") throw new Problem(StatusCodes.Status503ServiceUnavailable, trusted ? troubles : "The service is not ready.");
        var service = backing.Service;
        var fault = service.TerritoryFault is { } why ? $"The old territories are still in force. {why}" : null;
        var warnings = trusted ? string.Join(' ', new[] { service.StoreDamage, fault }.OfType<string>()) : "";
        return new Health("ready", warnings == "" ? null : warnings);
    }
}
