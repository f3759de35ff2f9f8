namespace Telemetry.Model.Findings;

// Every rule, in the order in which they are listed.
internal sealed partial record Rule
{
    private static readonly List<Rule> Defined = [];

    public static readonly Rule LossOfShunt = Warning("loss-of-shunt", "track",
        "A track with a train on it reads clear for 5 s or less.", "236.51");

    public static readonly Rule TrainLost = Failure("train-lost", "track",
        ReportFacts.TrackCircuit,
        "A train's track reads clear for more than 5 s, and the train has gone nowhere else.", "236.51");

    public static readonly Rule TrackUnreliable = Failure("track.unreliable", "track",
        ReportFacts.TrackCircuit,
        "A track loses a train, however briefly, for the third time in 7 days.", "236.51");

    public static readonly Rule TrackSkipped = Failure("track.skipped", "track",
        ReportFacts.TrackCircuit,
        "A train is seen on both sides of a track that never showed it.", "236.51");

    public static readonly Rule UnexplainedOccupancy = Warning("unexplained-occupancy", "track",
        "A track reads occupied with no train that could have reached it.", "236.51");

    public static readonly Rule CutSection = Warning("cut-section", "track",
        "A track reads clear while the relay that feeds it at a cut-section is down.", "236.52");

    public static readonly Rule FalseProceedOccupied = Failure("false-proceed.occupied", "signal",
        ReportFacts.Signal(IntendedAspect.Restricting),
        "Better than restricting into an occupied track.", "236.205", "0311-01", "0311-02", "0402-01");

    public static readonly Rule FalseProceedSwitch = Failure("false-proceed.switch", "signal",
        ReportFacts.Signal(IntendedAspect.Restricting),
        "Better than restricting with no route lined.", "236.202", "0303-02");

    public static readonly Rule FalseProceedConflict = Failure("false-proceed.conflict", "signal",
        ReportFacts.Signal(IntendedAspect.Stop),
        "Two signals show proceed on conflicting routes.", "236.204", "0308-01", "0403-01", "0403-02", "0404-01");

    public static readonly Rule FalseProceedTraffic = Failure("false-proceed.traffic", "signal",
        ReportFacts.Signal(IntendedAspect.Stop),
        "Proceed into a section against a train that is in it.", "0405-01");

    public static readonly Rule FalseProceedSequence = Failure("false-proceed.sequence", "signal",
        ReportFacts.Signal(IntendedAspect.Approach),
        "Better than approach while the next signal is at stop.", "236.24", "236.310");

    public static readonly Rule FalseProceedDisplay = Failure("false-proceed.display", "signal",
        ReportFacts.Signal(IntendedAspect.CalledFor),
        "The aspect shown is better than the one intended.", "236.23");

    public static readonly Rule FalseProceedBridge = Failure("false-proceed.bridge", "signal",
        ReportFacts.Signal(IntendedAspect.Stop),
        "Proceed over a movable bridge that is not locked.", "0312-01");

    public static readonly Rule FalseProceedDetector = Failure("false-proceed.detector", "signal",
        ReportFacts.Signal(IntendedAspect.Restricting),
        "Better than restricting past a tripped slide fence or like detector.", "236.601");

    public static readonly Rule FalseProceedCrossing = Failure("false-proceed.crossing", "signal",
        ReportFacts.Signal(IntendedAspect.Stop),
        "An automatic interlocking shows proceed with a train inside its limits on a conflicting route.", "0311-03");

    public static readonly Rule FalseProceedCab = Failure("false-proceed.cab", "locomotive",
        ReportFacts.Onboard with { Intended = IntendedAspect.Wayside },
        "The cab signal stays better than the wayside signal just passed.", "0514-01", "0512-01", "0512-02", "0512-03", "0512-04");

    public static readonly Rule ReleaseOccupied = Release("route-release.occupied", "switch",
        ReportFacts.SwitchLocking,
        "A power switch is released under or ahead of a train.", "0302-03", "0408-02");

    public static readonly Rule ReleaseEarly = Release("route-release.early", "switch",
        ReportFacts.SwitchLocking,
        "A power switch is released less than 5 s after its track cleared.", "0309-02");

    public static readonly Rule ReleaseUnderSignal = Release("route-release.under-signal", "switch",
        ReportFacts.SwitchLocking,
        "A switch is released while a signal over it shows proceed.", "236.207", "0307-06", "0314-03", "0410-06");

    public static readonly Rule TimeLocking = Release("route-release.time-locking", "signal",
        ReportFacts.Of("the time locking of signal"),
        "A route is released before 90% of its time has run.", "236.109", "0305-03", "0407-03", "0314-05", "0314-09", "0410-08");

    public static readonly Rule ApproachLocking = Release("route-release.approach-locking", "signal",
        ReportFacts.Of("the approach locking of signal"),
        "A route is released before 90% of its time has run, with a train approaching.",
        "236.109", "0305-02", "0407-02", "0314-06", "0314-08", "0410-10");

    public static readonly Rule RouteChanged = Release("route-release.route-changed", "signal",
        ReportFacts.Signal(IntendedAspect.Stop),
        "An automatic interlocking changes route within 5 s of a track clearing.", "0309-01");

    public static readonly Rule InLieuOfLock = Release("route-release.in-lieu", "signal",
        ReportFacts.Signal(IntendedAspect.Stop),
        "A signal in lieu of a lock clears before the main track's signals are at stop and their time has run.",
        "0410-07", "0410-09", "0410-11");

    public static readonly Rule OffRoute = Failure("train.off-route", "signal",
        ReportFacts.Of("the switch indications in the route of signal"),
        "A train that took a signal runs onto a track that neither its route nor the switches' indications lead to.", "236.202", "0303-02");

    // Not reportable: as a rule it is a train's doing, and the indication failed on the safe side.
    public static readonly Rule RunThrough = Critical("switch.run-through", "switch",
        "A locked switch loses its indication under a train.");

    public static readonly Rule NoStroke = Failure("switch.no-stroke", "switch",
        ReportFacts.Of("the indication circuit of power switch"),
        "A power switch changes indication far too quickly for its points to have moved.", "0307-06");

    public static readonly Rule MovedWhileBlocked = Failure("switch.moved-while-blocked", "switch",
        ReportFacts.Of("the blocking of switch"),
        "A switch is thrown while the dispatcher has it blocked.");

    // Not reportable: it is the crew's doing, and no failure of the apparatus.
    public static readonly Rule Overrun = Critical("signal.overrun", "signal",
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

    public static readonly Rule CabDelayTime = Failure("cab.delay-time", "locomotive",
        ReportFacts.Onboard,
        "A downgrade gets neither acknowledgment nor a penalty application within the delay time.", "0504-02", "0563-01");

    public static readonly Rule CabOverspeed = Failure("cab.overspeed", "locomotive",
        ReportFacts.Onboard,
        "Train control lets a train run more than 3 mph over its cab signal's speed.", "0503-01");

    public static readonly Rule CabBrakeRelease = Failure("cab.brake-release", "locomotive",
        ReportFacts.Onboard,
        "A penalty application ends with the train still too fast, and the cab signal no better.", "0506-01", "0506-02");

    // Not reportable: it is the crew's doing, and no failure of the apparatus.
    public static readonly Rule CabCutOutSpeed = Critical("cab.cut-out-speed", "locomotive",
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

    public static readonly Rule RecorderUnreadable = OfRecorder("recorder.unreadable", Severity.Warning, "channel", RecordFlaw.Unreadable,
        "A locomotive reports a value that its channel cannot have, so the rules that need it are blind.");

    public static readonly Rule RecorderGap = OfRecorder("recorder.gap", Severity.Info, "unit", RecordFlaw.Gap,
        "A unit's counter shows that events are missing or out of turn.");

    public static readonly Rule RecorderSilent = OfRecorder("recorder.silent", Severity.Warning, "unit", RecordFlaw.Silence,
        "A unit is unheard for more than twice its heartbeat.");

    public static readonly Rule RecorderClock = OfRecorder("recorder.clock", Severity.Warning, "unit", RecordFlaw.Clock,
        "A unit's clock steps back, disagrees with a neighbor's, or is ahead of the live service's.");

    public static IReadOnlyList<Rule> All => Defined;

    /// <summary>A failure of the apparatus on the wrong side. It is reportable, and so must say what its report needs.</summary>
    private static Rule Failure(string name, string subject, ReportFacts facts, string meaning, params string[] basis) =>
        Define(new Rule(name, Severity.Critical, subject, meaning, Parse(basis)) { Facts = facts });

    private static Rule Release(string name, string subject, ReportFacts facts, string meaning, params string[] basis) =>
        Define(new Rule(name, Severity.Critical, subject, meaning, Parse(basis)) { Facts = facts, MeasuresTimeBefore = true });

    private static Rule Critical(string name, string subject, string meaning, params string[] basis) =>
        Define(new Rule(name, Severity.Critical, subject, meaning, Parse(basis)));

    private static Rule Warning(string name, string subject, string meaning, params string[] basis) =>
        Define(new Rule(name, Severity.Warning, subject, meaning, Parse(basis)));

    private static Rule OfRecorder(string name, Severity severity, string subject, RecordFlaw flaw, string meaning) =>
        Define(new Rule(name, severity, subject, meaning, []) { Flaw = flaw });

    private static Citation[] Parse(string[] basis) => Array.ConvertAll(basis, ParseBasis);

    private static Rule Define(Rule rule)
    {
        Defined.Add(rule);
        return rule;
    }
}
