namespace Telemetry.Detection.History;

/// <summary>Ends the open findings that no rule is following any more. Nothing speaks against them, so they are not withdrawn.</summary>
internal static class Orphans
{
    /// <param name="territory">As it now is; null if it has been removed.</param>
    public static Finding End(Finding open, Territory? territory, long at) => open with
    {
        End = Math.Max(at, open.Start),
        Summary = $"{open.Summary} It ends here because {Reason(open, territory)}, which does not show that the fault is mended.",
    };

    private static string Reason(Finding open, Territory? territory)
    {
        if (territory is null) return $"territory {open.Territory} was removed";
        if (territory.Disabled.Contains(open.Rule.Name)) return "its rule was disabled";
        if (open.Rule.IsOnboard || Lists(territory, open)) return "the territory file, the release or the stored events have changed";
        return $"{open.Rule.Subject} {open.Subject} was removed from the territory";
    }

    private static bool Lists(Territory territory, Finding open) => territory.Sites.Exists(site => site.Id == open.Site
        && (site.Id == open.Subject || site.Unit == open.Subject || open.Rule.SubjectsAt(site).Any(element => element.Id == open.Subject)));
}
