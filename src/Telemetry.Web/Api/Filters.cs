using Telemetry.Storage.Queries;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <summary>The parameters that several routes share.</summary>
internal static class Filters
{
    public static Parameter<string?> Id { get; } = Parameter.Text("id", "Its id.");

    public static Parameter<string?> Territory { get; } = Parameter.Text("territory", "A territory's name.");

    public static Parameter<string?> Site { get; } = Parameter.Text("site", "A site's id.");

    public static Parameter<string?> Subject { get; } = Parameter.Text("subject", "A track, switch, signal or unit.");

    public static Parameter<long?> From { get; } = Parameter.Time("from", "From this time on.");

    public static Parameter<long?> To { get; } = Parameter.Time("to", "Before this time.");

    public static Parameter<string?> RuleName { get; } = new(
        "rule", "A rule's name.", "string",
        name => Rule.Named(name) is not null ? name : throw Problem.In("rule", "the name of a rule"));

    private static Parameter<Severity?> Severity { get; } = Parameter.Choice<Severity>("severity", "Only this severity.");

    private static Parameter<string?> Text { get; } =
        Parameter.Text("q", "Words that must all be in the summary, rule, place or defect code.");

    public static Parameter[] OfScope { get; } = [Territory, Site, From, To];

    public static Parameter[] OfFindings { get; } = [.. OfScope, Subject, RuleName, Severity, Text];

    public static Scope Scope(this Call call) => new(call.Get(Territory), call.Get(Site), call.Get(From), call.Get(To));

    public static FindingFilter Findings(this Call call) =>
        new(call.Scope(), call.Get(Subject), call.Get(RuleName), call.Get(Severity), call.Get(Text));

    public static Territory Required(this Railroad railroad, string? territory) =>
        railroad.Named(Call.Required(territory, "territory"))
            ?? throw Problem.Missing("territory", $"There is no territory '{territory}'.");

    public static Site Required(this Territory territory, string? site) =>
        territory.Sites.Find(candidate => candidate.Id == Call.Required(site, "site"))
            ?? throw Problem.Missing("site", $"{territory.Name} has no site '{site}'.");
}
