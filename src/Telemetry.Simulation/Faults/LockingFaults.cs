using Telemetry.Simulation.Operations;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>Defects that let a route go too soon.</summary>
internal static class LockingFaults
{
    private const long FailedShuntDelay = 600;

    public static IEnumerable<Wait> FailedDetectorLocking(Scene scene) => UnlockUnderTrain(scene, RouteOverOneSwitch(scene));

    public static IEnumerable<Wait> UnlockUnderTrain(PlantScene scene, Route? route) =>
        FeedLockRelay(scene, route?.Switches[0].Switch, "A false feed picked up the lock relay with a train on the switch.");

    public static IEnumerable<Wait> FailedRouteLocking(Scene scene)
    {
        var route = scene.PickRouteJustEntered(route => route.Switches.Length == 2 && IsUnderTrain(route.Tracks[0], scene));
        var ahead = route?.Switches.Select(setting => setting.Switch).First(derail => derail.Track != route.Tracks[0]);
        return FeedLockRelay(scene, ahead, "Route locking failed, and the derail unlocked ahead of a train that had passed the signal.");
    }

    public static IEnumerable<Wait> FailedIndicationLocking(Scene scene) =>
        UnlockUnderSignal(scene, scene.PickSignal(signal => signal.IsDispatched && signal.StaysClearFor(30 * Second)));

    public static IEnumerable<Wait> UnlockUnderSignal(PlantScene scene, Signal? signal)
    {
        if (signal is null)
            yield break;

        signal.Jumper(Contact.Switch);
        foreach (var wait in FeedLockRelay(scene, signal.Route!.Switches[0].Switch, "The switch unlocked under a signal showing proceed."))
            yield return wait;
        signal.Jumper(Contact.None);
    }

    public static IEnumerable<Wait> MissingShuntDelay(Scene scene) => UnlockBehindTrain(scene, RouteOverOneSwitch(scene));

    public static IEnumerable<Wait> UnlockBehindTrain(PlantScene scene, Route? route)
    {
        if (route is null)
            yield break;

        var points = route.Switches[0].Switch;
        points.Track.Repeater.PickUpTime = FailedShuntDelay;
        yield return Wait.Until(() => points.Unlocked.IsUp);
        scene.Shows(points.Site, points.Id, points.Unlocked.Since, "With no loss-of-shunt delay, the switch unlocked behind a train.");
        points.Track.Repeater.PickUpTime = Track.LossOfShuntDelay;
    }

    public static IEnumerable<Wait> MissingDiamondDelay(Scene scene)
    {
        var diamond = scene.Line.Diamond;
        var crossing = diamond.MainSignals[0].Routes[0].Tracks[0];
        if (!IsUnderTrain(crossing, scene) || !diamond.IsCrossLineEmpty)
            yield break;

        crossing.Repeater.PickUpTime = FailedShuntDelay;
        var signal = diamond.SendCrossTrain();
        yield return Wait.Until(() => signal.Home.IsUp);
        scene.Shows(signal, signal.Home.Since, "With no loss-of-shunt delay, the diamond changed routes right behind a train.");
        crossing.Repeater.PickUpTime = Track.LossOfShuntDelay;
    }

    public static IEnumerable<Wait> ShortTimer(Scene scene) =>
        RunShortTime(scene, scene.PickSignal(signal => Dispatcher.CanTakeAway(signal) && !signal.HasApproachLocking));

    public static IEnumerable<Wait> RunShortTime(PlantScene scene, Signal? signal) =>
        CancelWithShortTime(scene, signal, "The time locking ran short after the signal was taken away.");

    public static IEnumerable<Wait> ShortApproachTimer(Scene scene) =>
        CancelWithShortTime(
            scene,
            // A train that has only just arrived could, by the recorders' clocks, have come after the signal was taken away.
            scene.PickSignal(signal => Dispatcher.CanTakeAway(signal)
                && signal is { HasApproachLocking: true, ApproachingTrain: not null, Approach.Relay: { IsUp: false } relay }
                && scene.Now - relay.Since > 3 * Second),
            "The approach locking ran short after the signal was taken away from an approaching train.");

    public static IEnumerable<Wait> ShortLockTimer(Scene scene)
    {
        var spur = scene.Line.Spur;
        yield return scene.Empty(spur.Track.Section!);
        if (SignalFaults.SignalOverSpur(scene) is not { } signal)
            yield break;

        spur.TimeElement.RunShort(percent: scene.Line.Dice.Between(20, 70));
        spur.OpenDoor();
        yield return Wait.Until(() => spur.Unlocked.IsUp);
        scene.Shows(signal, spur.Unlocked.Since, "The electric lock's timer ran short after its door put the signal to stop.");
        yield return scene.Linger(10 * Second, 30 * Second);
        spur.CloseDoor();
        spur.TimeElement.Repair();
    }

    private static IEnumerable<Wait> CancelWithShortTime(PlantScene scene, Signal? signal, string description)
    {
        if (signal is not { Route: { } route })
            yield break;

        var lockRelay = route.Switches[0].Switch.Unlocked;
        signal.TimeElement!.RunShort(percent: scene.Plant.Dice.Between(20, 70));
        route.Cancel();
        yield return Wait.Until(() => lockRelay.IsUp);
        scene.Shows(signal, lockRelay.Since, description);
        signal.TimeElement.Repair();
    }

    private static IEnumerable<Wait> FeedLockRelay(PlantScene scene, Switch? points, string description)
    {
        if (points is null)
            yield break;

        points.Unlocked.Force(up: true);
        yield return scene.Linger(3 * Second, 6 * Second);
        scene.Shows(points.Site, points.Id, points.Unlocked.Since, description);
        points.Unlocked.Repair();
        yield return Wait.For(Second);
    }

    private static Route? RouteOverOneSwitch(Scene scene) =>
        scene.PickRouteJustEntered(route => route.Switches.Length == 1 && IsUnderTrain(route.Tracks[0], scene));

    // Long enough after the train's arrival for the signal to be at stop, and too soon for even the shortest train to have left.
    private static bool IsUnderTrain(Track track, Scene scene) =>
        !track.Relay.IsUp && scene.Now - track.Relay.Since is >= 3 * Second and <= 6 * Second;
}
