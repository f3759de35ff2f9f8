namespace Telemetry.Simulation.Wayside;

/// <summary>The contacts in a signal's control circuit that a stray jumper can bridge.</summary>
internal enum Contact
{
    None,
    Switch,
    Device,
    Traffic,
}

/// <summary>A signal and its control circuit.</summary>
internal sealed class Signal
{
    private Action? _whenCleared;

    public Signal(Site site, string id, Heading heading, Track approach)
    {
        Site = site;
        Id = id;
        Heading = heading;
        Approach = approach;
        Home = site.AddRelay($"{id}HR");
        Distant = site.AddRelay($"{id}DR");
        Lamps = IsAutomatic ? new Lamps(this) : null;
        site.Signals.Add(this);
    }

    public Site Site { get; }

    public string Id { get; }

    public Heading Heading { get; }

    public Track Approach { get; }

    /// <summary>Up for approach or better.</summary>
    public Relay Home { get; }

    /// <summary>Up, with <see cref="Home"/>, for clear.</summary>
    public Relay Distant { get; }

    /// <summary>Up for restricting, on a signal that leads into a siding.</summary>
    public Relay? Restricting { get; private set; }

    public Lamps? Lamps { get; }

    /// <summary>Up while its route is to stay locked for the next train, on a signal that can be fleeted.</summary>
    public Relay? Fleeted { get; private set; }

    /// <summary>What holds the route when the signal is taken away. An automatic signal has none.</summary>
    public TimeElement? TimeElement { get; init; }

    /// <summary>The time runs only if a train is approaching.</summary>
    public bool HasApproachLocking { get; init; }

    public List<Route> Routes { get; } = [];

    /// <summary>The route set and not yet entered. An automatic signal's only route is always set.</summary>
    public Route? Route { get; private set; }

    /// <summary>The aspect that the control circuit calls for. The relays and lamps follow it, unless they are faulty.</summary>
    public Aspect Aspect { get; private set; }

    /// <summary>The aspect that its relays give at this moment.</summary>
    public Aspect Shown => (Home.IsUp, Distant.IsUp) switch
    {
        (true, true) => Aspect.Clear,
        (true, false) => Aspect.Approach,
        _ => Restricting is { IsUp: true } ? Aspect.Restricting : Aspect.Stop,
    };

    /// <summary>When it last left stop.</summary>
    public long ClearedAt { get; private set; }

    public Contact Jumpered { get; private set; }

    public bool IsAutomatic => Site.Kind == SiteKind.AutomaticBlock;

    public bool IsDispatched => Site.Kind is SiteKind.ControlledPoint or SiteKind.Interlocking;

    public ITrain? ApproachingTrain => Approach.Occupant is { } train && train.NextSignal == this ? train : null;

    /// <summary>It has shown proceed for some seconds, and no train will reach it within <paramref name="time"/>.</summary>
    public bool StaysClearFor(long time) =>
        Aspect != Aspect.Stop
        && Site.Clock.Now - ClearedAt > 5 * Second
        && Route!.Tracks[0].Occupant is null
        && !(ApproachingTrain?.TimeToSignal <= time);

    /// <summary>Connects the control circuit, once every route knows its next signal.</summary>
    public void Wire()
    {
        if (Routes.Exists(route => route.IsRestricted || route.AllowsCallOn))
            Restricting = Site.AddRelay($"{Id}BR");
        foreach (var relay in Routes.SelectMany(route => route.Relays).Distinct())
            relay.Changed += Update;
        Govern(IsAutomatic ? Routes[0] : null);
    }

    public void AllowFleeting()
    {
        Fleeted = Site.AddBatteryRelay($"{Id}FLR");
        Fleeted.Changed += () => Routes.ForEach(route => route.Update());
    }

    public void Govern(Route? route)
    {
        Route = route;
        Update();
    }

    public void Jumper(Contact contact)
    {
        Jumpered = contact;
        Update();
    }

    public void WhenCleared(Action action) => _whenCleared = action;

    public void Update()
    {
        var previous = Aspect;
        Aspect = Called();
        if (Aspect == previous)
            return;

        Home.Feed(Aspect >= Aspect.Approach);
        Distant.Feed(Aspect == Aspect.Clear);
        Restricting?.Feed(Aspect == Aspect.Restricting);
        if (previous == Aspect.Stop)
        {
            ClearedAt = Site.Clock.Now;
            (var waiting, _whenCleared) = (_whenCleared, null);
            waiting?.Invoke();
        }
    }

    private Aspect Called()
    {
        if (Route is not { } route || !(IsAutomatic || route.State == RouteState.Locked) || !route.IsSafe)
            return Aspect.Stop;
        if (route.IsRestricted || route.IsCallOn)
            return Aspect.Restricting;
        return route.Next is { Home.IsUp: false } ? Aspect.Approach : Aspect.Clear;
    }
}
