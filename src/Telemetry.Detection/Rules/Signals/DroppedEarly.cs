using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Rules.RouteRelease;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Signals;

/// <summary>
/// signal.dropped-early (236.309): at an automatic interlocking, an approach-locked signal goes to stop less than 5 s after its
/// approach went clear, with no train to put it there. The route was given up on what may be only a loss of shunt.
/// </summary>
internal sealed class DroppedEarly : Watch
{
    private readonly Signal _signal;
    private readonly Fact _approached;
    private readonly TimeRun _time;
    private (TimeRun.Run Run, long ClearedAt) _drop;

    private DroppedEarly(Plant plant, Signal signal) : base(plant)
    {
        (_signal, _approached, _time) = (signal, plant.AnyOccupied(signal.Approach), new TimeRun(plant, signal));
        ListenForRise(!plant.Proceed(signal));
    }

    public static void Watch(Plant plant, Signal signal)
    {
        if (signal is { Site.Kind: SiteKind.AutomaticInterlocking, Locking.Approach: true }) _ = new DroppedEarly(plant, signal);
    }

    public override void Update()
    {
        if (_time.Current is not { } run || run.DroppedAt != Now || AlarmIsSet) return;
        if (!_approached.IsFalse || _approached.Was != Truth.True || Now - _approached.Since >= Plant.LossOfShuntTime) return;
        _drop = (run, _approached.Since);
        WakeAfter(Now + _time.DropLag);
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _drop);

    protected override void OnAlarm()
    {
        var (run, cleared) = _drop;
        if (_time.WasDroppedByTrain(run)) return;
        var summary = $"Signal {_signal.Located()} went to stop only {Times.Spoken(run.DroppedAt - cleared)} after its approach showed "
            + "clear; it must hold its route for 5 s in case the train is still there.";
        var claim = new Claim(Rule.DroppedEarly, _signal, run.DroppedAt, summary)
        {
            End = run.DroppedAt,
            Measured = run.DroppedAt - cleared,
            Limit = Plant.LossOfShuntTime,
            EvidenceFrom = cleared,
        };
        Raise(claim.Citing([_signal, .. _signal.Approach], through: run.DroppedAt).Citing(_signal.Routes[run.Route].Tracks[0]));
    }
}
