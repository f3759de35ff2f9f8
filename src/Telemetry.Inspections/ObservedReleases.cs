using Telemetry.Model.Regulation;
using Telemetry.Storage;

namespace Telemetry.Inspections;

/// <summary>Which stored releases bear on which timer or lock.</summary>
internal sealed class ObservedReleases
{
    private readonly ILookup<(Element Element, RequiredTest Test), LastRelease> _releases;

    public ObservedReleases(Railroad railroad, IEnumerable<LastRelease> releases) => _releases = releases
        .SelectMany(release => Subjects(railroad.Named(release.Territory), release), (release, subject) => (release, subject))
        .ToLookup(entry => entry.subject, entry => entry.release);

    public Sighting? Last(Inventory.Item item, bool held) => item.Element is { } element
        && _releases[(element, item.Test)].Where(release => release.Held == held).MaxBy(release => release.Time) is { } last
        ? new Sighting(last.Time, last.Measured, last.Required)
        : null;

    private static IEnumerable<(Element, RequiredTest)> Subjects(Territory? territory, LastRelease release)
    {
        T? Find<T>(string reference, Func<Site, List<T>> elements) where T : Element
        {
            var (site, id) = reference.Split('/') is [var other, var own] ? (other, own) : (release.Site, reference);
            return territory?.Sites.Find(at => at.Id == site) is { } found ? elements(found).Find(element => element.Id == id) : null;
        }

        var points = Find(release.Switch, site => site.Switches);
        if (release.Kind is MeasurementKind.RouteLocking or MeasurementKind.IndicationLocking)
        {
            var test = release.Kind == MeasurementKind.RouteLocking ? RequiredTest.RouteLocking : RequiredTest.IndicationLocking;
            return points is null ? [] : [(points, test)];
        }

        // A switch's own time replaces the signal's.
        var locking = release.Kind == MeasurementKind.ApproachLocking ? RequiredTest.ApproachLocking : RequiredTest.TimeLocking;
        Element? timed = points?.Locking is null ? Find(release.Signal, site => site.Signals) : points;
        return timed is null ? [] : [(timed, locking), (timed, RequiredTest.Timer)];
    }
}
