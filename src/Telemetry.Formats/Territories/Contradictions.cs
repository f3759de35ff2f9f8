using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Territories;

/// <summary>Refuses a key that the rest of the layout contradicts. A key that wrongly excuses something would hide faults.</summary>
internal static class Contradictions
{
    private const long SlowestTrackRelay = Times.Minute;
    private const long QuickestStroke = 100;

    public static void Check(Track track, Fields source)
    {
        Steady(source["clear"] ?? source["occupied"], track.Occupied, "Map the track relay, or a repeater of it that stays up.");
        OwnPoints(source["blocked"], track.Blocked, track.Conditions, $"track {track.Id}");
        RelayTime(source["shunt_time"], track.ShuntTime);
        RelayTime(source["clear_time"], track.ClearTime);
    }

    public static void Check(Device device, Fields source) => Steady(source["safe"], device.Safe, "Map the relay that the signals read.");

    public static void Check(Switch points, Fields source, IEnumerable<Route> routes)
    {
        Steady(source["normal"], points.Normal, "Map the switch repeater.");
        Steady(source["reverse"], points.Reverse, "Map the switch repeater.");
        Steady(source["unlocked"], points.Unlocked, "Map the lock relay.");
        OwnPoints(source["hand"], points.Hand, [points.Normal, points.Reverse], $"switch {points.Id}");
        OwnPoints(source["blocked"], points.Blocked, [points.Normal, points.Reverse], $"switch {points.Id}");
        if (points.Kind != SwitchKind.Power)
        {
            NeedsPower(source["hand"], points);
            NeedsPower(source["stroke"], points);
        }
        else if (points.Stroke is { } stroke)
        {
            Stroke(source["stroke"]!, stroke, points.Site.Timing.Throw);
        }

        if (points.Exit is { } position) Exit(points, position, source, routes);
    }

    public static void Check(Signal signal, Fields source)
    {
        if (!signal.CallOn && signal.Aspects.Concat(signal.Intended).FirstOrDefault(IsRestricting) is { } restricting)
        {
            source["call_on"]!.Fail($"Signal {signal.Id} has 'call_on: false', but can show {restricting.Aspect.Name}.",
                "Remove 'call_on', or that aspect.");
        }

        if (signal.IsAutomatic)
        {
            source["fleeted"]?.Fail($"Signal {signal.Id} is automatic, so it locks no route that could be fleeted.",
                $"Remove 'fleeted', or correct the 'kind' of site {signal.Site.Id}.");
        }

        FlashingFirst(source["aspects"], signal.Aspects);
        FlashingFirst(source["intended"], signal.Intended);
    }

    public static void Check(Route route, Fields source, IEnumerable<Route> routes)
    {
        if (!route.Exit || route.Tracks is not [.., var last]) return;
        if (route.Next is { } next)
        {
            source["exit"]!.Fail($"Route {route.Id} ends off circuit, but has signal {next.Id} as its 'next'.", "Remove 'exit' or 'next'.");
        }
        else if (Before(route, last) is { } before && routes.FirstOrDefault(other =>
            Before(other, last) == before && other.Tracks[^1] != last && route.Switches.All(other.Switches.Contains)) is { } onward)
        {
            source["exit"]!.Fail($"Route {route.Id} ends off circuit at {last.Id}, but {Name(onward)} runs on from there, lined the same.",
                "List the switch that leads off circuit in its 'switches', or remove 'exit'.");
        }
    }

    private static bool IsRestricting(Display entry) => entry.Aspect.Kind == AspectKind.Restricting;

    private static string Name(Route route) => $"route {route.Id} of signal {route.Signal.Site.Id}/{route.Signal.Id}";

    /// <summary>The track from which a route comes to one of its own, if it has that track and comes from any.</summary>
    private static Track? Before(Route route, Track track) => !route.Tracks.Contains(track) ? null
        : route.Signal.Approach.Take(1).Concat(route.Tracks).TakeWhile(each => each != track).LastOrDefault();

    private static void Exit(Switch points, Position position, Fields source, IEnumerable<Route> routes)
    {
        var exit = source["exit"]!;
        if (source["track"] is null)
            exit.Fail($"Switch {points.Id} has an 'exit' but no 'track' for trains to leave.", "Give the track circuit that it lies in.");
        if (points.Track is not { } track) return;

        // A route may come in from off circuit and run on. One that has a track on both sides of the switch never leaves the circuits.
        var through = routes.FirstOrDefault(route => !route.Exit && route.Switches.Contains(new SwitchSetting(points, position))
            && Before(route, track) is not null && route.Tracks[^1] != track);
        if (through is null) return;
        var beyond = through.Tracks.SkipWhile(each => each != track).ElementAt(1);
        exit.Fail(
            $"Switch {points.Id} leads off circuit when {position.Word()}, but {Name(through)} runs over it that way "
            + $"from {Before(through, track)!.Id} to {beyond.Id}.",
            "Name the other position, or remove 'exit'.");
    }

    private static void NeedsPower(Field? key, Switch points) => key?.Fail(
        $"'{key.Name}' is for a power switch, and switch {points.Id} is of kind {points.Kind.Word()}.", "Remove it, or correct 'kind'.");

    private static void Stroke(Field key, long stroke, long allowed)
    {
        if (stroke < QuickestStroke)
            key.Fail($"No switch throws in {Times.Spoken(stroke)}.", "Give its usual time with the right unit, like 4s.");
        if (stroke > allowed)
        {
            key.Fail($"'stroke' is {Times.Spoken(stroke)}, but a throw of over {Times.Spoken(allowed)} counts as slow.",
                "Give its usual time, or raise 'throw' in the site's 'timing'.");
        }
    }

    private static void RelayTime(Field? key, long time)
    {
        if (time <= SlowestTrackRelay) return;
        key!.Fail($"'{key.Name}' is {Times.Spoken(time)}, and no track relay takes over {Times.Spoken(SlowestTrackRelay)}.",
            "Give its time with the right unit, like 3s.");
    }

    /// <summary>Flashing is known only after a whole cycle, and until then a track would read occupied or a switch open.</summary>
    private static void Steady(Field? key, Condition? condition, string remedy)
    {
        if (condition?.Tests.Any(test => test.Flashes) == true)
            key!.Fail($"'{key.Name}' cannot be read from a point that flashes.", remedy);
    }

    /// <summary>Read from the element's own state, a mode would excuse the very changes that the rules look at.</summary>
    private static void OwnPoints(Field? key, Condition? mode, IEnumerable<Condition> state, string element)
    {
        if (mode?.Tests.Select(test => test.Point).ToList() is not [_, ..] points) return;
        if (points.Except(state.SelectMany(condition => condition.Tests, (_, test) => test.Point)).Any()) return;
        key!.Fail($"'{key.Name}' reads only what gives the state of {element}.", "Name the point that is recorded for it, or remove it.");
    }

    /// <summary>A signal shows the first aspect that is true, and a steady lamp's is true during every pulse.</summary>
    private static void FlashingFirst(Field? key, IReadOnlyList<Display> aspects)
    {
        for (var index = 1; index < aspects.Count; index++)
        {
            if (aspects[index].When is not Condition.Test { Flashes: true } flashing) continue;
            if (aspects.Take(index).FirstOrDefault(entry => entry.When == new Condition.Test(flashing.Point)) is not { } steady) continue;
            key!.Fail($"{steady.Aspect.Name} comes first, so each pulse of {flashing.Point.Name} would be read as that.",
                $"List {aspects[index].Aspect.Name} before it.");
        }
    }
}
