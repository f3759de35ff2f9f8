using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Faults;

/// <summary>Trains whose wheels stop shunting. The circuit still works, so it drops for any other train.</summary>
internal static class ShuntFaults
{
    private const int LossesOfUnreliableTrack = 3;

    // How long the track reads clear.
    private static readonly (long Least, long Most) Brief = (2_500, 4_000);
    private static readonly (long Least, long Most) Lasting = (15 * Second, 40 * Second);

    public static IEnumerable<Wait> RustyRail(MixedScene scene) =>
        LoseAlone(scene, Brief, "Rust on the rails let the track relay pick up under a train for a moment.");

    public static IEnumerable<Wait> LongLossOfShunt(MixedScene scene) =>
        LoseAlone(scene, Lasting, "Sand on the rails insulated a whole train, and its block showed clear.");

    public static IEnumerable<Wait> RustyRailWithFollower(MixedScene scene) =>
        LoseAheadOfFollower(scene, Brief, "The track relay picked up for a moment under a stalled train, with another close behind.");

    public static IEnumerable<Wait> LostWithFollower(MixedScene scene) =>
        LoseAheadOfFollower(scene, Lasting, "A stalled train's block showed clear, and the signal cleared for the train close behind.");

    public static IEnumerable<Wait> LostBesideTrain(MixedScene scene)
    {
        if (scene.Pick(scene.Line.Points.Where(point => point.Rails.Count == 2)) is not { } point)
            yield break;
        var near = scene.Pick(point.Rails)!;
        var far = point.Rails.Find(rail => rail != near)!;
        if (LinedStraightOver(scene, near) is not { } train || train.Consist.Length > near.East - near.West - (40 * Meter))
            yield break;
        if (LinedStraightOver(scene, far) is not { } other)
            yield break;

        scene.Reserve(point);
        scene.Hold(train, train.Heading.Past(near.End(train.Heading), -20 * Meter));
        scene.Hold(other, other.Heading.Past(far.End(other.Heading), -20 * Meter));
        bool AreSideBySide() => train.Consist.OnlyRail == near && train.Speed == 0 && other.Consist.Rails.Contains(far);
        yield return scene.Await(AreSideBySide);
        yield return scene.Linger(20 * Second, Minute);
        if (AreSideBySide())
            yield return Lose(scene, train, Lasting, "A short train was lost on the crossovers, with another beside it on the other main.");
    }

    public static IEnumerable<Wait> FailingTrack(MixedScene scene)
    {
        var losses = scene.Losses;
        if (PickTrainAlone(scene, Brief, rail => losses.IsDueToFail(rail, scene.Now)) is not { } train)
            yield break;

        losses.Worsen(train.Consist.OnlyRail!);
        var isLast = losses.Failures == LossesOfUnreliableTrack;
        var description = $"A film on the rails made the track lose shunt: loss {losses.Failures} of {LossesOfUnreliableTrack}.";
        yield return Lose(scene, train, Brief, description, earlyRule: isLast ? null : "loss-of-shunt");
        if (isLast)
            losses.Mend();
    }

    private static IEnumerable<Wait> LoseAlone(MixedScene scene, (long, long) time, string description)
    {
        if (PickTrainAlone(scene, time, rail => rail != scene.Losses.Failing) is { } train)
            yield return Lose(scene, train, time, description);
    }

    /// <summary>Stalls a train in a block past an intermediate signal, and waits for the next train to reach the block behind.</summary>
    private static IEnumerable<Wait> LoseAheadOfFollower(MixedScene scene, (long, long) time, string description)
    {
        var road = scene.Pick(scene.Line.InnerRoads.Where(road => road is { Rails.Count: > 1, Trains.Count: > 1, WorkedBy: null }));
        if (road is not { Trains: [var leader, var follower, ..] })
            yield break;

        var back = leader.Heading.Opposite();
        var block = scene.Pick(road.Rails.Where(rail => rail != road.Last(back)))!;
        var spare = block.East - block.West - leader.Consist.Length;
        var place = back.Past(block.End(leader.Heading), scene.Plant.Dice.Between(100 * Meter, spare - (50 * Meter)));
        if (!leader.CanStopBy(place) || block == scene.Losses.Failing || !scene.RunningTrains.Contains(follower))
            yield break;

        scene.Hold(leader, place);
        var waitsForStop = scene.Plant.Dice.Toss();
        bool IsCloseBehind() =>
            leader.Consist.OnlyRail == block && block.Consists.Count == 1 && block.Beyond[back]!.Consists.Contains(follower.Consist);
        yield return scene.Await(() => IsCloseBehind() && (follower.Speed == 0 || !waitsForStop));
        yield return scene.Linger(15 * Second, 45 * Second);
        if (IsCloseBehind())
            yield return Lose(scene, leader, time, description);
    }

    /// <summary>A train that has been wholly in one block for a while, will stay there, and has its road to itself.</summary>
    private static Movement? PickTrainAlone(MixedScene scene, (long Least, long Most) time, Func<Rail, bool> suits) =>
        scene.Pick(scene.RunningTrains.Where(train =>
            train.Consist.OnlyRail is { Road: { Stretch.IsBoundary: false, Trains.Count: 1 } } rail
            && rail.Consists.Count == 1
            && rail.Beyond[train.Heading.Opposite()]!.Track.IsProvenClear
            && rail.Beyond[train.Heading]!.Track.IsProvenClear
            && train.DistanceTo(rail.End(train.Heading)) > train.Makeup.TopSpeed * (time.Most + (25 * Second)) / Second
            && suits(rail)));

    /// <summary>The train that has a signal straight over one main of a controlled point, and can still stop there.</summary>
    private static Movement? LinedStraightOver(MixedScene scene, Rail rail) =>
        scene.RunningTrains.FirstOrDefault(train =>
            train.DueRoute is { State: RouteState.Locked, Tracks: [var first, _], LeadsOffCircuit: false }
            && first == rail.Track
            && train.CanStopBy(rail.End(train.Heading.Opposite())));

    private static Wait Lose(MixedScene scene, Movement train, (long Least, long Most) time, string description, string? earlyRule = null)
    {
        return Wait.On(Script(train.Consist.OnlyRail!));

        IEnumerable<Wait> Script(Rail rail)
        {
            var (track, relay) = (rail.Track, rail.Track.Relay);
            train.Consist.SetShunting(false);
            yield return Wait.Until(() => relay.IsUp || rail.Consists.Count > 1, lookEvery: 50);
            if (relay.IsUp)
                scene.Shows(new Symptom(track.Site.Id, track.Id, relay.Since, description) { EarlyRule = earlyRule });

            // The time that the relay takes to drop again is part of the time for which it reads clear.
            yield return Wait.For(Math.Max(0, scene.Plant.Dice.Between(time.Least, time.Most) - relay.DropAwayTime));
            train.Consist.SetShunting(true);
            scene.Losses.Record(rail, scene.Now);

            // A train that started on the false clear needs this long to see the one ahead.
            yield return Wait.For(Minute);
        }
    }
}
