using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Recorders;

/// <summary>
/// recorder.clock, for clocks that have drifted apart. A train drops a signal as it enters the first track. Where two recorders
/// time those, three trains running that show the same offset, of more than settle, are a measure of the clocks. It ends with
/// the first train that shows them agreeing.
/// </summary>
internal sealed class ClockDrift : Watch
{
    private const long LongestOffset = 30 * Times.Second;
    private const int Trains = 3;

    private readonly Signal _signal;
    private readonly Track _track;
    private readonly Fact _proceed;
    private readonly Fact _occupied;
    private (long Dropped, long Entered) _last = (Times.Never, Times.Never);
    private (long Since, long Offset, int Count) _run;
    private FindingHandle _finding;

    private ClockDrift(Plant plant, Signal signal, Track track) : base(plant)
    {
        (_signal, _track, _proceed, _occupied) = (signal, track, plant.Proceed(signal), plant.Occupied(track));
        Listen(_proceed, _occupied);
    }

    private string Key => $"clock-offset {_signal.Path}";

    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.Routes.Select(route => route.Tracks[0]).Distinct().ToList() is [var track]
            && UnitOf(signal) is { } unit && UnitOf(track) is { } other && unit != other)
        {
            _ = new ClockDrift(plant, signal, track);
        }
    }

    public override void Update()
    {
        if (_proceed.Fell) _last.Dropped = Now;
        if (_occupied.Rose) _last.Entered = Now;
        if (!_proceed.IsFalse) _last.Dropped = Times.Never;
        if (!_occupied.IsTrue) _last.Entered = Times.Never;
        if (_last.Dropped == Times.Never || _last.Entered == Times.Never) return;

        var (offset, settle) = (_last.Dropped - _last.Entered, _signal.Site.Timing.Settle);
        if (Math.Abs(offset) > LongestOffset) return;
        var first = Math.Min(_last.Dropped, _last.Entered);
        _last = (Times.Never, Times.Never);

        // A slow track shows the train after the signal has dropped.
        if (offset <= settle && -offset <= settle + _track.ShuntTime)
        {
            _run = default;
            Plant.Ledger.End(ref _finding, first);
            return;
        }

        var alike = _run.Count > 0 && Math.Abs(offset - _run.Offset) * 2 <= settle;
        _run = alike ? (_run.Since, offset, _run.Count + 1) : (first, offset, 1);
        if (_run.Count == Trains && _finding == default) _finding = Raise(Describe(offset, settle));
    }

    public override void Withdrawn(FindingHandle finding) => (_finding, _run) = (default, default);

    public override void Remember(Dictionary<string, long[]> learned)
    {
        if (_run.Count > 0) learned[Key] = [_run.Since, _run.Offset, _run.Count];
    }

    public override void Recall(IReadOnlyDictionary<string, long[]> learned)
    {
        if (learned.GetValueOrDefault(Key) is [var since, var offset, var count, ..]) _run = (since, offset, (int)count);
    }

    public override bool TakeOver(Finding open)
    {
        if (open.Rule != Rule.RecorderClock || open.Subject != UnitOf(_signal) || _run.Count == 0 || _finding != default) return false;
        _finding = Plant.Ledger.Reopen(open, this, timed: false, _signal);
        return true;
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _last).Field(ref _run).Field(ref _finding);

    private static string? UnitOf(Element element) =>
        element.Conditions.SelectMany(condition => condition.Tests).Select(test => test.Point.Unit).Distinct().ToList() is [var only]
            ? only
            : null;

    private Claim Describe(long offset, long settle)
    {
        var unit = Plant.Units[UnitOf(_signal)!].Recorder;

        // A signal that is slow to drop looks just like a fast clock, and is far worse.
        var summary = $"For {Trains} trains running, recorder {unit.Unit} dated the drop of signal {_signal.Located()} "
            + $"{Times.Spoken(Math.Abs(offset))} {(offset > 0 ? "after" : "before")} recorder {UnitOf(_track)} dated the train's entry: "
            + $"their clocks disagree, or the {(offset > 0 ? "signal is slow to drop" : "track is slow to shunt")}.";
        var claim = new Claim(Rule.RecorderClock, unit.Site, unit.Unit, _run.Since, summary);
        return claim.Citing([_signal, _track]) with { Measured = Math.Abs(offset), Limit = settle };
    }
}
