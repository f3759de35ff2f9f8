using System.Globalization;

namespace Telemetry.Drafting;

/// <summary>Tells from how an element behaved in logs whether its territory has it the wrong way round.</summary>
internal sealed class Polarity(Observations seen, Territory territory)
{
    /// <summary>Of the time that the condition was known, how much it was true.</summary>
    public static double Share(Observations seen, Condition condition) =>
        seen.When(condition).Total is > 0 and var total ? (double)total / (total + seen.WhenNot(condition).Total) : 0;

    public static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{share * 100:0}%");

    /// <returns>Why it looks inverted, or null.</returns>
    public string? Doubt(Element element) => element switch
    {
        Track track => Of(track),
        Switch points => Of(points) ?? OfLock(points),
        Signal signal => Of(signal),
        Device device when Share(seen, device.Safe) is < 0.5 and var safe && (seen.Covered > Times.Hour || safe == 0) =>
            $"it reads unsafe {Percent(1 - safe)} of the time",
        _ => null,
    };

    private static Condition.Any Proceed(Signal signal) =>
        new Condition.Any([.. signal.Aspects.Where(entry => entry.Aspect.Kind != AspectKind.Stop).Select(entry => entry.When)]);

    private static Condition.Any Favorable(Signal signal) =>
        new Condition.Any([.. signal.Aspects.Where(entry => entry.Aspect.Kind > AspectKind.Restricting).Select(entry => entry.When)]);

    private static Condition Lies(Switch points, Position position) => position == Position.Normal ? points.Normal : points.Reverse;

    private static Role? RoleOf(Condition condition) =>
        condition is Condition.Test { Word: null } test && PointName.Meanings(test.Point.Name).FirstOrDefault() is { Doubt: null } name
            ? name.Role
            : null;

    private string? Of(Track track)
    {
        var (share, trains) = (Share(seen, track.Occupied), seen.When(track.Occupied).Count);
        var againstName = track.Occupied is Condition.Not not
            ? RoleOf(not.Operand) is Role.TrackIndication or Role.BlockIndication
            : RoleOf(track.Occupied) == Role.TrackRelay;
        if (againstName && (share > 0.5 || trains is > 0 and < Draft.Enough))
            return $"its point's name says the opposite, and it reads occupied {Percent(share)} of the time";
        if (share <= 0.5) return null;

        var into = new Condition.Any([.. territory.Routes.Where(route => route.Tracks.Contains(track)).Select(route =>
            new Condition.All([Favorable(route.Signal), .. route.Switches.Select(entry => Lies(entry.Switch, entry.Position))]))]);
        var (cleared, despite) = (seen.When(into), seen.When(new Condition.All([into, track.Occupied])));
        if (cleared.Total > 0) return despite.Total > cleared.Total * 0.9 ? "it reads occupied whenever a signal is cleared into it" : null;
        return share > 0.85 && seen.Covered > Times.Hour ? $"it reads occupied {Percent(share)} of the time" : null;
    }

    private string? Of(Switch points)
    {
        if (Share(seen, new Condition.All([points.Normal, points.Reverse])) is > 0.1 and var both)
            return $"it reads both normal and reverse {Percent(both)} of the time";
        if (Share(seen, new Condition.Any([points.Normal, points.Reverse])) is < 0.5 and var either)
            return $"it reads neither normal nor reverse {Percent(1 - either)} of the time";

        // For each train that a signal let in, the route that it ran says how the switch lay.
        var (right, wrong) = (0, 0);
        foreach (var route in territory.Routes.Where(route => route.RunsOver(points)))
        {
            var wanted = route.Switches.First(entry => entry.Switch == points).Position;
            var other = wanted == Position.Normal ? Position.Reverse : Position.Normal;
            var (lined, against) = (seen.When(Lies(points, wanted)), seen.When(Lies(points, other)));
            var tracks = route.Tracks.Select(track => seen.When(track.Occupied)).ToList();
            foreach (var drop in seen.When(Proceed(route.Signal)).Ends.Where(time => Runs(tracks, time)))
                (right, wrong) = (right + (lined.Covers(drop) ? 1 : 0), wrong + (against.Covers(drop) ? 1 : 0));
        }

        return wrong > right ? $"it read the other way for {wrong} of {Words.Counted(wrong + right, "train")} that ran a route over it"
            : right == 0 && RoleOf(points.Normal) == Role.Reverse && RoleOf(points.Reverse) == Role.Normal
                ? "its points' names say that normal and reverse are swapped"
            : null;
    }

    private static bool Runs(List<Spells> tracks, long entered)
    {
        var train = tracks[0].Touching(entered, entered + Draft.Settle).Where(spell => spell.From >= entered - (3 * Draft.Settle))
            .Cast<Spell?>().FirstOrDefault();
        return tracks.Skip(1).Aggregate(train, (on, track) => on is { } spell ? Joints.After(track, spell) : null) is not null;
    }

    private string? OfLock(Switch points)
    {
        if (points.Unlocked is null) return null;
        var locked = seen.WhenNot(points.Unlocked);
        List<long> moves = [.. seen.When(points.Normal).Ends.Concat(seen.When(points.Reverse).Ends)];
        if (moves.Count(locked.Covers) is var whileLocked && whileLocked >= 2 && whileLocked > moves.Count * 0.8)
            return $"'unlocked' was false at {whileLocked} of {Words.Counted(moves.Count, "throw")}";

        var cleared =
            new Condition.Any([.. territory.Routes.Where(route => route.RunsOver(points)).Select(route => Proceed(route.Signal))]);
        var (over, unlocked) = (seen.When(cleared), seen.When(new Condition.All([cleared, points.Unlocked])));
        return over.Total > 0 && unlocked.Total > over.Total * 0.9 ? "'unlocked' is true whenever a signal over it shows proceed" : null;
    }

    private string? Of(Signal signal)
    {
        var proceed = seen.When(Proceed(signal));
        var entries = signal.Routes.Select(route => route.Tracks[0]).Distinct().SelectMany(track => seen.When(track.Occupied).Starts)
            .ToList();
        var cleared = entries.Count(time => proceed.FirstStart(time - Draft.Settle, time + Draft.Settle) is not null);
        var dropped = entries.Count(time => proceed.EndsIn(time - Draft.Settle, time + Draft.Settle));
        return cleared > dropped
            ? $"trains entering its route cleared it {Draft.Often(cleared)}, and put it to stop {Draft.Often(dropped)}"
            : null;
    }
}
