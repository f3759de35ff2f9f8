using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>
/// While a site's power is off, and for settle before and 5 s after, those of its track and switch relays that are down are unknown.
/// </summary>
internal sealed class PowerSupply : Watch
{
    private readonly Site _site;
    private readonly RecordedPoint[] _relays;
    private readonly long _recovery;

    public PowerSupply(Plant plant, Site site, Condition off) : base(plant)
    {
        (_site, Off, Dead) = (site, plant.Is(off), plant.Circuit.Input(Truth.False));
        _relays = [.. site.Tracks.Concat<Element>(site.Switches).SelectMany(plant.Points.Of).Distinct()];
        _recovery = Site.PowerRecovery + site.Tracks.Select(track => track.ClearTime).DefaultIfEmpty().Max();
        Listen(Off);
    }

    public Fact Off { get; }

    /// <summary>The power is off, or its relays have not had time to pick up since. Never unknown.</summary>
    public Fact Dead { get; }

    /// <summary>Points change only between steps, so even what is due now waits for the alarm.</summary>
    public override void Update()
    {
        if (Off.IsTrue == Dead.IsTrue) CancelAlarm();
        else if (Off.IsTrue) WakeAfter(Now - 1);
        else if (!AlarmIsSet) WakeAfter(Now + _recovery);
    }

    protected override void SerializeOwn(StateSerializer state)
    {
    }

    protected override void OnAlarm()
    {
        if (Off.IsTrue) DoubtWhatJustDropped(Now - _site.Timing.Settle);
        foreach (var relay in _relays) relay.Power(on: !Off.IsTrue);
        Plant.Circuit.Drive(Dead, Off.IsTrue ? Truth.True : Truth.False);
    }

    private void DoubtWhatJustDropped(long from)
    {
        var reason = $"Site {_site.Label} lost power at {Times.Iso(Now)}.";
        Plant.Ledger.Doubt(point => _relays.Contains(point) && point.DroppedSince(from), from - 1, reason);
        Plant.Circuit.Backdate(from);
    }
}
