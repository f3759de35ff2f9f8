using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Mixed.Faults;

/// <summary>The faults of a line of mixed operations.</summary>
internal static class MixedFaults
{
    public static IReadOnlyList<FaultKind<MixedScene>> All { get; } =
    [
        new("failing-track", "track.unreliable", ShuntFaults.FailingTrack),
        new("lost-with-follower", "train-lost", ShuntFaults.LostWithFollower) { Suits = scene => scene.HasSeveralTrains },
        new("rusty-rail-with-follower", "loss-of-shunt", ShuntFaults.RustyRailWithFollower) { Suits = scene => scene.HasSeveralTrains },
        new("lost-beside-train", "train-lost", ShuntFaults.LostBesideTrain) { Suits = HasTrainsOnCrossovers },
        new("dead-track", "track.skipped", RouteFaults.DeadTrack),
        new("jumpered-indication", "train.off-route", RouteFaults.JumperedIndication),
        new("run-past-stop", "signal.overrun", RouteFaults.RunPastStop),
        new("split-switch", "switch.run-through", SwitchFaults.SplitSwitch),
        new("crossed-indication-wires", "switch.no-stroke", SwitchFaults.CrossedIndicationWires),
        new("failed-switch-block", "switch.moved-while-blocked", SwitchFaults.FailedSwitchBlock),
        AsOnThroughLines("rusty-rail", ShuntFaults.RustyRail),
        AsOnThroughLines("long-loss-of-shunt", ShuntFaults.LongLossOfShunt),
        AsOnThroughLines("broken-rail", WaysideFaults.BrokenRail),
        AsOnThroughLines("welded-home-relay", WaysideFaults.WeldedHomeRelay),
        AsOnThroughLines("wrapped-switch-contact", WaysideFaults.WrappedSwitchContact) with { Suits = HasLampsAlwaysLit },
        AsOnThroughLines("crossed-lamp-wires", WaysideFaults.CrossedLampWires) with { Suits = HasLampsAlwaysLit },
        AsOnThroughLines("failed-detector-locking", WaysideFaults.FailedDetectorLocking),
        AsOnThroughLines("missing-shunt-delay", WaysideFaults.MissingShuntDelay),
        AsOnThroughLines("failed-indication-locking", WaysideFaults.FailedIndicationLocking),
        AsOnThroughLines("short-timer", WaysideFaults.ShortTimer) with { Suits = HasTimeLocking },
        AsOnThroughLines("dropped-messages", RecorderFaults.DroppedMessages),
        AsOnThroughLines("dead-radio", RecorderFaults.DeadRadio),
    ];

    private static FaultKind<MixedScene> AsOnThroughLines(string name, Func<MixedScene, IEnumerable<Wait>> script) =>
        new(name, FaultKind.All.Single(kind => kind.Name == name).Rule, script);

    private static bool HasTrainsOnCrossovers(MixedScene scene) =>
        scene.HasSeveralTrains && scene.Line.Points.Any(point => point.Rails.Count == 2);

    // With no train near, an approach-lit signal shows nothing, right or wrong.
    private static bool HasLampsAlwaysLit(MixedScene scene) => scene.Line.Signals.Any(signal => signal.Lamps is { IsApproachLit: false });

    private static bool HasTimeLocking(MixedScene scene) =>
        scene.Line.Signals.Any(signal => signal is { IsDispatched: true, HasApproachLocking: false });
}
