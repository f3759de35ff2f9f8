using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Trains;

namespace Telemetry.Simulation.Faults;

/// <summary>Trains that go where they should not.</summary>
internal static class MovementFaults
{
    /// <summary>The route is still locked, running its time, so the train comes to no harm.</summary>
    public static IEnumerable<Wait> Overrun(Scene scene)
    {
        if (scene.PickSignal(signal => signal.IsDispatched && signal.StaysClearFor(6 * Second) && !signal.StaysClearFor(15 * Second))
            is not { Route: { } route, ApproachingTrain: Train train } signal)
        {
            yield break;
        }

        var firstTrack = route.Tracks[0].Relay;
        train.CannotStop = true;
        route.Cancel();
        yield return Wait.Until(() => !firstTrack.IsUp);
        scene.Shows(signal, firstTrack.Since, "The signal was taken away from a train too close to stop, and the train ran past it.");
    }
}
