using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>A relay follows its coil after a delay, and ignores a pulse that is shorter than that.</summary>
internal sealed class Relay
{
    private const long QuickDropAwayTime = 150;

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
        site.Relays.Add(this);
    }

    public event Action? Changed;

    public Site Site => _site;

    public string Name { get; }

    public long PickUpTime { get; set; }

    public long DropAwayTime { get; set; } = QuickDropAwayTime;

    /// <summary>It stays where it is when its site loses power.</summary>
    public bool IsOnBattery { get; set; }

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

    /// <summary>Starts toward where its coil and its supply now call for.</summary>
    public void Respond()
    {
        var hasPower = _site.HasPower || IsOnBattery;
        var dropAwayTime = hasPower ? DropAwayTime : QuickDropAwayTime;
        if ((hasPower && (_forced ?? _fed)) == IsUp)
            _armature.Cancel();
        else if (!_armature.IsSet)
            _armature.Set(_site.Dice.Around(IsUp ? dropAwayTime : PickUpTime));
    }

    private void Move()
    {
        IsUp = !IsUp;
        Since = _site.Clock.Now;
        Changed?.Invoke();
    }
}
