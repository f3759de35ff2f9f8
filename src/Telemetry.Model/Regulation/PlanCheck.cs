using Telemetry.Model.Findings;
using Telemetry.Model.Territories;

namespace Telemetry.Model.Regulation;

/// <summary>A breach that shows in the territory file alone. Its logic is in Telemetry.Detection.</summary>
/// <param name="Basis">Every citation that a warning of this check can carry.</param>
internal sealed record PlanCheck(string Name, string Meaning, IReadOnlyList<Citation> Basis)
{
    private static readonly List<PlanCheck> Defined = [];

    public static readonly PlanCheck SignalLocking = Define("plan.signal-locking",
        "An interlocking signal that can show better than restricting, or a controlled one whose route or traffic can change, "
        + "has no time or approach locking.", "0305-01", "0407-01");

    public static readonly PlanCheck LockTime = Define("plan.lock-time",
        "A hand switch's lock, or a signal in lieu of one, has no time to run.", "236.207", "0314-04", "0410-03", "0410-04", "0410-05");

    public static readonly PlanCheck HandSwitch = Define("plan.hand-switch",
        "A hand switch in an interlocking or under traffic control has no lock, and the speed is over 20 mph (30 on a siding).",
        "0314-01", "0410-01", "0410-02");

    public static readonly PlanCheck RouteLocking = Define("plan.route-locking",
        "A power switch is in no track circuit, or in none of a route over it, or the first one begins over 13 ft past the signal.",
        "0302-01", "0302-02", "0408-01", "0408-03");

    public static readonly PlanCheck UnsignaledSwitch = Define("plan.unsignaled-switch",
        "No signal governs moves over a power switch in an interlocking.", "0301-01");

    public static readonly PlanCheck RouteHole = Define("plan.route-hole",
        "A route skips a track circuit that another route or approach has, or stops short of its next signal.",
        "236.201", "0311-01", "0311-02", "0402-01");

    public static readonly PlanCheck RouteSwitch = Define("plan.route-switch",
        "A route runs over a switch's track circuit, but does not list the switch.", "236.202", "0303-01");

    public static readonly PlanCheck UnprotectedDevice = Define("plan.device",
        "No route lists a bridge or a detector.", "0312-01", "236.601");

    public static readonly PlanCheck ApproachSignal = Define("plan.approach-signal",
        "A home signal on main track has no approach signal, or only one that can never show better than approach.", "0310-01", "0310-02");

    public static readonly PlanCheck Spacing = Define("plan.spacing",
        "A block, or the way from a signal to its detector, is shorter than stopping distance. Under train stop or train control, "
        + "a block must also hold the run during the delay time.", "236.24", "0563-02", "0601-01");

    public static readonly PlanCheck TrackCircuit = Define("plan.track-circuit",
        "With no special circuit, a car could straddle a track circuit, or a locomotive could stand in a dead section.",
            "236.54", "236.55");

    public static IReadOnlyList<PlanCheck> All => Defined;

    /// <summary>Picks from <see cref="Basis"/>, so that a check cannot cite what it does not list.</summary>
    public PlanWarning Warn(string basis, Element subject, string summary) =>
        new(this, Basis.First(Rule.ParseBasis(basis).Equals), subject, summary);

    private static PlanCheck Define(string name, string meaning, params string[] basis)
    {
        Defined.Add(new PlanCheck(name, meaning, [.. basis.Select(Rule.ParseBasis)]));
        return Defined[^1];
    }
}

internal sealed record PlanWarning(PlanCheck Check, Citation Citation, Element Subject, string Summary)
{
    public override string ToString() =>
        $"{Summary} ({Check.Name}; 49 CFR {Citation.Section}{(Citation.DefectCode is { } code ? $", defect {code}" : "")})";
}
