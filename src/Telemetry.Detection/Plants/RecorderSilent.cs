using Telemetry.Detection.Findings;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>
/// recorder.silent: a unit with a heartbeat is unheard for more than twice that. Its points are unknown from when it was last
/// heard until it is heard again.
/// </summary>
internal sealed class RecorderSilent : Watch
{
    private readonly Unit _unit;
    private readonly long _limit;
    private bool _silent;
    private FindingHandle _finding;

    private RecorderSilent(Plant plant, Unit unit, long heartbeat) : base(plant)
    {
        (_unit, _limit) = (unit, 2 * heartbeat);
        Listen();
    }

    public bool IsSilent => _silent;

    public static void Watch(Plant plant, Unit unit)
    {
        if (unit.Recorder.Heartbeat is { } heartbeat) unit.Silence = new RecorderSilent(plant, unit, heartbeat);
    }

    public void Heard()
    {
        // The alarm is moved on when it rings, rather than at every event.
        if (!AlarmIsSet) WakeAfter(Now + _limit);
        if (_silent) End();
    }

    private void End()
    {
        _silent = false;
        _unit.Doubted(_unit.Last.Time, Now);
        Plant.Ledger.End(ref _finding, Now);
        _unit.RestorePoints();
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _silent).Field(ref _finding);

    protected override void OnAlarm()
    {
        var (last, name) = (_unit.Last, _unit.Recorder.Unit);
        if (Now - last.Time <= _limit)
        {
            WakeAfter(last.Time + _limit);
            return;
        }

        _silent = true;
        var summary = $"Recorder {name} was not heard for more than {Times.Spoken(_limit)}, so nothing that it watches can be judged.";
        _finding = Raise(new Claim(Rule.RecorderSilent, _unit.Recorder.Site, name, last.Time, summary)
        {
            Timed = true,
            Limit = _limit,
            Evidence = [Plant.Points.Evidence(last)],
        });
        Plant.Doubt(_unit, last.Time, untilReported: false, $"Recorder {name} was silent after {Times.Iso(last.Time)}.");
    }
}
