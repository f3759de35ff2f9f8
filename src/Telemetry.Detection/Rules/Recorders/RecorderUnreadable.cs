using Telemetry.Detection.Findings;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Recorders;

/// <summary>
/// recorder.unreadable: a locomotive's channel has a value that it cannot have, such as a cab signal that is no aspect. It is taken
/// as unknown, which would otherwise blind the rules in silence. Raised once a day at most for each channel.
/// </summary>
internal sealed class RecorderUnreadable : Watch
{
    private readonly Apparatus _on;
    private readonly CabChannel _channel;
    private readonly Func<Value, bool> _isReadable;
    private readonly string _expected;
    private long _raisedAt = Times.Never;

    private RecorderUnreadable(Apparatus on, CabChannel channel, Func<Value, bool> isReadable, string expected) : base(on.Plant)
    {
        (_on, _channel, _isReadable, _expected) = (on, channel, isReadable, expected);
        Listen(channel.Changed);
    }

    public static void Watch(Apparatus on)
    {
        _ = new RecorderUnreadable(on, on.Cab, _ => on.Shown is not null, "an aspect that the territory defines");
        foreach (var channel in new[] { on.Speed, on.Volts }) _ = new RecorderUnreadable(on, channel, value => !value.IsWord, "a number");
        foreach (var channel in new[] { on.Penalty, on.Acknowledge, on.Suppression, on.Audible, on.CutOut, on.AbsoluteBlock, on.Lead })
            _ = new RecorderUnreadable(on, channel, value => value.IsBit, "1 or 0");
    }

    public override void Update()
    {
        if (_channel.Value is not { } value || _isReadable(value) || Now - _raisedAt <= Times.Day) return;
        var name = _channel.Point!.Name;
        var summary = $"Locomotive {_on.Unit} reported {name} as something other than {_expected}, so rules that need it cannot judge it.";

        // Its subject tells it from another channel's in the same frame.
        var claim = new Claim(Rule.RecorderUnreadable, _on.Unit, name, Now, summary) { End = Now }.Citing(_channel);
        if (Raise(claim) != default || Plant.Territory.Disabled.Contains(claim.Rule.Name)) _raisedAt = Now;
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _raisedAt);
}
