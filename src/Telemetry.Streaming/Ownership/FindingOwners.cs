namespace Telemetry.Streaming.Ownership;

internal static class FindingOwners
{
    /// <summary>The territory that now has a finding's site, on the same recorder. Null for a locomotive's, or if none has.</summary>
    public static Territory? OwnerOf(this Railroad railroad, Finding finding)
    {
        foreach (var unit in finding.Evidence.Select(item => item.Unit).Prepend(finding.Subject))
        {
            var owner = railroad.OfRecorder(unit);
            if (owner?.Sites.Exists(site => site.Id == finding.Site && site.Unit == unit) == true) return owner;
        }

        return null;
    }
}
