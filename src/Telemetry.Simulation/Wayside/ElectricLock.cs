using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>A hand-thrown switch. Opening its lock's door puts the signals to stop, and it unlocks when their time has run.</summary>
internal sealed class ElectricLock : Switch
{
    private readonly Relay _doorOpen;
    private readonly Alarm _timer;

    public ElectricLock(Track track, string id, long lockingTime)
        : base(track, id, relayPrefix: "", lockRelay: "WLR")
    {
        TimeElement = new TimeElement(lockingTime);
        _doorOpen = Site.AddRelay("WLDR");
        _timer = new Alarm(Site.Clock, () => Unlocked.Feed(true));
    }

    public TimeElement TimeElement { get; }

    public override IEnumerable<Relay> Relays => [.. base.Relays, _doorOpen];

    public override bool IsSecured(Position position) => base.IsSecured(position) && !_doorOpen.IsUp;

    public void OpenDoor()
    {
        _doorOpen.Feed(true);
        _timer.Set(TimeElement.RunningTime);
    }

    public void CloseDoor()
    {
        _timer.Cancel();
        Unlocked.Feed(false);
        _doorOpen.Feed(false);
    }
}
