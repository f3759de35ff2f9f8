using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Faults;

/// <summary>Power switches that move when they must not, or do not when they seem to.</summary>
internal static class SwitchFaults
{
    // Enough for the log to have shown how long its stroke takes.
    private const int ThrowsSeen = 10;

    public static IEnumerable<Wait> SplitSwitch(MixedScene scene)
    {
        if (scene.PickRouteUnderTrain(_ => true) is not { } route)
            yield break;

        var (points, position) = route.Switches[0];
        var indication = points.Indication(position);
        scene.Reserve(scene.PointOf(route.Signal));
        indication.Force(up: false);
        yield return scene.Linger(3 * Minute, 8 * Minute);
        scene.Shows(points.Site, points.Id, indication.Since, "A wheel forced the locked points open under a train.");
        indication.Repair();
    }

    public static IEnumerable<Wait> CrossedIndicationWires(MixedScene scene)
    {
        if (ReserveSwitch(scene, points => points.Throws >= ThrowsSeen) is not { } points)
            yield break;

        var lie = points.Position;
        foreach (var end in points.Ends)
        {
            end.StuckAt = lie;
            end.Throw(lie.Other(), strokeTime: 0);
        }

        yield return scene.Linger(2 * Minute, 5 * Minute);
        const string description = "Crossed wires made the indication follow the lever at once, while the points stayed where they were.";
        scene.Shows(points.Site, points.Id, points.Indication(lie).Since, description);
        foreach (var end in points.Ends)
            end.StuckAt = null;
    }

    public static IEnumerable<Wait> FailedSwitchBlock(MixedScene scene)
    {
        if (ReserveSwitch(scene, _ => true) is not { } points)
            yield break;

        var indication = points.Indication(points.Position);
        points.Blocked!.Feed(true);
        yield return scene.Linger(Minute, 3 * Minute);
        points.Call(points.Position.Other());
        yield return scene.Linger(Minute, 3 * Minute);
        scene.Shows(points.Site, points.Id, indication.Since, "The switch answered a call although the dispatcher had blocked it.");
        points.Blocked.Feed(false);
    }

    private static PowerSwitch? ReserveSwitch(MixedScene scene, Func<PowerSwitch, bool> suits)
    {
        if (scene.Pick(scene.Line.Points) is not { IsIdle: true } point || scene.Pick(point.Switches.Where(suits)) is not { } points)
            return null;
        scene.Reserve(point);
        return points;
    }
}
