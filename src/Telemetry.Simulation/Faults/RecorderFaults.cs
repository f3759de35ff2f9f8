using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>Losses between a recorder and the office. The railway itself stays healthy.</summary>
internal static class RecorderFaults
{
    public static IEnumerable<Wait> DroppedMessages(PlantScene scene)
    {
        if (SiteJustHeard(scene) is not { } site)
            yield break;

        var recorder = site.Recorder;
        recorder.LoseLink();
        yield return scene.Linger(Second, 20 * Second);
        yield return Wait.Until(() => recorder.FramesLost > 0);
        scene.Shows(site, recorder.Unit, recorder.LastHeard, "Interference on the radio link lost some of the recorder's messages.");
        recorder.RegainLink();
    }

    public static IEnumerable<Wait> DeadRadio(PlantScene scene)
    {
        if (SiteJustHeard(scene) is not { } site)
            yield break;

        var recorder = site.Recorder;
        recorder.LoseLink();
        yield return scene.Linger(recorder.HeartbeatInterval * 9 / 4, recorder.HeartbeatInterval * 3);
        scene.Shows(site, recorder.Unit, recorder.LastHeard, "The recorder's radio was dead for more than two heartbeats.");
        recorder.RegainLink();
    }

    // A loss casts doubt on everything since the recorder was last heard, and that must not reach back into an earlier fault.
    private static Site? SiteJustHeard(PlantScene scene) =>
        scene.Pick(scene.Plant.Sites.Where(site => scene.Now - site.Recorder.LastHeard < Second));
}
