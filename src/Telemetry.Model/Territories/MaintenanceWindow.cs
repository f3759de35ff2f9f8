namespace Telemetry.Model.Territories;

/// <summary>Planned work, from its start up to but not including its end. What it covers counts as blocked.</summary>
/// <param name="Site">Empty for the whole territory.</param>
/// <param name="Subject">The id of a track, switch or signal; empty for the whole site.</param>
internal sealed record MaintenanceWindow(string Territory, string Site, string Subject, long Start, long End)
{
    public bool Covers(Element element, long time) => Start <= time && time < End
        && (Site.Length == 0 || Site == element.Site.Id) && (Subject.Length == 0 || Subject == element.Id);
}
