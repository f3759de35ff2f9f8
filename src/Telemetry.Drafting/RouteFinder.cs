namespace Telemetry.Drafting;

/// <summary>Follows each train that took a signal as far as the next one, and makes a route of each way that they went.</summary>
internal sealed class RouteFinder(Draft draft, Joints joints)
{
    private const int MostTracks = 24;

    private readonly ILookup<DraftTrack?, DraftSignal> _byApproach = draft.Signals.ToLookup(signal => signal.Approach);

    public static void Learn(Draft draft, Joints joints)
    {
        var finder = new RouteFinder(draft, joints);
        foreach (var signal in draft.Signals.Where(signal => signal.First is not null)) finder.Learn(signal);
        var over = draft.Routes.SelectMany(route => route.Tracks, (route, track) => (Track: track, Route: route))
            .ToLookup(entry => entry.Track, entry => entry.Route);
        foreach (var signal in draft.Signals.Where(signal => signal.Approach is not null))
        {
            foreach (var opposite in over[signal.First!]) finder.Mirror(signal, opposite);
        }
    }

    /// <summary>The position that nearly all of the route's trains found it in.</summary>
    private static Position? Lie(DraftSwitch points, DraftRoute route)
    {
        var lies = route.Trains.Select(train => points.At(train.Lined)).OfType<Position>().CountBy(lie => lie).ToList();
        return lies.Count > 0 && lies.MaxBy(lie => lie.Value) is var most && most.Value >= lies.Sum(lie => lie.Value) * 0.98
            ? most.Key
            : null;
    }

    private static IEnumerable<DraftSwitch> SwitchesNear(DraftRoute route) =>
        route.Tracks.Select(track => track.Site).Prepend(route.Signal.Site).Distinct().SelectMany(site => site.Switches);

    private static void AddSwitches(DraftRoute route)
    {
        foreach (var points in SwitchesNear(route))
        {
            var proved = route.Tracks.Exists(points.LockedBy.GetValueOrDefault);
            if ((proved || route.Tracks.Contains(points.Track!)) && Lie(points, route) is { } lie) route.Switches[points] = lie;
        }
    }

    private static bool AreToldApart(DraftRoute a, DraftRoute b) =>
        a.Switches.Any(entry => b.Switches.TryGetValue(entry.Key, out var other) && other != entry.Value);

    /// <summary>Looks for a switch that parts two routes although it was not placed in their tracks.</summary>
    private static bool TellApart(DraftRoute a, DraftRoute b)
    {
        if (AreToldApart(a, b)) return true;
        if (Math.Min(a.Trains.Count, b.Trains.Count) < Draft.Enough) return false;
        var shared = a.Tracks.Intersect(b.Tracks).Select(track => track.Site).Append(a.Signal.Site).Distinct();
        var parting = shared.SelectMany(site => site.Switches)
            .Where(points => Lie(points, a) is { } lie && Lie(points, b) is { } other && lie != other);
        if (parting.FirstOrDefault() is not { } found) return false;
        (a.Switches[found], b.Switches[found]) = (Lie(found, a)!.Value, Lie(found, b)!.Value);
        return true;
    }

    private void Learn(DraftSignal signal)
    {
        var ways = signal.Acceptances.Select(train => (Train: train, Tracks: Follow(signal, train)))
            .GroupBy(run => string.Join('\n', run.Tracks.Select(track => track.NameFrom(null))))
            .Select(same =>
                new DraftRoute { Id = "", Signal = signal, Tracks = same.First().Tracks, Trains = [.. same.Select(run => run.Train)] });
        foreach (var way in ways.OrderByDescending(way => way.Trains.Count).ThenByDescending(way => way.Tracks.Count))
        {
            AddSwitches(way);
            if (signal.Routes.Find(route => !TellApart(route, way)) is { } same) Absorb(same, way);
            else signal.Routes.Add(way);
        }

        foreach (var route in signal.Routes)
        {
            Shorten(route);
            Describe(route);
        }
    }

    /// <summary>A way that trains only ever ran toward the signal is open from it too, and would otherwise be a false proceed.</summary>
    private void Mirror(DraftSignal signal, DraftRoute opposite)
    {
        var first = opposite.Tracks.IndexOf(signal.First!);
        if (opposite.Tracks.ElementAtOrDefault(first + 1) != signal.Approach) return;
        List<DraftTrack> tracks =
            [.. opposite.Tracks.Take(first + 1).Prepend(opposite.Signal.Approach).OfType<DraftTrack>().Reverse().Distinct()];
        var id = Inventory.Unique($"to-{tracks[^1].Id}", "route", signal.Routes);
        var route = new DraftRoute { Id = id, Signal = signal, Tracks = tracks, Trains = [] };
        foreach (var (points, lie) in opposite.Switches.Where(entry => tracks.Contains(entry.Key.Track!))) route.Switches[points] = lie;
        if (!signal.Routes.TrueForAll(other => AreToldApart(route, other))) return;

        signal.Routes.Add(route);
        route.Doubt("id", $"Never taken, but {Words.Counted(opposite.Trains.Count, "train")} ran it the other way.");
        if (SignalsAtEndOf(signal, tracks).ToList() is [var next]) SetNext(route, next);
    }

    private List<DraftTrack> Follow(DraftSignal signal, Acceptance train)
    {
        var (tracks, spell) = (new List<DraftTrack> { signal.First! }, train.Entry);
        while (tracks.Count < MostTracks && !SignalsAtEndOf(signal, tracks).Any())
        {
            var ahead = joints.Open(tracks[^1], spell)
                .FirstOrDefault(track =>
                    track != signal.Approach && !tracks.Contains(track) && Joints.After(track.Trains, spell) is not null);
            if (ahead is null) break;
            tracks.Add(ahead);
            spell = Joints.After(ahead.Trains, spell)!.Value;
        }

        return tracks;
    }

    /// <summary>Those that face a train on the last track, and not those at the joint that it came in by.</summary>
    private IEnumerable<DraftSignal> SignalsAtEndOf(DraftSignal from, List<DraftTrack> tracks)
    {
        var behind = tracks.Count > 1 ? tracks[^2] : from.Approach;
        return _byApproach[tracks[^1]].Where(signal =>
            signal != from && signal.First != behind && !IsAtSameEnd(signal.First!, behind, tracks[^1]));
    }

    /// <summary>Both legs of a switch lie behind a train that trails through it, and no train runs from one to the other.</summary>
    private static bool IsAtSameEnd(DraftTrack a, DraftTrack? b, DraftTrack through) => b is not null && through.Neighbors.Count > 2
        && !through.Trains.All.Exists(spell => Joints.Before(b.Trains, spell) is not null && Joints.After(a.Trains, spell) is not null);

    /// <summary>With the switches lying alike, two ways are one route, of which some trains were not seen to run the whole.</summary>
    private static void Absorb(DraftRoute route, DraftRoute way)
    {
        var common = route.Tracks.Zip(way.Tracks).TakeWhile(pair => pair.First == pair.Second).Count();
        var isRare = way.Trains.Count * 10 < route.Trains.Count;
        if (common == way.Tracks.Count) return;
        var further = $"{Words.Counted(way.Trains.Count, "train")} went on to {way.Tracks[common].NameFrom(route.Signal.Site)}";
        if (common == route.Tracks.Count || isRare)
        {
            route.Doubt("tracks", $"{further} with no switch seen to lie otherwise.");
            return;
        }

        route.Doubt("tracks", $"{further}, and others to {route.Tracks[common].NameFrom(route.Signal.Site)}. "
            + "No switch was seen to part them, so the route ends where they did.");
        Cut(route, common);
    }

    private static void Cut(DraftRoute route, int length)
    {
        var beyond = route.Tracks[length..];
        route.Tracks = route.Tracks[..length];
        foreach (var points in route.Switches.Keys.Where(points => beyond.Contains(points.Track!)).ToList()) route.Switches.Remove(points);
    }

    /// <summary>A signal does not govern a track that it often stays favorable into, so some unrecorded signal must.</summary>
    private void Shorten(DraftRoute route)
    {
        var favorable = draft.Seen.When(route.Signal.Favorable);
        var cleared = route.Cleared.SelectMany(spell => favorable.Touching(spell.From, spell.To)).ToList();
        foreach (var (index, track) in route.Tracks.Index().Skip(1))
        {
            var despite = cleared.Count(spell => track.Trains.Overlap(spell) > 5 * Draft.Settle);
            if (despite < 2 || despite < cleared.Count * 0.05) continue;
            route.Doubt("tracks", $"Trains went on to {track.NameFrom(route.Signal.Site)}, which is left out: "
                + $"the signal showed proceed with it occupied {Draft.Often(despite)}.");
            Cut(route, index);
            return;
        }
    }

    private void Describe(DraftRoute route)
    {
        var (signal, last, count) = (route.Signal, route.Tracks[^1], route.Trains.Count);
        route.Id = Inventory.Unique($"to-{last.Id}", "route", signal.Routes);
        route.Note("id", $"Taken {Draft.Often(count)}.", count < Draft.Enough);
        if (signal.Remarks.Exists(remark => remark is { Key: "routes", ForReview: true }))
            route.Doubt("id", "The signal's place is in doubt.");
        foreach (var track in route.Tracks.Where(track => track.RepeatedBy is not null))
            route.Doubt("tracks", $"{track.RepeatedBy!.NameFrom(signal.Site)} is left out as a repeat of {track.NameFrom(signal.Site)}.");

        if (route.Tracks.Prepend(signal.Approach).Zip(route.Tracks).Any(joint => joint.Second.UnsureNeighbors.Contains(joint.First!)))
            route.Doubt("tracks", "It crosses a joint that is in doubt.");

        if (route.Switches.Count > 0) route.Note("switches", $"As {Words.Counted(count, "train")} found them.");
        var unproved = SwitchesNear(route).Where(points => !route.Tracks.Exists(points.LockedBy.GetValueOrDefault)
            ? route.Switches.ContainsKey(points) || points.Track is null || route.Tracks.Exists(points.LockedBy.ContainsKey)
            : !route.Switches.ContainsKey(points) && route.Tracks.Contains(points.Track!)).ToList();
        if (unproved.Count > 0)
        {
            route.Doubt("id",
                $"The logs do not prove whether it needs switch {Words.Some(unproved.Select(points => points.NameFrom(signal.Site)))}.");
        }

        var ahead = SignalsAtEndOf(signal, route.Tracks).ToList();
        if (ahead is [var next]) SetNext(route, next);
        else if (ahead.Count > 1)
            route.Doubt("tracks", $"It ends at {Words.Some(ahead.Select(other => other.NameFrom(signal.Site)))}; one is 'next'.");
        else if (!last.Entry || route.Tracks.Count == 1)
            route.Doubt("tracks", "No signal was found at its far end, so it may end sooner or later.");

        if (route.Tracks.Select(track => track.Site).Where(site => site != signal.Site).Distinct().Count() > 1
            || route.Switches.Keys.Any(points => points.Kind == SwitchKind.Power && points.Site != signal.Site))
        {
            route.Doubt("tracks", "It runs far into other sites, perhaps past a signal that is not recorded.");
        }
    }

    private void SetNext(DraftRoute route, DraftSignal next)
    {
        var clear = draft.Seen.When(new Condition.All([route.Signal.Showing("clear"), new Condition.Not(next.Showing())]));
        var against = route.Cleared.Count(spell => clear.Overlap(spell) > new Timing().Propagation + Draft.Settle);
        if (against > Math.Max(1, route.Trains.Count / 10))
        {
            route.Doubt("tracks", $"It ends at {next.NameFrom(route.Signal.Site)}, which is not given as 'next': "
                + $"this signal showed clear with that one at stop {Draft.Often(against)}.");
            return;
        }

        route.Next = next;
        route.Note("next", $"It stands at the far end, where it was taken {Draft.Often(next.Acceptances.Count)}.",
            next.Acceptances.Count < Draft.Enough);
    }
}
