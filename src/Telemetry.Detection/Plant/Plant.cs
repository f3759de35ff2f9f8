namespace Telemetry.Detection;

/// <summary>A territory's tracks, switches and signals as facts, in the terms that the rules are written in.</summary>
internal sealed class Plant
{
    /// <summary>236.309: a loss of shunt of 5 seconds or less must change nothing.</summary>
    public const long LossOfShuntTime = 5 * Times.Second;

    private readonly NameTable _names;
    private readonly IVerdicts _verdicts;
    private readonly Dictionary<Condition, Fact> _conditions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Signal, Fact> _proceed = [];
    private readonly Dictionary<Signal, Fact> _favorable = [];
    private readonly Dictionary<Route, Fact> _lined = [];
    private readonly Dictionary<Route, Fact> _routeProceed = [];
    private readonly Dictionary<Switch, SwitchMachine> _machines = [];

    public Plant(Territory territory, NameTable names, IVerdicts verdicts)
    {
        (Territory, _names, _verdicts) = (territory, names, verdicts);
        Layout = new Layout(territory);
        Units = territory.Recorders.ToDictionary(recorder => recorder.Unit, recorder => new Unit(recorder));
        Points = new Points(Circuit, names, Units);
        Ledger = new Ledger(this, verdicts);

        foreach (var condition in territory.Elements.SelectMany(element => element.Conditions)) _conditions[condition] = Wire(condition);
        foreach (var signal in territory.Signals)
        {
            _proceed[signal] = BetterThan(Aspect.Stop, signal.Aspects);
            _favorable[signal] = BetterThan(territory.Aspects["restricting"], signal.Aspects);
            foreach (var route in signal.Routes)
            {
                _lined[route] = Circuit.All(route.Switches.Facts(entry => Indicates(entry.Switch, entry.Position)));
                _routeProceed[route] = _proceed[signal] & _lined[route];
            }
        }

        foreach (var points in territory.Switches) _machines[points] = new SwitchMachine(this, points);
    }

    /// <summary>Told of each unit that proves to have been unknown, from when, and why.</summary>
    public event Action<Unit, long, string>? Doubted;

    public Territory Territory { get; }

    /// <summary>Set if this is the plant aboard a locomotive.</summary>
    public Visit? Visit { get; init; }

    public Layout Layout { get; }

    public Circuit Circuit { get; } = new();

    public IReadOnlyDictionary<string, Unit> Units { get; }

    public Points Points { get; }

    public Ledger Ledger { get; }

    public Fact Is(Condition condition) => _conditions[condition];

    public Fact Occupied(Track track) => Is(track.Occupied);

    public Fact AnyOccupied(IEnumerable<Track> tracks) => Circuit.Any(tracks.Facts(Occupied));

    /// <summary>The switch indicates this position and not the other.</summary>
    public Fact Indicates(Switch points, Position position) =>
        position == Position.Normal ? Is(points.Normal) & !Is(points.Reverse) : Is(points.Reverse) & !Is(points.Normal);

    public SwitchMachine Machine(Switch points) => _machines[points];

    /// <summary>Any aspect but stop.</summary>
    public Fact Proceed(Signal signal) => _proceed[signal];

    /// <summary>Better than restricting.</summary>
    public Fact Favorable(Signal signal) => _favorable[signal];

    public Fact Lined(Route route) => _lined[route];

    /// <summary>A signal shows its aspect on its lined route.</summary>
    public Fact Proceed(Route route) => _routeProceed[route];

    /// <summary>Something is so of whichever route of the signal is lined.</summary>
    public Fact OnLinedRoute(Signal signal, Func<Route, Fact> fact) =>
        Circuit.Any(signal.Routes.Facts(route => Lined(route) & fact(route)));

    public Fact BetterThan(Aspect bar, IReadOnlyList<Display> aspects) =>
        Shows(aspects, aspect => aspect.IsBetterThan(bar));

    /// <summary>Whether the aspect shown passes a test. It can be known while the aspect is not: "clear or approach" is proceed.</summary>
    public Fact Shows(IReadOnlyList<Display> aspects, Func<Aspect, bool?> test)
    {
        var otherwise = test(Aspect.Stop) == true ? Circuit.Always : !Circuit.Always;
        for (var index = aspects.Count - 1; index >= 0; index--)
        {
            var (aspect, when) = aspects[index];
            otherwise = test(aspect) switch
            {
                true => Is(when) | otherwise,
                false => !Is(when) & otherwise,
                null => (Is(when) & Circuit.Unknowable) | (!Is(when) & otherwise),
            };
        }

        return otherwise;
    }

    /// <summary>The first of the signal's aspects that is known to be lit, or -1.</summary>
    public int AspectIndex(Signal signal) => FirstTrue(signal.Aspects);

    public Aspect Showing(Signal signal) => Showing(signal.Aspects);

    public Aspect Showing(IReadOnlyList<Display> aspects) =>
        FirstTrue(aspects) is >= 0 and var index ? aspects[index].Aspect : Aspect.Stop;

    /// <summary>Learns late that a unit's points have been unknown since <paramref name="from"/>.</summary>
    public void Doubt(Unit unit, long from, bool untilReported, string reason)
    {
        unit.Doubted(from, Circuit.Now);
        Ledger.Doubt(unit, from, reason);
        Doubted?.Invoke(unit, from, reason);
        Circuit.Backdate(from);
        unit.DoubtPoints(untilReported);
        Circuit.CompleteStep();
    }

    /// <summary>Fills in the names of a measurement ahead of time, so that taking it allocates nothing.</summary>
    public Measurement Meter(Site site, Route? route, Switch? points) => new()
    {
        Territory = _names.Intern(Territory.Name),
        Site = _names.Intern(site.Id),
        Signal = _names.Intern(route is null ? "" : Reference(route.Signal, site)),
        Route = _names.Intern(route?.Id ?? ""),
        Switch = _names.Intern(points is null ? "" : Reference(points, site)),
    };

    public void Measure(in Measurement measurement) => _verdicts.Measured(measurement);

    public void Keep(Keeper keeper)
    {
        Circuit.Keep(keeper);
        Points.Keep(keeper);
        Ledger.Keep(keeper);
        foreach (var unit in Units.Values) unit.Keep(keeper);
    }

    private static string Reference(Element element, Site from) => element.Site == from ? element.Id : $"{element.Site.Id}/{element.Id}";

    private int FirstTrue(IReadOnlyList<Display> aspects)
    {
        for (var index = 0; index < aspects.Count; index++)
        {
            if (Is(aspects[index].When).IsTrue) return index;
        }

        return -1;
    }

    private Fact Wire(Condition condition) => condition switch
    {
        Condition.Test test => Points.Wire(test),
        Condition.Not not => !Wire(not.Operand),
        Condition.All all => Circuit.All(all.Operands.Facts(Wire)),
        Condition.Any any => Circuit.Any(any.Operands.Facts(Wire)),
        _ => throw new ArgumentOutOfRangeException(nameof(condition)),
    };
}
