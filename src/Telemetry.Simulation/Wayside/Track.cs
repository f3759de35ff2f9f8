using Telemetry.Simulation.Operations;
using Telemetry.Simulation.Signaling;

namespace Telemetry.Simulation.Wayside;

/// <summary>A track circuit. <see cref="Occupant"/> is what is there; the relays are what the signaling believes.</summary>
internal sealed class Track
{
    /// <summary>Even a fifth short of this is well over the 5 s that 49 CFR 236.309 requires.</summary>
    public const long LossOfShuntDelay = 8 * Second;

    public Track(Site site, string id, long length)
    {
        Site = site;
        Id = id;
        Length = length;
        Relay = site.AddRelay($"{id}R", pickUpTime: 900);
        Repeater = new Relay(site, $"{id}PSR", LossOfShuntDelay);
        Relay.Changed += () => Repeater.Feed(Relay.IsUp);
        Relay.Changed += Notify;
        Repeater.Changed += Notify;
        Relay.Feed(true);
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

    public Relay Relay { get; }

    /// <summary>Slow to pick up, so that a moment's loss of shunt releases nothing.</summary>
    public Relay Repeater { get; }

    /// <summary>The other track of a diamond.</summary>
    public Track? Crosses { get; set; }

    public Section? Section { get; set; }

    public Train? Occupant { get; private set; }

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

    public void Enter(Train train)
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

    private void Notify()
    {
        LockedBy?.Update();
        Changed?.Invoke();
    }
}
