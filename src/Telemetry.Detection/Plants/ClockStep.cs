using Telemetry.Detection.Findings;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>
/// recorder.clock, for a clock that steps back. In time order its counter skips ahead and later falls back, and the event just
/// before the skip's landing bears a later time than the landing. A counter that wraps proves nothing of the kind.
/// </summary>
internal sealed class ClockStep
{
    private Event _landing = new() { Seq = Event.NoSeq };
    private long _skippedFrom;

    /// <summary>The counter has fallen back among the values that it skipped.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>Told of each event that shows a gap.</summary>
    public void Skipped(Plant plant, Unit unit, in Event heard)
    {
        if (unit.Recorder.SeqWraps is not null || IsBehind) return;
        if (heard.Seq > unit.LastCounted.Seq)
        {
            (_landing, _skippedFrom) = (heard, unit.LastCounted.Seq);
        }
        else if (heard.Seq > _skippedFrom && heard.Seq < _landing.Seq)
        {
            IsBehind = true;
            Check(plant, unit, heard);
        }
    }

    public void Check(Plant plant, Unit unit, in Event heard)
    {
        var step = heard.Time - _landing.Time;
        var found = heard.Seq == _landing.Seq - 1;
        if (!found && step <= Times.Day) return;

        var name = unit.Recorder.Unit;
        if (found && step > plant.Territory.Timing.Settle)
        {
            var summary = $"The clock of recorder {name} stepped back by at least {Times.Spoken(step)}, which disorders its events.";
            var claim = new Claim(Rule.RecorderClock, unit.Recorder.Site, name, _landing.Time, summary)
            {
                End = heard.Time,
                Measured = step,
                Limit = plant.Territory.Timing.Settle,
                Evidence = [plant.Points.Evidence(_landing), plant.Points.Evidence(heard)],
            };
            plant.Ledger.Raise(claim, owner: null);
        }

        (IsBehind, _landing.Seq) = (false, Event.NoSeq);
    }

    public void Serialize(StateSerializer state) => IsBehind = state.Event(ref _landing).Field(ref _skippedFrom).Exchange(IsBehind);
}
