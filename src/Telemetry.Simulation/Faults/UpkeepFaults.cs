using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>Defects that delay trains, but endanger none.</summary>
internal static class UpkeepFaults
{
    public static IEnumerable<Wait> DrySlidePlates(Scene scene)
    {
        var route = scene.PickRouteJustEntered(route => route.Switches.Length == 2);
        if (route?.Switches[0].Switch is not PowerSwitch { Reverse.IsUp: true } derail)
            yield break;

        // It goes back to derailing behind the train.
        derail.Drag = 20 * Second;
        yield return Wait.Until(() => derail.Normal.IsUp);
        scene.Shows(derail.Site, derail.Id, derail.Reverse.Since, "The machine labored over dry slide plates.");
        derail.Drag = 0;
    }

    public static IEnumerable<Wait> LoosePointDetector(Scene scene)
    {
        var spur = scene.Line.Spur;
        yield return scene.Empty(spur.Track.Section!);
        yield return Wait.For(10 * Second);
        spur.Normal.Force(up: false);
        yield return scene.Linger(3 * Second, 30 * Second);
        scene.Shows(spur.Site, spur.Id, spur.Normal.Since, "A loose detector rod opened the contact of a switch that had not moved.");
        spur.Normal.Repair();
    }

    public static IEnumerable<Wait> StuckLockRelay(Scene scene)
    {
        var route = scene.PickRouteJustEntered(route => route.Switches.Length == 1 && !route.Tracks[0].Relay.IsUp);
        if (route?.Switches[0].Switch is not { } points)
            yield break;

        points.Unlocked.Force(up: false);
        yield return Wait.Until(() => points.Track.Relay.IsUp);
        scene.Shows(points.Site, points.Id, points.Track.Relay.Since, "The lock relay stayed down after the train had gone.");
        yield return scene.Linger(3 * Minute, 5 * Minute);
        points.Unlocked.Repair();
    }

    public static IEnumerable<Wait> BurnedOutLamp(Scene scene)
    {
        yield return scene.Empty(scene.Line.Spur.Track.Section!);
        if (SignalFaults.SignalOverSpur(scene) is not { Lamps: { } lamps } signal)
            yield break;

        var lamp = signal.Aspect == Aspect.Clear ? lamps.Green : lamps.Yellow;
        lamp.Force(up: false);
        yield return scene.Linger(Minute, 3 * Minute);
        scene.Shows(signal, lamp.Since, "The lamp that was lit burned out.");
        lamp.Repair();
    }

    public static IEnumerable<Wait> LooseSignalWire(Scene scene)
    {
        yield return scene.Empty(scene.Line.Spur.Track.Section!);
        if (SignalFaults.SignalOverSpur(scene) is not { } signal)
            yield break;

        scene.Shows(signal, scene.Now, "A loose terminal made the home relay drop and pick up again.");
        for (var bobs = scene.Line.Dice.Between(3, 5); bobs > 0; bobs--)
        {
            signal.Home.Force(up: false);
            yield return scene.Linger(2 * Second, 4 * Second);
            signal.Home.Repair();
            yield return scene.Linger(3 * Second, 15 * Second);
        }
    }
}
