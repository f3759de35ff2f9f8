using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Trains;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>Track circuits that miss a train, or see one that is not there.</summary>
internal static class TrackFaults
{
    public static IEnumerable<Wait> RustyRail(Scene scene) =>
        LoseShunt(scene, 2_500, 4_000, "Rust on the rails let the track relay pick up under a train for a moment.");

    public static IEnumerable<Wait> LongLossOfShunt(Scene scene) =>
        LoseShunt(scene, 12 * Second, 25 * Second, "Sand on the rails insulated a whole train, and its block showed clear.");

    public static IEnumerable<Wait> BrokenRail(Scene scene)
    {
        var block = PickInnerBlock(scene);
        yield return scene.Empty(block.Section!);
        yield return Wait.On(BreakRail(scene, block));
    }

    public static IEnumerable<Wait> BreakRail(PlantScene scene, Track block)
    {
        block.Relay.Force(up: false);
        yield return scene.Linger(2 * Minute, 6 * Minute);
        scene.Shows(block.Site, block.Id, block.Relay.Since, "A broken rail dropped the track relay with no train near.");
        block.Relay.Repair();
    }

    public static IEnumerable<Wait> BobbingRelay(Scene scene)
    {
        var block = PickInnerBlock(scene);
        yield return scene.Empty(block.Section!);
        scene.Shows(block.Site, block.Id, scene.Now, "A loose bond wire made the track relay bob with no train near.");
        for (var bobs = scene.Line.Dice.Between(2, 4); bobs > 0; bobs--)
        {
            block.Relay.Force(up: false);
            yield return scene.Linger(2_500, 4_000);
            block.Relay.Repair();
            yield return scene.Linger(8 * Second, 20 * Second);
        }
    }

    // The train is alone in its section, so that nothing can follow it into the block that shows clear.
    private static IEnumerable<Wait> LoseShunt(Scene scene, long least, long most, string description)
    {
        var block = scene.Pick(scene.Dispatcher.Trains
            .Where(train => train.TimeToSignal > most + (10 * Second))
            .Select(train => train.OnlyTrack)
            .OfType<Track>()
            .Where(track => IsInnerBlock(track) && scene.Dispatcher.Sheet.TrainsIn(track.Section!) == 1)
            .Where(track => track.Section!.Tracks.All(other => other == track || other.IsProvenClear)));
        if (block is null)
            yield break;

        block.Relay.Force(up: true);
        yield return scene.Linger(least, most);
        scene.Shows(block.Site, block.Id, block.Relay.Since, description);
        block.Relay.Repair();
    }

    private static Track PickInnerBlock(Scene scene) =>
        scene.Pick(scene.Line.Sections.SelectMany(section => section.Tracks).Where(IsInnerBlock))!;

    /// <summary>A plain block with more of its section on both sides.</summary>
    private static bool IsInnerBlock(Track track) =>
        track is { Section: { } section, Length: > Train.MaxLength } && track != section.Tracks[0] && track != section.Tracks[^1];
}
