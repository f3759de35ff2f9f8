using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Trains;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>Defects of a locomotive's apparatus.</summary>
internal static class OnboardFaults
{
    /// <summary>Far enough over every restrictive aspect's speed for a governor to have to act.</summary>
    private const long Fast = 48;

    public static IEnumerable<Wait> StuckCabRelay(Scene scene) =>
        AtRestrictiveSignal<TrainControl>(scene, Defect.StuckCabRelay, "A stuck relay kept the cab signal clear past a worse signal.");

    public static IEnumerable<Wait> SlowBrakeValve(Scene scene) =>
        AtRestrictiveSignal<TrainControl>(scene, Defect.SlowBrakeValve, "A choked timing valve was late to apply the brakes.");

    public static IEnumerable<Wait> FailedGovernor(Scene scene) =>
        AtRestrictiveSignal<TrainControl>(scene, Defect.FailedGovernor, "The governor let the train run on over the cab signal's speed.");

    public static IEnumerable<Wait> LeakingReset(Scene scene) =>
        AtRestrictiveSignal<TrainControl>(scene, Defect.LeakingReset, "A leaking reset valve released a penalty application at speed.");

    public static IEnumerable<Wait> DeadAlarm(Scene scene) =>
        AtRestrictiveSignal<TrainControl>(scene, Defect.DeadAlarm, "The alarm did not sound when the cab signal dropped.");

    public static IEnumerable<Wait> StuckAcknowledger(Scene scene) =>
        AtRestrictiveSignal<TrainStop>(scene, Defect.StuckAcknowledger, "The acknowledging lever stuck, and its time limit did not act.");

    public static IEnumerable<Wait> DeadReceiver(Scene scene) =>
        AtRestrictiveSignal<TrainStop>(scene, Defect.DeadReceiver, "The receiver did not pick up a restrictive signal's inductor.");

    public static IEnumerable<Wait> SpeedingCutOut(Scene scene)
    {
        var train = scene.Pick(scene.Dispatcher.Trains.Where(train => train is { Locomotive.Mph: >= Fast, IsAtTopSpeed: true }
            && train.TimeToSignal > 70 * Second && train.Locomotive is not TrainControl { Cab: not Aspect.Clear }));
        if (train?.Locomotive is not { } locomotive)
            yield break;

        var at = scene.Now;
        locomotive.CutOut(true);
        yield return Wait.For(61 * Second);
        if (locomotive.Mph >= Fast)
            scene.Shows(locomotive, at, "The crew cut the apparatus out, and ran on at track speed.");
        locomotive.CutOut(false);
    }

    public static IEnumerable<Wait> WeakConverter(Scene scene)
    {
        if (scene.Pick(scene.Dispatcher.Trains)?.Locomotive is not { } locomotive)
            yield break;

        locomotive.Volts("27.5");
        scene.Shows(locomotive, scene.Now, "A failing converter let the apparatus's supply sag.");
        yield return scene.Linger(15 * Second, 30 * Second);
        locomotive.Volts($"{Locomotive.RatedVolts}");
    }

    // The signal may yet clear before the train is there, and then nothing shows.
    private static IEnumerable<Wait> AtRestrictiveSignal<T>(Scene scene, Defect defect, string description)
        where T : Locomotive
    {
        var signal = scene.PickSignal(signal => signal.Aspect < Aspect.Clear && signal.StaysClearFor(0) && !signal.StaysClearFor(3 * Second)
            && signal.ApproachingTrain is Train { Locomotive: T and (TrainStop or TrainControl { Cab: Aspect.Clear, Mph: >= Fast }) });
        if (signal?.ApproachingTrain is not Train { Locomotive: { } locomotive } train)
            yield break;

        yield return Wait.For(Math.Max(0, train.TimeToSignal - 1));
        if (signal.Aspect == Aspect.Clear)
            yield break;

        (locomotive.Defect, locomotive.FailedAt) = (defect, null);
        yield return Wait.For(Minute);
        locomotive.Defect = Defect.None;
        if (locomotive.FailedAt is { } at)
            scene.Shows(locomotive, at, description);
    }
}
