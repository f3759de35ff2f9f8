namespace Telemetry.Drafting;

/// <summary>
/// Finds the ways off circuit: a track on which trains appear and vanish only while switches lie one way, and which no train runs through
/// while they do. Such a track need not be an entry, which would excuse any train that is lost there.
/// </summary>
internal static class Exits
{
    public static void LearnSwitches(Draft draft)
    {
        foreach (var points in draft.Switches)
        {
            // A switch that is thrown by hand is thrown with the train at it, so its track was a guess, or was not found.
            var tracks = points is { Kind: SwitchKind.Power, Unlocked: not null, Track: not null } ? [] : points.Site.Tracks;
            foreach (var track in tracks.Prepend(points.Track).OfType<DraftTrack>().Where(track => track.Neighbors.Count > 0))
            {
                if (ExitOf(points, track) is not { } position) continue;
                if (track != points.Track) Move(points, track);
                points.Exit = position;
                break;
            }
        }
    }

    public static void LearnRoutes(Draft draft)
    {
        foreach (var points in draft.Switches.Where(points => points.Exit is not null)) Confirm(draft, points);
        foreach (var route in draft.Routes.Where(route => EndsOffCircuit(draft, route)))
        {
            route.Exit = true;
            route.Note("exit", $"{Words.Counted(route.Trains.Count, "train")} took it, and none was seen beyond "
                + $"{route.Tracks[^1].NameFrom(route.Signal.Site)}.", route.Trains.Count < Draft.Enough);
        }

        foreach (var track in draft.Tracks.Where(track => track.Entry)) CloseIfExplained(draft, track);
    }

    private static List<long> Appearances(DraftTrack track) => [.. track.Changes.Where(track.IsAlone)];

    private static bool IsLined(DraftRoute route, long time) => route.Switches.All(entry => entry.Key.At(time) == entry.Value);

    /// <summary>The trains that came from one neighbor and went to another.</summary>
    private static IEnumerable<Spell> RunningThrough(DraftTrack track) =>
        track.Trains.All.Where(train => train is { Began: true, Ended: true } && track.Neighbors.Keys.Any(from =>
            Joints.Before(from.Trains, train) is not null
            && track.Neighbors.Keys.Any(to => to != from && Joints.After(to.Trains, train) is not null)));

    private static Position? ExitOf(DraftSwitch points, DraftTrack track)
    {
        if (Appearances(track).Select(points.At).Distinct().ToList() is not [{ } position]) return null;
        var through = RunningThrough(track).Select(train => points.At(train.From)).ToList();
        if (through.Contains(position)) return null;

        // With no train through it the other way, a switch that lay normal may have had nothing to do with it.
        return through.Count > 0 || (position == Position.Reverse && track == points.Track) ? position : null;
    }

    private static void Move(DraftSwitch points, DraftTrack track)
    {
        points.Track = track;
        points.Remarks.RemoveAll(remark => remark.Key == "track");
        points.Doubt("track", "It is where trains appeared and vanished with this switch thrown.");
        if (points.Kind != SwitchKind.Power || !points.Releases.Any(track.Trains.Surrounds)) return;
        points.Kind = points.Unlocked is null ? SwitchKind.Hand : SwitchKind.ElectricLock;
        points.Doubt("kind", "It was released with a train on its track, as no power switch should be.");
    }

    private static bool RunsOn(DraftRoute route, DraftTrack track) => route.Tracks.Contains(track) && route.Tracks[^1] != track;

    private static void Confirm(Draft draft, DraftSwitch points)
    {
        var (track, position) = (points.Track!, points.Exit!.Value);
        var count = Appearances(track).Count;
        var grounds = $"Trains appeared or vanished on {track.NameFrom(points.Site)} {Draft.Often(count)}, "
            + $"always with it {position.Word()}";
        var isContradicted = draft.Routes.Any(route => route.Switches.Contains(new(points, position)) && RunsOn(route, track)
            && (route.Tracks[0] != track || route.Signal.Approach is not null));
        if (isContradicted) points.Exit = null;
        points.Note("exit", isContradicted ? $"{grounds}, yet a route runs through it that way." : $"{grounds}.",
            doubtful: isContradicted || count < Draft.Enough);
    }

    private static bool EndsOffCircuit(Draft draft, DraftRoute route)
    {
        var last = route.Tracks[^1];
        if (route.Next is not null || route.Trains.Count == 0 || route.Switches.Count == 0 || !last.Entry) return false;

        // Where nothing lies beyond the track whichever way the switches lie, it is simply an entry.
        var atExit = route.Switches.Any(entry => entry.Key.Track == last && entry.Key.Exit == entry.Value);
        var through = RunningThrough(last).ToList();
        return (atExit || through.Count > 0)
            && !through.Exists(train => IsLined(route, train.From))
            && last.Trains.Ends.Any(time => last.IsAlone(time) && IsLined(route, time))
            && !draft.Routes.Any(other => RunsOn(other, last)
                && route.Switches.All(other.Switches.Contains) && ComesFrom(other, last) == ComesFrom(route, last));
    }

    private static DraftTrack? ComesFrom(DraftRoute route, DraftTrack track) =>
        route.Tracks.TakeWhile(each => each != track).LastOrDefault() ?? route.Signal.Approach;

    private static void CloseIfExplained(Draft draft, DraftTrack track)
    {
        var switches = track.Site.Switches.FindAll(points => points.Track == track && points.Exit is not null);
        var routes = draft.Routes.Where(route => route.Exit && route.Tracks[^1] == track).ToList();
        var unexplained = Appearances(track).Count(time =>
            !switches.Exists(points => points.At(time) == points.Exit) && !routes.Exists(route => IsLined(route, time)));
        if (Adjacency.IsEntry(track, unexplained)) return;
        track.Entry = false;
        track.Remarks.RemoveAll(remark => remark.Key == "entry");
    }
}
