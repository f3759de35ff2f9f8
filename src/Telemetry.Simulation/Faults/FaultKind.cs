using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Faults;

/// <summary>A physical defect, and the rule under which its effect should be reported.</summary>
/// <param name="Script">
/// Ends at once if this is not a moment at which the defect would show. Otherwise it breaks something, tells the scene what came
/// of that, and repairs it.
/// </param>
internal sealed record FaultKind<TScene>(string Name, string Rule, Func<TScene, IEnumerable<Wait>> Script)
{
    /// <summary>Whether a line has what the defect needs. On one that has not, it never falls due.</summary>
    public Func<TScene, bool> Suits { get; init; } = _ => true;
}

/// <summary>The faults of a line of through trains.</summary>
internal static class FaultKind
{
    /// <summary>The wayside's unsafe failures, and its recorders'.</summary>
    public static IReadOnlyList<FaultKind<Scene>> All { get; } =
    [
        new("rusty-rail", "loss-of-shunt", TrackFaults.RustyRail),
        new("welded-home-relay", "false-proceed.occupied", SignalFaults.WeldedHomeRelay),
        new("short-timer", "route-release.time-locking", LockingFaults.ShortTimer),
        new("long-loss-of-shunt", "train-lost", TrackFaults.LongLossOfShunt),
        new("broken-rail", "unexplained-occupancy", TrackFaults.BrokenRail),
        new("bobbing-relay", "unexplained-occupancy", TrackFaults.BobbingRelay),
        new("wrapped-switch-contact", "false-proceed.switch", SignalFaults.WrappedSwitchContact),
        new("foreign-current", "false-proceed.conflict", SignalFaults.ForeignCurrent),
        new("failed-traffic-locking", "false-proceed.traffic", SignalFaults.FailedTrafficLocking),
        new("crossed-line-wires", "false-proceed.sequence", SignalFaults.CrossedLineWires),
        new("crossed-lamp-wires", "false-proceed.display", SignalFaults.CrossedLampWires),
        new("wrapped-bridge-contact", "false-proceed.bridge", SignalFaults.WrappedBridgeContact),
        new("wrapped-fence-contact", "false-proceed.detector", SignalFaults.WrappedFenceContact),
        new("failed-detector-locking", "route-release.occupied", LockingFaults.FailedDetectorLocking),
        new("failed-route-locking", "route-release.occupied", LockingFaults.FailedRouteLocking),
        new("missing-shunt-delay", "route-release.early", LockingFaults.MissingShuntDelay),
        new("failed-indication-locking", "route-release.under-signal", LockingFaults.FailedIndicationLocking),
        new("short-lock-timer", "route-release.time-locking", LockingFaults.ShortLockTimer),
        new("short-approach-timer", "route-release.approach-locking", LockingFaults.ShortApproachTimer),
        new("missing-diamond-delay", "route-release.route-changed", LockingFaults.MissingDiamondDelay),
        new("overrun", "signal.passed-at-stop", MovementFaults.Overrun),
        new("dropped-messages", "recorder.gap", RecorderFaults.DroppedMessages),
        new("dead-radio", "recorder.silent", RecorderFaults.DeadRadio),
    ];

    public static IReadOnlyList<FaultKind<Scene>> Onboard { get; } =
    [
        new("stuck-cab-relay", "false-proceed.cab", OnboardFaults.StuckCabRelay),
        new("slow-brake-valve", "cab.delay-time", OnboardFaults.SlowBrakeValve),
        new("failed-governor", "cab.overspeed", OnboardFaults.FailedGovernor),
        new("leaking-reset", "cab.brake-release", OnboardFaults.LeakingReset),
        new("dead-alarm", "cab.audible", OnboardFaults.DeadAlarm),
        new("stuck-acknowledger", "cab.acknowledge-time", OnboardFaults.StuckAcknowledger),
        new("dead-receiver", "cab.missed-signal", OnboardFaults.DeadReceiver),
        new("speeding-cut-out", "cab.cut-out-speed", OnboardFaults.SpeedingCutOut),
        new("weak-converter", "cab.supply-voltage", OnboardFaults.WeakConverter),
    ];

    /// <summary>Failures on the safe side. They are injected only by name.</summary>
    public static IReadOnlyList<FaultKind<Scene>> Upkeep { get; } =
    [
        new("dry-slide-plates", "switch.slow", UpkeepFaults.DrySlidePlates),
        new("loose-point-detector", "switch.indication-lost", UpkeepFaults.LoosePointDetector),
        new("stuck-lock-relay", "route-release.slow", UpkeepFaults.StuckLockRelay),
        new("burned-out-lamp", "signal.dark", UpkeepFaults.BurnedOutLamp),
        new("loose-signal-wire", "signal.bobbing", UpkeepFaults.LooseSignalWire),
    ];

    public static IReadOnlyList<FaultKind<Scene>> Known { get; } = [.. All, .. Onboard, .. Upkeep];
}
