using System.Runtime.InteropServices;
using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Common;

/// <summary>
/// An aspect and a cause against it are both true, and either that holds, or the cause stood for more than settle before and
/// after the aspect appeared. The second form catches a signal that only flashes green into an occupied block.
/// </summary>
internal sealed class ShowsDespite : Watch
{
    private readonly Signal _signal;
    private readonly Fact _aspect;
    private readonly Fact _cause;
    private readonly Fact _both;
    private readonly Fact _flashing;
    private readonly long _settle;
    private readonly long _wait;
    private readonly Describe _describe;
    private readonly List<Flash> _flashes = [];

    private ShowsDespite(Plant plant, Signal signal, Fact aspect, Fact cause, Describe describe, SlowTracks? slow) : base(plant)
    {
        (_signal, _aspect, _cause, _both, _describe) = (signal, aspect, cause, aspect & cause, describe);
        _settle = signal.Site.Timing.Settle;
        _flashing = plant.Flashing(signal);
        _wait = Math.Max(_settle + (slow?.LongestToClear ?? 0), _flashing == !plant.Circuit.Always ? 0 : Flashing.LongestCycle);
        Holds.LongerThan(_settle, plant, _both, start => describe(start, plant.Showing(signal)), slow is null ? null : slow.Lag);
        Listen(_both);
    }

    /// <summary>Called while the cause is true.</summary>
    public delegate Claim Describe(long start, Aspect shown);

    /// <param name="slow">Where the cause is an occupied track.</param>
    public static void Watch(Plant plant, Signal signal, Fact aspect, Fact cause, Describe describe, SlowTracks? slow = null) =>
        _ = new ShowsDespite(plant, signal, aspect, cause, describe, slow);

    public override void Update()
    {
        if (_aspect.Rose && _cause.HasStoodSince(Now - _settle - 1))
        {
            _flashes.Add(new Flash(Now, null, Plant.AspectIndex(_signal)));
            if (!AlarmIsSet) WakeAfter(Now + _wait);
        }
        else if (!_both.IsTrue && _flashes is [.., { End: null }])
        {
            CollectionsMarshal.AsSpan(_flashes)[^1].End = Math.Max(_both.Since, _flashes[^1].Start);
        }
    }

    protected override void SerializeOwn(StateSerializer state) => state.List(_flashes);

    protected override void OnAlarm()
    {
        var flash = _flashes[0];
        _flashes.RemoveAt(0);
        if (_flashes.Count > 0) WakeAfter(_flashes[0].Start + _wait);

        // One that has not ended is no flash: it holds.
        if (flash.End is not { } end || !_cause.HasStoodSince(flash.Start)) return;

        // The first pulse of a flashing aspect reads as the steady one.
        if (_flashing.IsTrue && _flashing.Since > flash.Start) return;
        var claim = _describe(flash.Start, Plant.AspectAt(_signal, flash.Aspect)) with { End = end, Timed = true };
        Raise(claim.Citing(_signal, through: flash.Start));
    }

    private record struct Flash(long Start, long? End, int Aspect);
}
