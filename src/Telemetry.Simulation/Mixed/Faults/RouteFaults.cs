using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Faults;

/// <summary>Trains that go through a controlled point unseen, the wrong way, or against its signal.</summary>
internal static class RouteFaults
{
    public static IEnumerable<Wait> DeadTrack(MixedScene scene)
    {
        if (scene.Pick(scene.RunningTrains.Where(train => IsAboutToTakeSignal(train) && !train.Road.Stretch.IsBoundary)) is not { } train)
            yield break;

        var (route, rail) = (train.DueRoute!, FirstRail(train));
        var (dead, beyond) = (route.Tracks[0], route.Tracks[1]);
        scene.Reserve(scene.PointOf(route.Signal));
        dead.Relay.Force(up: true);
        yield return Wait.Until(() => rail.Consists.Count > 0, lookEvery: 100);
        var enteredAt = scene.Now;
        yield return Wait.Until(() => rail.Consists.Count == 0 && !beyond.Relay.IsUp);
        const string description = "Rust kept the switch's track circuit from seeing a train at all.";
        scene.Shows(new Symptom(dead.Site.Id, dead.Id, enteredAt, description) { Span = scene.Now - enteredAt });

        // The locking never saw the train, so the dispatcher has to cancel its route.
        route.Cancel();
        yield return Wait.For(10 * Second);
        dead.Relay.Repair();
    }

    public static IEnumerable<Wait> JumperedIndication(MixedScene scene)
    {
        if (scene.Pick(scene.RunningTrains.Where(train => IsAboutToTakeSignal(train) && CanGoAstray(scene, train))) is not { } train)
            yield break;

        var (route, rail, lined) = (train.DueRoute!, FirstRail(train), train.RoadAfter(train.Road)!);
        var (points, wrong) = (FacingSwitch(train)!, lined.Other!);
        scene.Reserve(scene.PointOf(route.Signal));
        scene.Reserve(lined.Stretch.Points[train.Heading]!);
        scene.Reserve(lined);
        scene.Reserve(wrong);
        foreach (var end in points.Ends)
            end.StuckAt = end.Position.Other();

        yield return Wait.Until(() => rail.Consists.Count > 0, lookEvery: 100);
        var enteredAt = scene.Now;
        TrainSheet.ReportAstray(train, wrong);
        yield return Wait.Until(() => !wrong.Last(train.Heading.Opposite()).Track.Relay.IsUp, lookEvery: 100);
        const string description = "Jumpers made the switch indicate one way while it lay the other, and a train took the wrong track.";
        scene.Shows(new Symptom(route.Signal.Site.Id, route.Signal.Id, enteredAt, description) { Span = scene.Now - enteredAt });

        yield return Wait.Until(() => scene.PointOf(route.Signal).Rails.TrueForAll(main => main.Consists.Count == 0));
        foreach (var end in points.Ends)
            end.StuckAt = null;
    }

    /// <summary>The dispatcher has the road beyond ready for the train, so it meets nothing there.</summary>
    public static IEnumerable<Wait> RunPastStop(MixedScene scene)
    {
        var train = scene.Pick(scene.RunningTrains.Where(train => !train.Makeup.IsLocal && IsNearingTrailingSwitch(train)));
        if (train is null)
            yield break;

        scene.Reserve(train.Road.Stretch.Points[train.Heading]!);
        bool IsRoadReady() => train.DueRoute is { Tracks: [_, { IsFree: true }], LeadsOffCircuit: false };
        yield return scene.Await(() => train.DueRoute?.Tracks[^1].IsFree == true);
        if (IsRoadReady())
        {
            yield return Wait.On(Overrun(scene, train));
            yield break;
        }

        // The trains that were kept waiting go first.
        scene.Release();
        yield return Wait.For(5 * Minute);
    }

    private static IEnumerable<Wait> Overrun(MixedScene scene, Movement train)
    {
        var (route, rail, trailed) = (train.DueRoute!, FirstRail(train), TrailingTurnout(train)!);
        var against = (PowerSwitch)trailed.Switch;
        foreach (var (points, position) in route.Switches)
            (points as PowerSwitch)?.Call(against.Ends.Contains(points) ? position.Other() : position);
        yield return scene.Linger(20 * Second, Minute);

        yield return Wait.Until(() => train.NextSignal?.Signal == route.Signal);
        train.WillPass = route.Signal;
        yield return Wait.Until(() => !rail.Track.Relay.IsUp, lookEvery: 100);
        scene.Shows(route.Signal, rail.Track.Relay.Since, "A train passed the signal at stop, and ran through a switch set against it.");
        var indication = against.Indication(against.Position);
        yield return Wait.Until(() => train.DistanceTo(trailed.At) <= 0, lookEvery: 200);
        indication.Force(up: false);
        yield return Wait.Until(() => rail.Consists.Count == 0);
        yield return scene.Linger(3 * Minute, 8 * Minute);
        indication.Repair();
    }

    /// <summary>It is close to a cleared signal, on a route over one track circuit to a road within the line.</summary>
    private static bool IsAboutToTakeSignal(Movement train) =>
        train.DueRoute is { State: RouteState.Locked, Tracks.Length: 2, Signal.Fleeted: not { IsUp: true } } route
        && route.Signal.Shown != Aspect.Stop
        && train.IsCommittedTo(route.Signal)
        && train.RoadAfter(train.Road) is { Stretch.IsBoundary: false };

    private static bool CanGoAstray(MixedScene scene, Movement train) =>
        FacingSwitch(train) is not null
        && train.RoadAfter(train.Road) is { Trains.Count: 1, Other.IsIdle: true } lined
        && lined.HomeSignal(train.Heading)!.Route is null
        && scene.PointOf(train.DueRoute!.Signal).Rails.TrueForAll(rail => rail == FirstRail(train) || IsSafeToStrayOnto(rail));

    private static bool IsSafeToStrayOnto(Rail rail) =>
        rail.Track.IsFree && rail.Turnouts.TrueForAll(turnout => turnout.Switch.Indicates(Position.Normal));

    private static bool IsNearingTrailingSwitch(Movement train) =>
        train.Road.Stretch.Kind != StretchKind.Yard
        && train.Road.Stretch.Points[train.Heading] is { IsIdle: true }
        && TrailingTurnout(train) is not null;

    /// <summary>The first rails past the signal at the end of its road.</summary>
    private static Rail FirstRail(Movement train) => train.Road.Last(train.Heading).Beyond[train.Heading]!;

    private static PowerSwitch? FacingSwitch(Movement train) =>
        FirstRail(train).Turnouts.Find(turnout => turnout.Facing == train.Heading && !turnout.Branch.Track.IsDark)?.Switch as PowerSwitch;

    private static Turnout? TrailingTurnout(Movement train) => FirstRail(train).Turnouts.Find(turnout => turnout.Facing != train.Heading);
}
