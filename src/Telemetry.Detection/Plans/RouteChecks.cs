using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Rules.FalseProceeds;
using Telemetry.Model.Regulation;

namespace Telemetry.Detection.Plans;

/// <summary>What a route's signal must be selected through (236.201, .202, .303, .311, .312, .402, .601).</summary>
internal static class RouteChecks
{
    public static IEnumerable<PlanWarning> Run(Plan plan)
    {
        var territory = plan.Territory;
        var runs = territory.Routes.Select(route => (List<Track>)[.. route.Signal.Approach.Reverse(), .. route.Tracks])
            .SelectMany(run => run, (run, track) => (run, track)).ToLookup(entry => entry.track, entry => entry.run);
        var switches = territory.Switches.ToLookup(points => points.Track);
        foreach (var route in territory.Routes.Where(route => Plan.CanBeFavorable(route.Signal)))
        {
            var (signal, name) = (route.Signal, $"Route {route.Id} of signal {route.Signal.Located()}");
            if (Skipped(route, runs) is [_, ..] hole)
            {
                yield return PlanCheck.RouteHole.Warn(HoleBasis(signal.Site), signal,
                    $"{name} leaves out {Phrases.List("track", hole, signal.Site)}, so a train there would not hold the signal at stop.");
            }

            // Beyond its next signal, a route's tracks are only an overlap.
            var block = route.Tracks.TakeWhile(track => route.Next?.Routes.Exists(onward => onward.Tracks[0] == track) != true);
            if (block.SelectMany(track => switches[track]).Where(points => !route.RunsOver(points)).ToList() is [_, ..] unlisted)
            {
                yield return PlanCheck.RouteSwitch.Warn(signal.Site.Kind == SiteKind.AutomaticBlock ? "236.202" : "0303-01", signal,
                    $"{name} does not check {Phrases.List("switch", unlisted, signal.Site)} in its track circuits.");
            }
        }

        foreach (var device in territory.Sites.SelectMany(site => site.Devices).Except(territory.Routes.SelectMany(route => route.Devices)))
        {
            yield return PlanCheck.UnprotectedDevice.Warn(device.Kind == DeviceKind.Bridge ? "0312-01" : "236.601", device,
                $"No route lists {device.Kind.Word()} {device.Located()}, so it holds no signal at stop.");
        }
    }

    private static string HoleBasis(Site site) => site.Kind == SiteKind.AutomaticBlock ? "236.201" : FalseProceedOccupied.Basis(site);

    /// <summary>The tracks that some other run of track has between two that follow each other here, or before the next signal.</summary>
    private static List<Track> Skipped(Route route, ILookup<Track, List<Track>> runs)
    {
        List<Track> own = [.. route.Signal.Approach.Take(1), .. route.Tracks];
        List<Track> skipped = [];
        if (route.Next?.Approach is [var last, ..] && !own.Contains(last))
        {
            own.Add(last);
            skipped.Add(last);
        }

        foreach (var (from, to) in own.Zip(own.Skip(1)))
        {
            var between = runs[from].Where(run => run.Contains(to))
                .Select(run => run[(Math.Min(run.IndexOf(from), run.IndexOf(to)) + 1)..Math.Max(run.IndexOf(from), run.IndexOf(to))]);
            skipped.AddRange(between.Where(tracks => tracks.Count > 0).MinBy(tracks => tracks.Count) ?? []);
        }

        return [.. skipped.Except(route.Tracks)];
    }
}
