using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Faults;

/// <summary>Finds the moment, on a line of mixed operations, for defects that a line of through trains has too.</summary>
internal static class WaysideFaults
{
    public static IEnumerable<Wait> WeldedHomeRelay(MixedScene scene)
    {
        // A long train keeps an approach-lit signal lit for some time after its head has passed.
        var train = scene.Pick(scene.RunningTrains.Where(train => train.Consist.IsLong && train.HeldUntil < scene.Now));
        return train?.NextSignal is ({ IsAutomatic: true } signal, _) && IsSteadyAtProceed(scene, signal) && train.IsCommittedTo(signal)
            ? SignalFaults.Weld(scene, signal)
            : [];
    }

    public static IEnumerable<Wait> WrappedSwitchContact(MixedScene scene) =>
        SignalFaults.GapSpur(scene, ReserveIntermediate(scene, signal => signal.Route!.Switches.Length > 0));

    public static IEnumerable<Wait> CrossedLampWires(MixedScene scene) =>
        SignalFaults.CrossLampWires(scene, ReserveIntermediate(scene, IsHeldAtApproach));

    public static IEnumerable<Wait> BrokenRail(MixedScene scene)
    {
        var road = scene.Pick(scene.Line.InnerRoads)!;
        var block = scene.Pick(road.Rails)!;
        if (!road.IsIdle || !block.Beyond[Heading.East]!.Track.IsFree || !block.Beyond[Heading.West]!.Track.IsFree)
            return [];
        scene.Reserve(road);
        return TrackFaults.BreakRail(scene, block.Track);
    }

    public static IEnumerable<Wait> FailedDetectorLocking(MixedScene scene) =>
        LockingFaults.UnlockUnderTrain(scene, scene.PickRouteUnderTrain(_ => true));

    public static IEnumerable<Wait> FailedIndicationLocking(MixedScene scene) =>
        LockingFaults.UnlockUnderSignal(scene, scene.PickSignal(scene.Office.CanTakeAway));

    public static IEnumerable<Wait> MissingShuntDelay(MixedScene scene)
    {
        if (scene.PickRouteUnderTrain(route => HoldsItsSwitchesAlone(scene, route)) is not { } route)
            return [];
        scene.Reserve(scene.PointOf(route.Signal));
        return LockingFaults.UnlockBehindTrain(scene, route);
    }

    public static IEnumerable<Wait> ShortTimer(MixedScene scene)
    {
        bool Suits(Signal signal) => !signal.HasApproachLocking && scene.Office.CanTakeAway(signal);
        if (scene.PickSignal(signal => Suits(signal) && HoldsItsSwitchesAlone(scene, signal.Route!)) is not { } signal)
            return [];
        scene.Reserve(scene.PointOf(signal));
        return LockingFaults.RunShortTime(scene, signal);
    }

    // Crossovers stay locked while either main is in use.
    private static bool HoldsItsSwitchesAlone(MixedScene scene, Route route) =>
        route.Signal.Fleeted is not { IsUp: true }
        && scene.PointOf(route.Signal).Rails.TrueForAll(rail => rail.Track == route.Tracks[0] || rail.Track.IsFree);

    private static bool IsHeldAtApproach(Signal signal) =>
        signal is { Shown: Aspect.Approach, Route.Next: { IsDispatched: true, Route: null } };

    private static bool IsSteadyAtProceed(MixedScene scene, Signal signal) =>
        signal.Aspect != Aspect.Stop && signal.Shown == signal.Aspect && scene.Now - signal.ClearedAt > 20 * Second;

    /// <summary>An intermediate signal at proceed on an idle road, which trains are then kept out of.</summary>
    private static Signal? ReserveIntermediate(MixedScene scene, Func<Signal, bool> suits)
    {
        if (scene.Pick(scene.Line.InnerRoads) is not { IsIdle: true } road)
            return null;
        var signal = scene.PickSignal(signal =>
            signal.IsAutomatic && road.Tracks.Contains(signal.Approach) && IsSteadyAtProceed(scene, signal) && suits(signal));
        if (signal is not null)
            scene.Reserve(road);
        return signal;
    }
}
