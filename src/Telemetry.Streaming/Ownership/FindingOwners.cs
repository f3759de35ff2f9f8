namespace Telemetry.Streaming.Ownership;

/// <summary>A finding goes with its site, which is known by its id and its recorder, whatever the territory is called.</summary>
internal static class FindingOwners
{
    /// <summary>Null for a locomotive's finding, or if no territory has the site.</summary>
    public static Territory? OwnerOf(this Railroad railroad, Finding finding) =>
        UnitsOf(finding).Select(railroad.OfRecorder).FirstOrDefault(territory => territory?.HasSiteOf(finding) == true);

    public static bool HasSiteOf(this Territory territory, Finding finding) =>
        territory.Sites.Exists(site => site.Id == finding.Site && UnitsOf(finding).Contains(site.Unit));

    private static IEnumerable<string> UnitsOf(Finding finding) => finding.Evidence.Select(item => item.Unit).Prepend(finding.Subject);
}
