using Telemetry.Detection.Plants;

namespace Telemetry.Drafting;

/// <summary>Finds the sections: runs of several blocks between two controlled points, which trains enter from both ends by turns.</summary>
internal static class Sectioning
{
    public static void Learn(Draft draft)
    {
        var entrances = draft.Routes.Where(route => route.Signal.Site.Kind == SiteKind.ControlledPoint && route.Next is not null)
            .Select(route => (Route: route, Run: RunBeyond(route))).Where(entrance => entrance.Run is { Tracks.Count: > 1 })
            .Select(entrance => (entrance.Route, entrance.Run!.Value.Tracks, entrance.Run.Value.Toward));
        foreach (var same in entrances.GroupBy(entrance => entrance.Tracks.ToHashSet(), HashSet<DraftTrack>.CreateSetComparer()))
        {
            var ends = same.GroupBy(entrance => entrance.Toward, entrance => entrance.Route).ToList();
            if (ends.Count != 2) continue;
            var tracks = same.First().Tracks;
            var entered = ends.ConvertAll(end => end.SelectMany(route => route.Trains).Select(train => train.Entry.From).ToList());
            var occupied = draft.Seen.When(new Condition.Any(tracks.ConvertAll(track => track.Occupied))).Bridging(Plant.LossOfShuntTime);

            // Where trains do enter against one another, there is a place to meet that the logs do not show.
            var opposed = entered[0].SelectMany(time => occupied.Touching(time, time))
                .Intersect(entered[1].SelectMany(time => occupied.Touching(time, time)));
            if (opposed.Count() > entered.Sum(times => times.Count) / 20) continue;

            var section =
                new DraftSection { Id = Inventory.Unique($"{ends[1].Key.Id}-{ends[0].Key.Id}", "S", draft.Sections), Tracks = tracks };
            section.Note("id", $"Entered {Draft.Often(entered[0].Count)} from one end "
                + $"and {Draft.Often(entered[1].Count)} from the other, by turns.",
                doubtful: entered.Min(times => times.Count) < Draft.Enough);
            draft.Sections.Add(section);
            foreach (var (index, end) in ends.Index())
            {
                foreach (var route in end) route.Enters = (section, index == 0 ? "forward" : "back");
            }
        }
    }

    /// <summary>The tracks from a route's last to the next controlled point, if there is only one way there.</summary>
    private static (List<DraftTrack> Tracks, DraftSite Toward)? RunBeyond(DraftRoute route)
    {
        List<DraftTrack> tracks = [route.Tracks[^1]];
        for (var signal = route.Next; signal is not null; signal = signal.Routes[0].Next)
        {
            if (signal.Site.Kind == SiteKind.ControlledPoint) return (tracks, signal.Site);
            if (signal.Routes is not [var only] || only.Tracks.Exists(tracks.Contains)) return null;
            tracks.AddRange(only.Tracks);
        }

        return null;
    }
}
