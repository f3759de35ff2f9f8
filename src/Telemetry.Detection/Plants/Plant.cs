using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>A territory's tracks, switches and signals as facts, in the terms that the rules are written in.</summary>
internal sealed class Plant
{
    /// <summary>236.309: a loss of shunt of 5 seconds or less must change nothing.</summary>
    public const long LossOfShuntTime = 5 * Times.Second;

    private readonly IVerdicts _verdicts;
    private readonly Dictionary<Condition, Fact> _conditions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Signal, Fact> _proceed = [];
    private readonly Dictionary<Signal, Fact> _favorable = [];
    private readonly Dictionary<Route, Fact> _lined = [];
    private readonly Dictionary<Route, Fact> _routeProceed = [];
    private readonly Dictionary<Switch, SwitchMachine> _machines = [];
    private readonly Dictionary<Condition, Fact> _knownTrue = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Signal, Fact> _unlit = [];
    private readonly Dictionary<Point, Flasher> _flashers = [];
    private readonly Dictionary<Site, PowerSupply> _supplies = [];

    public Plant(Territory territory, NameTable names, IVerdicts verdicts)
    {
        (Territory, Names, _verdicts) = (territory, names, verdicts);
        Layout = new Layout(territory);
        Units = territory.Recorders.ToDictionary(recorder => recorder.Unit, recorder => new Unit(recorder));
        Points = new Points(Circuit, names, Units);
        Ledger = new Ledger(this, verdicts);

        foreach (var condition in territory.Conditions) _conditions[condition] = Wire(condition);
        foreach (var site in territory.Sites)
        {
            if (site.PowerOff is { } off) _supplies[site] = new PowerSupply(this, site, off);
        }

        var restricting = territory.Aspects["restricting"];
        foreach (var signal in territory.Signals)
        {
            if (signal.ApproachLit) _unlit[signal] = ApproachLighting.Unlit(this, signal);
            _proceed[signal] = BetterThan(Aspect.Stop, signal);
            _favorable[signal] = Shows(signal, aspect => aspect.IsBetterThan(restricting) ?? (signal.CallOn ? null : true));
            foreach (var route in signal.Routes)
            {
                _lined[route] = Circuit.All(route.Switches.Facts(entry => Indicates(entry.Switch, entry.Position)));
                _routeProceed[route] = _proceed[signal] & _lined[route];
            }
        }

        foreach (var points in territory.Switches) _machines[points] = new SwitchMachine(this, points);
        Work = new WorkAreas(this);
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

    public NameTable Names { get; }

    public WorkAreas Work { get; }

    public IVerdicts Verdicts => _verdicts;

    /// <summary>The watch that follows trains, which is built on the plant. A locomotive's plant has none.</summary>
    public Watch? Follower { get; set; }

    public Fact Is(Condition condition) => _conditions[condition];

    /// <summary>False while the condition is unknown, or if the territory gives none.</summary>
    public Fact IsKnownTrue(Condition? condition)
    {
        if (condition is null) return !Circuit.Always;
        if (!_knownTrue.TryGetValue(condition, out var fact)) _knownTrue[condition] = fact = new KnownTrue(this, Is(condition)).Known;
        return fact;
    }

    public Fact Occupied(Track track) => Is(track.Occupied);

    public Fact AnyOccupied(IEnumerable<Track> tracks) => Circuit.Any(tracks.Facts(Occupied));

    /// <summary>The switch indicates this position and not the other.</summary>
    public Fact Indicates(Switch points, Position position) =>
        position == Position.Normal ? Is(points.Normal) & !Is(points.Reverse) : Is(points.Reverse) & !Is(points.Normal);

    public SwitchMachine Machine(Switch points) => _machines[points];

    /// <summary>The site's power is off, or has only just returned.</summary>
    public Fact Dead(Site site) => _supplies.TryGetValue(site, out var supply) ? supply.Dead : !Circuit.Always;

    /// <summary>Any aspect but stop.</summary>
    public Fact Proceed(Signal signal) => _proceed[signal];

    /// <summary>Better than restricting.</summary>
    public Fact Favorable(Signal signal) => _favorable[signal];

    public Fact Lined(Route route) => _lined[route];

    /// <summary>A signal shows its aspect on its lined route.</summary>
    public Fact Proceed(Route route) => _routeProceed[route];

    /// <summary>Some lamp of the signal is flashing.</summary>
    public Fact Flashing(Signal signal) => _flashers.Count == 0
        ? !Circuit.Always
        : Circuit.Any(signal.Aspects.SelectMany(entry => entry.When.Tests).Where(test => test.Flashes).Facts(test => Flashes(test.Point)));

    /// <summary>Something is so of whichever route of the signal is lined.</summary>
    public Fact OnLinedRoute(Signal signal, Func<Route, Fact> fact) =>
        Circuit.Any(signal.Routes.Facts(route => Lined(route) & fact(route)));

    public Fact BetterThan(Aspect bar, Signal signal) => Shows(signal, aspect => aspect.IsBetterThan(bar));

    public Fact BetterThan(Aspect bar, IReadOnlyList<Display> aspects) =>
        Shows(aspects, aspect => aspect.IsBetterThan(bar));

    /// <summary>An approach-lit signal that is dark is not at stop. It is taken to show what is intended, or else is unknown.</summary>
    public Fact Shows(Signal signal, Func<Aspect, bool?> test)
    {
        var lit = Shows(signal.Aspects, test);
        if (!_unlit.TryGetValue(signal, out var unlit)) return lit;
        return lit | (unlit & (signal.Intended.Count > 0 ? Shows(signal.Intended, test) : Circuit.Unknowable));
    }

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

    public static Aspect AspectAt(Signal signal, int index) =>
        index < 0 ? Aspect.Stop
        : index < signal.Aspects.Count ? signal.Aspects[index].Aspect
        : signal.Intended[index - signal.Aspects.Count].Aspect;

    /// <summary>What the signal is known to show, as a number for <see cref="AspectAt"/> that a snapshot can hold.</summary>
    public int AspectIndex(Signal signal)
    {
        var lit = FirstTrue(signal.Aspects);
        var dark = lit < 0 && _unlit.TryGetValue(signal, out var unlit) && unlit.IsTrue;
        return dark && FirstTrue(signal.Intended) is >= 0 and var intended ? signal.Aspects.Count + intended : lit;
    }

    public Aspect Showing(Signal signal) => AspectAt(signal, AspectIndex(signal));

    public Aspect Showing(IReadOnlyList<Display> aspects) =>
        FirstTrue(aspects) is >= 0 and var index ? aspects[index].Aspect : Aspect.Stop;

    /// <summary>Learns late that a unit's points have been unknown since <paramref name="from"/>.</summary>
    public void Doubt(Unit unit, long from, bool untilReported, string reason)
    {
        unit.Doubted(from, Circuit.Now);
        Ledger.Doubt(point => point.Unit == unit, from, reason);
        Doubted?.Invoke(unit, from, reason);
        Circuit.Backdate(from);
        unit.DoubtPoints(untilReported);
        Circuit.CompleteStep();
    }

    /// <summary>Fills in the names of a measurement ahead of time, so that taking it allocates nothing.</summary>
    public Measurement Meter(Site site, Route? route, Switch? points) => new()
    {
        Territory = Names.Intern(Territory.Name),
        Site = Names.Intern(site.Id),
        Signal = Names.Intern(route is null ? "" : Reference(route.Signal, site)),
        Route = Names.Intern(route?.Id ?? ""),
        Switch = Names.Intern(points is null ? "" : Reference(points, site)),
    };

    public void Measure(in Measurement measurement) => _verdicts.Measured(measurement);

    public void Serialize(StateSerializer state)
    {
        Circuit.Serialize(state);
        Points.Serialize(state);
        Ledger.Serialize(state);
        foreach (var unit in Units.Values) unit.Serialize(state);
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

    private Fact Flashes(Point lamp)
    {
        if (!_flashers.TryGetValue(lamp, out var flasher)) _flashers[lamp] = flasher = new Flasher(this, Points.Named(lamp).Relay);
        return flasher.Flashes;
    }

    private Fact Wire(Condition condition) => condition switch
    {
        Condition.Test { Flashes: true } test => Flashes(test.Point),
        Condition.Test test => Points.Wire(test),
        Condition.Not not => !Wire(not.Operand),
        Condition.All all => Circuit.All(all.Operands.Facts(Wire)),
        Condition.Any any => Circuit.Any(any.Operands.Facts(Wire)),
        _ => throw new ArgumentOutOfRangeException(nameof(condition)),
    };
}
