namespace Telemetry.Simulation.Mixed;

/// <summary>The kinds of work on a line of mixed operations.</summary>
internal enum Work
{
    TrainRun,
    Meet,
    CrossingOver,
    ClosingUp,
    StopAndProceed,
    Fleeting,
    SignalTakenAway,
    IntoYard,
    OutOfYard,
    IntoSpur,
    OutOfSpur,
    SwitchingSpur,
    SettingOut,
    PickingUp,
    BackingUp,
    HiRail,
    ShuntTest,
    LockingTest,
    HandThrow,
    SwitchBlocked,
    PowerDip,
    PowerOutage,
}

/// <summary>How often each kind of work was done on one line.</summary>
/// <param name="LongestRun">The longest that any train has been on the line, counting those still there.</param>
internal sealed record WorkDone(string Territory, IReadOnlyDictionary<Work, int> Counts, TimeSpan LongestRun);
