namespace Telemetry.Drafting;

/// <summary>Tells what kind of place each site is from what clears its signals, and which of them cross one another.</summary>
internal static class SiteKinds
{
    private const long Promptly = 15 * Times.Second;

    public static void Learn(Draft draft)
    {
        foreach (var site in draft.Sites)
        {
            var signals = site.Signals.FindAll(signal => signal.Routes.Count > 0);
            var clearings = signals.SelectMany(signal => signal.Proceed.Starts, (signal, time) => (Signal: signal, Time: time)).ToList();
            var approached = clearings.Count(clearing =>
                clearing.Signal.Approach?.Trains.Touching(clearing.Time, clearing.Time + Draft.Settle).Any() == true);
            var behindTrains = clearings.Count(clearing =>
                clearing.Signal.Routes.Exists(route => route.Tracks[^1].Trains.EndsIn(clearing.Time - Promptly, clearing.Time)));
            var trains = signals.Sum(signal => signal.Acceptances.Count);
            var byItself = trains > 0 && behindTrains >= trains * 0.3 && approached < clearings.Count * 0.9;

            // With no lock recorded, a switch that no route turns off at is a hand switch if the signals over it work by themselves.
            var isWorked = signals.Exists(signal => signal.Routes.Count > 1)
                || site.Switches.Exists(points => points.Kind == SwitchKind.Power && (points.Unlocked is not null || !byItself));
            if (byItself && !isWorked)
            {
                site.Kind = SiteKind.AutomaticBlock;
                site.Note("kind", $"Its signals cleared by themselves behind a train {Draft.Often(behindTrains)}.",
                    behindTrains < Draft.Enough);
                foreach (var points in site.Switches.Where(points => points.Kind == SwitchKind.Power))
                {
                    points.Kind = SwitchKind.Hand;
                    points.Doubt("kind", "It has no lock, and lies among automatic signals.");
                }

                continue;
            }

            foreach (var (index, signal) in signals.Index())
            {
                foreach (var other in signals.Skip(index + 1)) LearnConflict(draft, signal, other);
            }

            Classify(site, isWorked, approached, clearings.Count);
            foreach (var points in site.Switches.Where(points => points is { Kind: SwitchKind.Power, Track.Neighbors.Count: 1 or 2 }))
                AllowForUnseenLeg(site, points, points.Track!);
        }
    }

    /// <summary>A derail has only one way through it, but at a junction the other may just not have been used.</summary>
    private static void AllowForUnseenLeg(DraftSite site, DraftSwitch points, DraftTrack track)
    {
        var routes = site.Signals.SelectMany(signal => signal.Routes).Where(route => route.Tracks.Contains(track)).ToList();
        var leadsOff = points.Exit is not null || routes.Exists(route => route.Exit && route.Switches.ContainsKey(points));
        if (leadsOff && track.Neighbors.Count == 2) return;
        points.Doubt("id", "Trains were seen to run only one way through it. Unless it is a derail, a route is missing.");
        if (site.Kind != SiteKind.ControlledPoint) return;
        foreach (var route in routes) route.Doubt("switches", $"The other leg of switch {points.Id} was not found.");
        if (track.Entry) return;
        track.Entry = true;
        track.Doubt("entry", $"Trains may leave by the leg of switch {points.NameFrom(track.Site)} that was not seen.");
    }

    private static void Classify(DraftSite site, bool isWorked, int approached, int clearings)
    {
        var crosses = site.Signals.Exists(signal => signal.Conflicts.Count > 0);
        var isJunction = site.Signals.Exists(signal => signal.Routes.Count > 1) || site.Tracks.Exists(track => track.Neighbors.Count > 2);
        if (!isWorked && crosses && approached >= clearings * 0.9)
        {
            site.Kind = SiteKind.AutomaticInterlocking;
            site.Note("kind",
                $"Routes cross here, and {approached} of {Words.Counted(clearings, "clearing")} came with a train approaching.");
        }
        else if (crosses || (!isJunction && site.Devices.Exists(device => device.Kind == DeviceKind.Bridge)))
        {
            site.Kind = SiteKind.Interlocking;
            site.Note("kind", "It protects a crossing or a bridge.");
        }
        else
        {
            site.Note("kind", isWorked
                ? "It has power switches. Logs cannot tell a controlled point from an interlocking, whose defect codes differ."
                : "Nothing shows what kind of place this is.", doubtful: !isWorked);
        }
    }

    /// <summary>Routes that cross at a diamond share no track. They show only in never being in use together.</summary>
    private static void LearnConflict(Draft draft, DraftSignal a, DraftSignal b)
    {
        IEnumerable<DraftTrack?> Ground(DraftSignal signal) => signal.Routes.SelectMany(route => route.Tracks).Append(signal.Approach);
        if (Ground(a).Intersect(Ground(b)).OfType<DraftTrack>().Any()) return;

        var (useOfA, useOfB) = (InUse(a), InUse(b));
        if (a.Proceed.Meets(b.Proceed.All) > 0 || useOfA.Meets(useOfB.All) > 0) return;
        var chance = useOfA.Count * (useOfA.Mean + useOfB.Mean) * useOfB.Count / draft.Seen.Covered;
        var waits = useOfA.Starts.Count(time => useOfB.EndsIn(time - Promptly, time))
            + useOfB.Starts.Count(time => useOfA.EndsIn(time - Promptly, time));
        if (chance + waits < Draft.Enough) return;

        foreach (var (signal, other) in new[] { (a, b), (b, a) })
        {
            signal.Conflicts.Add(other);
            foreach (var route in signal.Routes)
            {
                route.Note("conflicts",
                    $"Never in use with {other.Id}, which chance would have had {Draft.Often((int)Math.Round(chance))}; "
                    + $"one waited for the other {Draft.Often(waits)}.", doubtful: chance + waits < 8);
            }
        }
    }

    /// <summary>From clearing until the train has left the first track.</summary>
    private static Spells InUse(DraftSignal signal) =>
        new Spells(signal.Acceptances.ConvertAll(train => train.Proceed with { To = Math.Max(train.Proceed.To, train.Entry.To) }))
            .Bridging(0);
}
