using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>A relay follows its coil after a delay, and ignores a pulse that is shorter than that.</summary>
internal sealed class Relay
{
    private const long DropAwayTime = 150;

    private readonly Site _site;
    private readonly Alarm _armature;
    private bool _fed;
    private bool? _forced;

    public Relay(Site site, string name, long pickUpTime)
    {
        _site = site;
        _armature = new Alarm(site.Clock, Move);
        Name = name;
        PickUpTime = pickUpTime;
        Since = site.Clock.Now;
    }

    public event Action? Changed;

    public string Name { get; }

    public long PickUpTime { get; set; }

    public bool IsUp { get; private set; }

    /// <summary>When it last moved.</summary>
    public long Since { get; private set; }

    public bool HasBeenUpFor(long time) => IsUp && _site.Clock.Now - Since >= time;

    public void Feed(bool energized)
    {
        _fed = energized;
        Respond();
    }

    /// <summary>A defect takes the relay out of its circuit's control: up for a weld or false feed, down for an open wire.</summary>
    public void Force(bool up)
    {
        _forced = up;
        Respond();
    }

    public void Repair()
    {
        _forced = null;
        Respond();
    }

    private void Respond()
    {
        if ((_forced ?? _fed) == IsUp)
            _armature.Cancel();
        else if (!_armature.IsSet)
            _armature.Set(_site.Dice.Around(IsUp ? DropAwayTime : PickUpTime));
    }

    private void Move()
    {
        IsUp = !IsUp;
        Since = _site.Clock.Now;
        Changed?.Invoke();
    }
}
