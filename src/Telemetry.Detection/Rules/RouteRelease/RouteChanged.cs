using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// route-release.route-changed (236.309): at an automatic interlocking, a route shows proceed 5 s or less after a conflicting
/// route's track inside the limits went clear, or after its approach did while it showed proceed.
/// </summary>
internal sealed class RouteChanged : Watch
{
    private readonly Route _route;
    private readonly Fact _proceed;
    private readonly Established[] _conflicts;

    private RouteChanged(Plant plant, Route route, Established[] conflicts) : base(plant)
    {
        (_route, _proceed, _conflicts) = (route, plant.Proceed(route), conflicts);
        ListenForRise(_proceed);
    }

    public static void Watch(Plant plant, Site site)
    {
        if (site.Kind != SiteKind.AutomaticInterlocking) return;
        var routes = site.Signals.SelectMany(signal => signal.Routes).ToList();
        var established = routes.SelectMany(plant.Layout.ConflictsOf).Where(route => route.Signal.Site == site).Distinct().ToDictionary(
            route => route,
            route => new Established(plant, route, Layout.InsideLimits(route)));
        foreach (var route in routes)
        {
            _ = new RouteChanged(
                plant, route, [.. plant.Layout.ConflictsOf(route).Select(established.GetValueOrDefault).OfType<Established>()]);
        }
    }

    public override void Update()
    {
        if (!_proceed.Rose) return;
        foreach (var other in _conflicts)
        {
            if (Now - other.ClearedAt > Plant.LossOfShuntTime) continue;
            Raise(Describe(other));
            return;
        }
    }

    protected override void SerializeOwn(StateSerializer state)
    {
    }

    private Claim Describe(Established other)
    {
        var (signal, waited) = (_route.Signal, Now - other.ClearedAt);
        var summary =
            $"Signal {signal.Located()} cleared only {Times.Spoken(waited)} after {Phrases.List("track", other.Cleared, signal.Site)} "
            + $"showed clear on the conflicting route of signal {other.Route.Signal.Id}, where a train may only have lost shunt.";
        var claim = new Claim(Rule.RouteChanged, signal, Now, summary)
        {
            End = Now,
            Measured = waited,
            Limit = Plant.LossOfShuntTime,
            EvidenceFrom = other.ClearedAt,
        };
        return claim.Citing(_route).Citing([.. other.Cleared, other.Route.Signal], through: other.ClearedAt);
    }

    /// <summary>Notes when a train last seemed to leave a route.</summary>
    private sealed class Established : Watch
    {
        private const int Approach = -1;

        private readonly Track[] _inside;
        private readonly Fact[] _occupied;
        private readonly Fact _approached;
        private readonly Fact _proceed;
        private int _cleared;

        public Established(Plant plant, Route route, Track[] inside) : base(plant)
        {
            (Route, _inside, _occupied) = (route, inside, inside.Facts(plant.Occupied));
            (_approached, _proceed) = (plant.AnyOccupied(route.Signal.Approach), plant.Proceed(route));
            ListenForRise([!_approached, .. inside.Facts(track => !plant.Occupied(track))]);
        }

        public Route Route { get; }

        public long ClearedAt { get; private set; } = Times.Never;

        public IEnumerable<Track> Cleared => _cleared == Approach ? Route.Signal.Approach : [_inside[_cleared]];

        public override void Update()
        {
            if (_approached.Fell && _proceed.Before == Truth.True) (ClearedAt, _cleared) = (Now, Approach);
            for (var track = 0; track < _occupied.Length; track++)
            {
                if (_occupied[track].Fell) (ClearedAt, _cleared) = (Now, track);
            }
        }

        protected override void SerializeOwn(StateSerializer state) => ClearedAt = state.Field(ref _cleared).Exchange(ClearedAt);
    }
}
