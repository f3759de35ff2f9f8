using System.Runtime.InteropServices;

namespace Telemetry.Detection;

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
    private readonly long _settle;
    private readonly Describe _describe;
    private readonly List<Flash> _flashes = [];

    private ShowsDespite(Plant plant, Signal signal, Fact aspect, Fact cause, Describe describe) : base(plant)
    {
        (_signal, _aspect, _cause, _both, _describe) = (signal, aspect, cause, aspect & cause, describe);
        _settle = signal.Site.Timing.Settle;
        Holds.LongerThan(_settle, plant, _both, start => describe(start, plant.Showing(signal)));
        Listen(_both);
    }

    /// <summary>Called while the cause is true.</summary>
    public delegate Claim Describe(long start, Aspect shown);

    public static void Watch(Plant plant, Signal signal, Fact aspect, Fact cause, Describe describe) =>
        _ = new ShowsDespite(plant, signal, aspect, cause, describe);

    public override void Update()
    {
        if (_aspect.Rose && _cause.HasStoodSince(Now - _settle - 1))
        {
            _flashes.Add(new Flash(Now, null, Plant.AspectIndex(_signal)));
            if (!AlarmIsSet) WakeAfter(Now + _settle);
        }
        else if (!_both.IsTrue && _flashes is [.., { End: null }])
        {
            CollectionsMarshal.AsSpan(_flashes)[^1].End = Math.Max(_both.Since, _flashes[^1].Start);
        }
    }

    protected override void KeepOwn(Keeper keeper) => keeper.List(_flashes);

    protected override void OnAlarm()
    {
        var flash = _flashes[0];
        _flashes.RemoveAt(0);
        if (_flashes.Count > 0) WakeAfter(_flashes[0].Start + _settle);

        // One that has not ended is no flash: it holds.
        if (flash.End is not { } end || !_cause.HasStoodSince(flash.Start)) return;
        var claim = _describe(flash.Start, _signal.Aspects[flash.Aspect].Aspect) with { End = end, Timed = true };
        Raise(claim.Citing(_signal, through: flash.Start));
    }

    private record struct Flash(long Start, long? End, int Aspect);
}
