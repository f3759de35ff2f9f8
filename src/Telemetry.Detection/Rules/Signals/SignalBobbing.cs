using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Signals;

/// <summary>
/// signal.bobbing: a signal drops to stop and clears again within 10 s, three times with no more than a minute between them. No
/// train or dispatcher is so quick. It ends with the last such drop.
/// </summary>
internal sealed class SignalBobbing : Watch
{
    private const long Brief = 10 * Times.Second;
    private const long Steady = Times.Minute;
    private const int Bobs = 3;

    private readonly Signal _signal;
    private readonly Fact _proceed;
    private (long First, long Last, int Count) _spell;
    private long _droppedAt = Times.Never;
    private FindingHandle _finding;

    private SignalBobbing(Plant plant, Signal signal) : base(plant)
    {
        (_signal, _proceed) = (signal, plant.Proceed(signal));
        Listen(_proceed);
    }

    public static void Watch(Plant plant, Signal signal) => _ = new SignalBobbing(plant, signal);

    public override void Update()
    {
        if (_proceed.Fell) _droppedAt = Now;
        if (!_proceed.Rose) return;

        // One lamp goes out a moment before the next is proved, and a flashing one is out half the time.
        var stop = Now - _droppedAt;
        if (stop > Brief || stop <= (_signal.Intended.Count > 0 ? Times.Second : 0)) return;

        _spell = (_spell.Count == 0 ? _droppedAt : _spell.First, Now, _spell.Count + 1);
        WakeAfter(Now + Steady);
        if (_spell.Count != Bobs) return;
        var summary = $"Signal {_signal.Located()} kept dropping to stop and clearing again: look for a loose wire or a bobbing relay.";
        _finding = Raise(new Claim(Rule.SignalBobbing, _signal, _spell.First, summary) { Timed = true, UsualInWork = true });
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _spell).Field(ref _droppedAt).Field(ref _finding);

    protected override void OnAlarm()
    {
        Plant.Ledger.End(ref _finding, _spell.Last);
        _spell = default;
    }
}
