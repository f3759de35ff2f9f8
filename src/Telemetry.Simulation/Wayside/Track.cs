namespace Telemetry.Simulation.Wayside;

/// <summary>A track circuit. Its relays are what the signaling believes, whatever is really there.</summary>
internal sealed class Track
{
    /// <summary>Even a fifth short of this is well over the 5 s that 49 CFR 236.309 requires.</summary>
    public const long LossOfShuntDelay = 8 * Second;

    private const long PickUpTime = 900;

    private int _shunts;

    /// <param name="isDark">It has no circuit that the recorder or the territory file knows of.</param>
    public Track(Site site, string id, long length, bool isDark = false)
    {
        Site = site;
        Id = id;
        Length = length;
        IsDark = isDark;
        Relay = isDark ? new Relay(site, $"{id}R", PickUpTime) : site.AddRelay($"{id}R", PickUpTime);
        Repeater = new Relay(site, $"{id}PSR", LossOfShuntDelay);
        Relay.Changed += () => Repeater.Feed(Relay.IsUp);
        Relay.Changed += Notify;
        Repeater.Changed += Notify;
        Relay.Feed(true);
        if (!isDark)
            site.Tracks.Add(this);
    }

    /// <summary>One of its relays moved, or a route locked or released it.</summary>
    public event Action? Changed;

    public Site Site { get; }

    public string Id { get; }

    /// <summary>In meters.</summary>
    public long Length { get; }

    /// <summary>Trains appear and vanish here.</summary>
    public bool IsEntry { get; init; }

    public bool IsDark { get; }

    /// <summary>On coded track, the longest that its relay takes to drop and to pick up.</summary>
    public (long Shunt, long Clear)? CodeTimes { get; private set; }

    /// <summary>Up while the dispatcher has it under track and time.</summary>
    public Relay? Blocked { get; set; }

    public Relay Relay { get; }

    /// <summary>Slow to pick up, so that a moment's loss of shunt releases nothing.</summary>
    public Relay Repeater { get; }

    /// <summary>The other track of a diamond.</summary>
    public Track? Crosses { get; set; }

    public Section? Section { get; set; }

    /// <summary>The train on it, on a line of through trains.</summary>
    public ITrain? Occupant { get; private set; }

    public Route? LockedBy { get; private set; }

    /// <summary>Clear for long enough to be believed.</summary>
    public bool IsProvenClear => Relay.IsUp && Repeater.IsUp;

    public bool IsFree => LockedBy is null && IsProvenClear;

    public void Lock(Route route) => LockedBy = route;

    public void Release()
    {
        LockedBy = null;
        Changed?.Invoke();
    }

    public void Enter(ITrain train)
    {
        if (Occupant is not null || Crosses?.Occupant is not null)
            throw new InvalidOperationException($"Two trains collided on {Site.Id}/{Id}.");
        Occupant = train;
        Relay.Feed(false);
    }

    public void Leave()
    {
        Occupant = null;
        Relay.Feed(true);
    }

    /// <summary>Puts a vehicle or a test shunt across the rails, or takes one off. There may be several at once.</summary>
    public void Shunt(bool isOn)
    {
        _shunts += isOn ? 1 : -1;
        Relay.Feed(_shunts == 0);
    }

    public void UseCodes(long shuntTime, long clearTime)
    {
        // A relay may be a fifth slower than its nominal time.
        CodeTimes = (shuntTime, clearTime);
        Relay.DropAwayTime = shuntTime * 5 / 6;
        Relay.PickUpTime = clearTime * 5 / 6;
    }

    private void Notify()
    {
        LockedBy?.Update();
        Changed?.Invoke();
    }
}
