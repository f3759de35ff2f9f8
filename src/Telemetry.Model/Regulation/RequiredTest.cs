using Telemetry.Model.Findings;

namespace Telemetry.Model.Regulation;

/// <summary>What was done to equipment that calls for a test at once, whatever the calendar says.</summary>
internal enum Work { Installed, Modified, Disarranged }

/// <summary>A span of the calendar. A month from January 31 is the last day of February.</summary>
internal readonly record struct Interval(int Months = 0, int Days = 0)
{
    public DateOnly After(DateOnly date) => date.AddMonths(Months).AddDays(Days);

    public override string ToString() =>
        Months > 12 ? Words.Counted(Months / 12, "year") : Months > 0 ? Words.Counted(Months, "month") : Words.Counted(Days, "day");
}

/// <summary>A test that Part 236 requires at intervals.</summary>
/// <param name="Lapsed">The defect when the interval has run out.</param>
/// <param name="AfterWork">The defect when it is not made after each kind of work that calls for it.</param>
internal sealed record RequiredTest(string Name, Interval Interval, Citation Lapsed, IReadOnlyDictionary<Work, Citation> AfterWork)
{
    private static readonly List<RequiredTest> Defined = [];

    public static readonly RequiredTest Timer = Define("timer", new(Months: 12), "236.109");
    public static readonly RequiredTest MechanicalLocking =
        Define("mechanical-locking", new(Months: 24), "0376-04", "0376-01", "0376-02", "0376-03");

    public static readonly RequiredTest ApproachLocking = Locking("approach-locking", "0377");
    public static readonly RequiredTest TimeLocking = Locking("time-locking", "0378");
    public static readonly RequiredTest RouteLocking = Locking("route-locking", "0379");
    public static readonly RequiredTest IndicationLocking = Locking("indication-locking", "0380");
    public static readonly RequiredTest TrafficLocking = Locking("traffic-locking", "0381");
    public static readonly RequiredTest SwitchObstruction = Define("switch-obstruction", new(Months: 1), "0382-02", "0382-01");
    public static readonly RequiredTest ValveLock = Define("valve-lock", new(Months: 3), "0383-01");
    public static readonly RequiredTest Valve = Define("valve", new(Months: 12), "0383-02");
    public static readonly RequiredTest ValveMagnet = Define("valve-magnet", new(Months: 12), "0383-03");
    public static readonly RequiredTest CrossProtection = Define("cross-protection", new(Months: 6), "0384-01");
    public static readonly RequiredTest RestoringFeature = Define("restoring-feature", new(Months: 3), "0386-01");
    public static readonly RequiredTest BridgeLocking = Define("bridge-locking", new(Months: 12), "0387-01");
    public static readonly RequiredTest RoadwayGaging = Define("roadway-element-gaging", new(Months: 1), "0576-01");
    public static readonly RequiredTest RoadwayElement = Define("roadway-element", new(Months: 6), "0576-02");
    public static readonly RequiredTest TestCircuit = Define("test-circuit", new(Months: 12), "0577-01");
    public static readonly RequiredTest AcknowledgmentCircuit = Define("acknowledgment-circuit", new(Months: 12), "0577-02");
    public static readonly RequiredTest CutInCircuit = Define("cut-in-circuit", new(Months: 12), "0577-03");
    public static readonly RequiredTest TestEquipment = Define("onboard-test-equipment", new(Months: 12), "0577-04");
    public static readonly RequiredTest Daily = Define("daily", new(Days: 1), "0586-01");
    public static readonly RequiredTest Departure = Define("departure", new(Days: 1), "0587-03");
    public static readonly RequiredTest Periodic = Define("periodic", new(Days: 92), "0588-01");
    public static readonly RequiredTest PeriodicInLieu = Define("periodic-in-lieu-of-daily", new(Months: 2), "0588-02");
    public static readonly RequiredTest Relay = Define("relay", new(Months: 72), "0589-01");
    public static readonly RequiredTest TorqueRelay = Define("torque-relay", new(Months: 24), "0589-02");
    public static readonly RequiredTest Pneumatic = Define("pneumatic-apparatus", new(Days: 736), "0590-01");

    public static IReadOnlyList<RequiredTest> All => Defined;

    /// <summary>It is made on a whole locomotive, of which there is one of each number.</summary>
    public bool IsOfLocomotive => this == Daily || this == Departure || this == Periodic || this == PeriodicInLieu || this == Pneumatic;

    public IEnumerable<Citation> Basis => AfterWork.Values.Append(Lapsed).Distinct();

    private static RequiredTest Locking(string name, string section) =>
        Define(name, new(Months: 24), $"{section}-02", $"{section}-01", $"{section}-01", $"{section}-01");

    /// <param name="afterWork">In the order of <see cref="Work"/>.</param>
    private static RequiredTest Define(string name, Interval interval, string lapsed, params string[] afterWork)
    {
        var defects = afterWork.Index().ToDictionary(defect => (Work)defect.Index, defect => Rule.ParseBasis(defect.Item));
        Defined.Add(new RequiredTest(name, interval, Rule.ParseBasis(lapsed), defects));
        return Defined[^1];
    }
}
