namespace Telemetry.Drafting;

/// <summary>Measures how long a route stayed locked each time that its signal was put to stop with no train to do it.</summary>
internal static class LockingTimes
{
    /// <summary>A release sooner than this ran no time: it waited only for the approach to be proved clear.</summary>
    private const long Prompt = 20 * Times.Second;

    private const long Longest = 20 * Times.Minute;

    public static void Learn(Draft draft)
    {
        foreach (var signal in draft.Signals.Where(signal => signal.Site.Kind != SiteKind.AutomaticBlock)) Learn(signal);
        foreach (var points in draft.Switches.Where(points => points.Kind == SwitchKind.ElectricLock))
        {
            // Only the last signal to go to stop starts the lock's time.
            var drops = draft.Routes.Where(route => route.Switches.ContainsKey(points)).SelectMany(Cancellations).ToList();
            List<long> times =
                [.. points.Releases.Select(time => time - drops.Where(drop => drop <= time).DefaultIfEmpty(Times.Never).Max())
                .Where(time => time <= Longest)];
            points.Locking = Choose(points, approach: false, times, exact: false);
        }
    }

    private static IEnumerable<long> Cancellations(DraftRoute route) => route.Cleared.Where(spell => spell.Ended).Select(spell => spell.To)
        .Where(time => !route.Tracks.Exists(track => track.Trains.Touching(time - Draft.Settle, time + Draft.Settle).Any()));

    private static void Learn(DraftSignal signal)
    {
        List<(long Time, bool Approached, bool Exact)> runs = [];
        foreach (var route in signal.Routes)
        {
            var switches = route.Switches.Keys.Where(points => points.Kind == SwitchKind.Power).ToList();
            List<(long At, bool Exact)> releases =
            [
                .. switches.SelectMany(points => points.Releases, (points, time) => (time, points.Unlocked is not null)),
                .. signal.Conflicts.SelectMany(other => other.Proceed.Starts, (_, time) => (time, false)),
            ];
            foreach (var drop in Cancellations(route))
            {
                var until = Math.Min(signal.Proceed.FirstStart(drop, drop + Longest) ?? drop + Longest,
                    route.Tracks[0].Trains.FirstStart(drop, drop + Longest) ?? long.MaxValue);
                if (releases.Where(release => release.At >= drop && release.At < until).Order().ToList() is not [var first, ..]) continue;
                var approached = signal.Approach?.Trains.Touching(drop, drop)
                    .Any(train => train.From <= drop && train.To >= first.At) == true;
                runs.Add((first.At - drop, approached, first.Exact));
            }
        }

        if (runs.Count == 0)
        {
            if (signal.Routes.Count > 0)
                signal.Doubt("id", "It was never seen to run time, so its time or approach locking is not judged.");
            return;
        }

        // Time locking is claimed only where the time was seen to run with no train coming.
        var free = runs.FindAll(run => !run.Approached);
        var isApproach = signal.Approach is not null && (free.Count == 0 || free.Count(run => run.Time < Prompt) > free.Count / 10);
        var timed = runs.FindAll(run => run.Approached || !isApproach);
        signal.Locking = Choose(signal, isApproach, timed.ConvertAll(run => run.Time), timed.TrueForAll(run => run.Exact));
        if (isApproach && signal.Locking is not null)
        {
            signal.Note("approach_locking", free.Count == 0
                ? "A train was approaching each time, so it may be time locking."
                : $"With no train approaching, it was released at once {Draft.Often(free.Count(run => run.Time < Prompt))}.",
                    free.Count == 0);
        }
    }

    /// <summary>
    /// The shortest time that others bear out, so that one failure in the logs does not become the rule.
    /// </summary>
    /// <param name="exact">A lock relay marked each end. A throw only shows that the time had run by then.</param>
    private static Locking? Choose(Drafted element, bool approach, List<long> times, bool exact)
    {
        int Near(long time) => times.Count(other => other >= time && other <= time * 1.1);

        var ran = times.Where(time => time >= Prompt).Order().ToList();
        var most = ran.Select(Near).DefaultIfEmpty().Max();
        if (most < (exact ? 1 : 2))
        {
            element.Doubt("id", times.Count == 0
                ? "It was never seen to run time, so its time or approach locking is not judged."
                : $"Released {Draft.Often(times.Count)}, the soonest {Times.Spoken(times.Min())} after the signal went to stop. "
                    + "That does not show its locking time, which is not judged.");
            return null;
        }

        var time = ran.First(time => Near(time) * 2 > most);
        var sooner = times.Count(other => other < time * 0.9);
        element.Note(approach ? "approach_locking" : "time_locking",
            $"Seen {Draft.Often(Near(time))}; set it from the plan.{(sooner == 0 ? "" : $" Released sooner {Draft.Often(sooner)}.")}",
            doubtful: Near(time) < Draft.Enough || sooner > 0);
        return new Locking(approach, time / Times.Second * Times.Second);
    }
}
