namespace Telemetry.Model;

/// <summary>What a rule is called and stands for. Its logic is in Telemetry.Detection.</summary>
/// <param name="Reportable">A candidate for a report under 49 CFR 233.7.</param>
/// <param name="Basis">Every citation that a finding of this rule can carry.</param>
internal sealed record Rule(string Name, Severity Severity, bool Reportable, string Subject, string Meaning, IReadOnlyList<Citation> Basis)
{
    private static readonly List<Rule> Defined = [];

    public static readonly Rule LossOfShunt = Warning("loss-of-shunt", "track",
        "A track with a train on it reads clear for 5 s or less.", "236.51");

    public static readonly Rule TrainLost = Critical("train-lost", "track",
        "A train's track reads clear for more than 5 s, and the train has gone nowhere else.", "236.51");

    public static readonly Rule TrackUnreliable = Critical("track.unreliable", "track",
        "A track loses a train, however briefly, for the third time in 7 days.", "236.51");

    public static readonly Rule TrackSkipped = Critical("track.skipped", "track",
        "A train is seen on both sides of a track that never showed it.", "236.51");

    public static readonly Rule UnexplainedOccupancy = Warning("unexplained-occupancy", "track",
        "A track reads occupied with no train that could have reached it.", "236.51");

    public static readonly Rule CutSection = Warning("cut-section", "track",
        "A track reads clear while the relay that feeds it at a cut-section is down.", "236.52");

    public static readonly Rule FalseProceedOccupied = Critical("false-proceed.occupied", "signal",
        "Better than restricting into an occupied track.", "236.205", "0311-01", "0311-02", "0402-01");

    public static readonly Rule FalseProceedSwitch = Critical("false-proceed.switch", "signal",
        "Better than restricting with no route lined.", "236.202", "0303-02");

    public static readonly Rule FalseProceedConflict = Critical("false-proceed.conflict", "signal",
        "Two signals show proceed on conflicting routes.", "236.204", "0308-01", "0403-01", "0403-02", "0404-01");

    public static readonly Rule FalseProceedTraffic = Critical("false-proceed.traffic", "signal",
        "Proceed into a section against a train that is in it.", "0405-01");

    public static readonly Rule FalseProceedSequence = Critical("false-proceed.sequence", "signal",
        "Better than approach while the next signal is at stop.", "236.24", "236.310");

    public static readonly Rule FalseProceedDisplay = Critical("false-proceed.display", "signal",
        "The aspect shown is better than the one intended.", "236.23");

    public static readonly Rule FalseProceedBridge = Critical("false-proceed.bridge", "signal",
        "Proceed over a movable bridge that is not locked.", "0312-01");

    public static readonly Rule FalseProceedDetector = Critical("false-proceed.detector", "signal",
        "Better than restricting past a tripped slide fence or like detector.", "236.601");

    public static readonly Rule FalseProceedCrossing = Critical("false-proceed.crossing", "signal",
        "An automatic interlocking shows proceed with a train inside its limits on a conflicting route.", "0311-03");

    public static readonly Rule FalseProceedCab = Critical("false-proceed.cab", "locomotive",
        "The cab signal stays better than the wayside signal just passed.", "0514-01", "0512-01", "0512-02", "0512-03", "0512-04");

    public static readonly Rule ReleaseOccupied = Critical("route-release.occupied", "switch",
        "A power switch is released under or ahead of a train.", "0302-03", "0408-02");

    public static readonly Rule ReleaseEarly = Critical("route-release.early", "switch",
        "A power switch is released less than 5 s after its track cleared.", "0309-02");

    public static readonly Rule ReleaseUnderSignal = Critical("route-release.under-signal", "switch",
        "A switch is released while a signal over it shows proceed.", "236.207", "0307-06", "0314-03", "0410-06");

    public static readonly Rule TimeLocking = Critical("route-release.time-locking", "signal",
        "A route is released before 90% of its time has run.", "236.109", "0305-03", "0407-03", "0314-05", "0314-09", "0410-08");

    public static readonly Rule ApproachLocking = Critical("route-release.approach-locking", "signal",
        "A route is released before 90% of its time has run, with a train approaching.",
        "236.109", "0305-02", "0407-02", "0314-06", "0314-08", "0410-10");

    public static readonly Rule RouteChanged = Critical("route-release.route-changed", "signal",
        "An automatic interlocking changes route within 5 s of a track clearing.", "0309-01");

    public static readonly Rule InLieuOfLock = Critical("route-release.in-lieu", "signal",
        "A signal in lieu of a lock clears before the main track's signals are at stop and their time has run.",
        "0410-07", "0410-09", "0410-11");

    public static readonly Rule OffRoute = Critical("train.off-route", "signal",
        "A train that took a signal runs onto a track that neither its route nor the switches' indications lead to.", "236.202", "0303-02");

    // Not reportable: as a rule it is a train's doing, and the indication failed on the safe side.
    public static readonly Rule RunThrough = Define("switch.run-through", Severity.Critical, reportable: false, "switch",
        "A locked switch loses its indication under a train.");

    public static readonly Rule NoStroke = Critical("switch.no-stroke", "switch",
        "A power switch changes indication far too quickly for its points to have moved.", "236.202", "0303-02");

    public static readonly Rule MovedWhileBlocked = Critical("switch.moved-while-blocked", "switch",
        "A switch is thrown while the dispatcher has it blocked.");

    // Not reportable: it is the crew's doing, and no failure of the apparatus.
    public static readonly Rule Overrun = Define("signal.overrun", Severity.Critical, reportable: false, "signal",
        "A train passes a controlled or interlocking signal at stop with no route lined, and goes on or bursts the switch.");

    public static readonly Rule ReleaseSlow = Warning("route-release.slow", "switch",
        "A power switch stays locked long after its train has gone or its time has run.");

    public static readonly Rule SwitchSlow = Warning("switch.slow", "switch",
        "A power switch is slow to complete a throw, or never does.");

    public static readonly Rule IndicationLost = Warning("switch.indication-lost", "switch",
        "A switch stops indicating its position without being thrown.");

    public static readonly Rule SignalDark = Warning("signal.dark", "signal",
        "A signal that should be lit proves no lamp.");

    public static readonly Rule SignalBobbing = Warning("signal.bobbing", "signal",
        "A signal drops to stop and clears again, time after time.");

    public static readonly Rule DroppedEarly = Warning("signal.dropped-early", "signal",
        "An automatic interlocking's approach-locked signal drops less than 5 s after its approach reads clear.", "0309-01");

    public static readonly Rule PassedAtStop = Warning("signal.passed-at-stop", "signal",
        "A train passes a controlled or interlocking signal at stop.");

    public static readonly Rule PowerOff = Warning("site.power-off", "site",
        "A site has lost power, so its dropped relays say nothing about trains or switches.");

    public static readonly Rule CabDelayTime = Critical("cab.delay-time", "locomotive",
        "A downgrade gets neither acknowledgment nor a penalty application within the delay time.", "0504-02", "0563-01");

    public static readonly Rule CabOverspeed = Critical("cab.overspeed", "locomotive",
        "Train control lets a train run more than 3 mph over its cab signal's speed.", "0503-01");

    public static readonly Rule CabBrakeRelease = Critical("cab.brake-release", "locomotive",
        "A penalty application ends with the train still too fast, and the cab signal no better.", "0506-01", "0506-02");

    // Not reportable: it is the crew's doing, and no failure of the apparatus.
    public static readonly Rule CabCutOutSpeed = Define("cab.cut-out-speed", Severity.Critical, reportable: false, "locomotive",
        "A train with its apparatus cut out runs too fast for more than a minute.", "0567-01", "0567-02", "0567-06");

    public static readonly Rule CabAudible = Warning("cab.audible", "locomotive",
        "A downgrade sounds no alarm.", "0513-01");

    public static readonly Rule CabAcknowledgeTime = Warning("cab.acknowledge-time", "locomotive",
        "An intermittent train stop is held acknowledged for more than 30 s with no penalty.", "0564-01");

    public static readonly Rule CabSupplyVoltage = Warning("cab.supply-voltage", "locomotive",
        "The apparatus's supply is more than 10% from its rating.", "0551-01", "0551-02");

    public static readonly Rule CabLowerSpeed = Warning("cab.lower-speed", "locomotive",
        "The cab and wayside signals disagree, and the train exceeds the lower of their speeds.", "0568-01");

    public static readonly Rule CabMissedSignal = Warning("cab.missed-signal", "locomotive",
        "An intermittent train stop does not respond to a restrictive signal.", "0502-05");

    public static readonly Rule RecorderUnreadable = Warning("recorder.unreadable", "channel",
        "A locomotive reports a value that its channel cannot have, so the rules that need it are blind.");

    public static readonly Rule RecorderGap = Define("recorder.gap", Severity.Info, reportable: false, "unit",
        "A unit's counter shows that events are missing or out of turn.");

    public static readonly Rule RecorderSilent = Warning("recorder.silent", "unit",
        "A unit is unheard for more than twice its heartbeat.");

    public static readonly Rule RecorderClock = Warning("recorder.clock", "unit",
        "A unit's clock steps back, disagrees with a neighbor's, or is ahead of the live service's.");

    public static IReadOnlyList<Rule> All => Defined;

    public static Rule? Named(string name) => Defined.Find(rule => rule.Name == name);

    /// <summary>Picks from <see cref="Basis"/> by section or defect code, so that a rule cannot cite what it does not list.</summary>
    public Citation Cite(string basis) => Basis.First(ParseBasis(basis).Equals);

    private static Rule Critical(string name, string subject, string meaning, params string[] basis) =>
        Define(name, Severity.Critical, reportable: true, subject, meaning, basis);

    private static Rule Warning(string name, string subject, string meaning, params string[] basis) =>
        Define(name, Severity.Warning, reportable: false, subject, meaning, basis);

    private static Rule Define(string name, Severity severity, bool reportable, string subject, string meaning, params string[] basis)
    {
        Defined.Add(new Rule(name, severity, reportable, subject, meaning, [.. basis.Select(ParseBasis)]));
        return Defined[^1];
    }

    /// <summary>Reads a section, such as 236.51, or a defect code, such as 0309-02.</summary>
    public static Citation ParseBasis(string basis) => basis.Contains('-') ? Citation.Defect(basis) : new Citation(basis);
}
