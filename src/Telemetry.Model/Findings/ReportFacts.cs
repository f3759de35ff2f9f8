using Telemetry.Model.Territories;

namespace Telemetry.Model.Findings;

/// <summary>The best that should have been shown, where the failure is that something better was.</summary>
internal enum IntendedAspect
{
    Stop,

    /// <summary>Or stop, at a signal that has no restricting aspect.</summary>
    Restricting,
    Approach,

    /// <summary>What the signal's control relays called for.</summary>
    CalledFor,

    /// <summary>For a cab signal, that of the wayside signal just passed.</summary>
    Wayside,
}

/// <summary>What a report under 49 CFR 233.7 says of a rule's findings.</summary>
/// <param name="Device">The words before the subject's id, given the subject if the territory still has it.</param>
/// <param name="Intended">Null where a lock, a track circuit or a brake failed, and no aspect was wrong.</param>
internal sealed record ReportFacts(Func<Element?, string> Device, IntendedAspect? Intended = null)
{
    public static ReportFacts TrackCircuit { get; } = Of("track circuit");

    public static ReportFacts Onboard { get; } = Of("the onboard apparatus of locomotive");

    public static ReportFacts SwitchLocking { get; } = new(subject => subject switch
    {
        Switch { Kind: SwitchKind.Power } => "the locking of power switch",
        Switch => "the electric lock of switch",
        _ => "switch",
    });

    public static ReportFacts Of(string device) => new(_ => device);

    public static ReportFacts Signal(IntendedAspect intended) => Of("signal") with { Intended = intended };
}

/// <summary>What is wrong with the record, for a rule that is about a recorder and not about the railroad.</summary>
internal enum RecordFlaw { Unreadable, Gap, Silence, Clock }
