namespace Telemetry.Detection;

/// <summary>
/// signal.passed-at-stop: the lined route's first track, clear for more than 5 s, becomes occupied; the signal has shown stop
/// for settle; its nearest approach track is occupied; the route's second track is clear; and no signal's route was accepted
/// onto that track. Automatic block signals may be passed at stop, so they are left out.
/// </summary>
internal sealed class PassedAtStop : Watch
{
    private readonly Route _route;
    private readonly Fact _first;
    private readonly Fact[] _mustBeTrue;
    private readonly Fact _stop;
    private readonly Route[] _startingThere;
    private readonly Passage[] _leadingThere;

    private PassedAtStop(Plant plant, Route route) : base(plant)
    {
        var (signal, first) = (route.Signal, route.Tracks[0]);
        (_route, _first, _stop) = (route, plant.Occupied(first), !plant.Proceed(signal));
        _mustBeTrue = [plant.Occupied(signal.Approach[0]), plant.Lined(route), !plant.AnyOccupied(route.Tracks.Skip(1).Take(1))];

        var others = plant.Layout.RoutesOver(first);
        _startingThere = [.. others.Where(other => other.Tracks[0] == first)];
        // A route that only overlaps beyond this signal gives no right to pass it.
        _leadingThere = [.. others.Select(other => new { other, before = other.Tracks.TakeWhile(track => track != first).ToArray() })
            .Where(entry => entry.before is [.., var last] && last != signal.Approach[0])
            .Select(entry => new Passage(plant, entry.other, entry.before, [first]))];
        ListenForRise(_first);
    }

    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.Site.Kind == SiteKind.AutomaticBlock || signal.Approach.Count == 0) return;
        foreach (var route in signal.Routes) _ = new PassedAtStop(plant, route);
    }

    public override void Update()
    {
        if (!_first.Rose || Now - _first.WasSince <= Plant.LossOfShuntTime) return;
        foreach (var fact in _mustBeTrue)
        {
            if (!fact.IsTrue) return;
        }

        if (_stop.HasStoodSince(Now - _route.Signal.Site.Timing.Settle) && !MayHaveBeenAccepted()) Raise(Describe());
    }

    protected override void KeepOwn(Keeper keeper)
    {
    }

    private bool MayHaveBeenAccepted()
    {
        foreach (var route in _startingThere)
        {
            if (Plant.Proceed(route).AtAnyTimeSince(Now - route.Signal.Site.Timing.Settle) != Truth.False) return true;
        }

        foreach (var passage in _leadingThere)
        {
            if (!passage.TrainPresent.IsFalse && passage.AcceptedAt >= _first.WasSince) return true;
        }

        return false;
    }

    private Claim Describe()
    {
        var signal = _route.Signal;
        var summary = $"A train passed signal {signal.Located()} at stop, onto track {_route.Tracks[0].NameFrom(signal.Site)}; "
            + "check whether the dispatcher authorized it.";
        return new Claim(Rule.PassedAtStop, signal, Now, summary) { End = Now }.Citing(_route)
            .Citing([signal.Approach[0], .. _route.Tracks.Take(2)]);
    }
}
