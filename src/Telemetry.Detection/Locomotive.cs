using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules;
using Telemetry.Detection.State;

namespace Telemetry.Detection;

/// <summary>One locomotive, as one territory knows it: a plant of its own, with its recorder and any apparatus.</summary>
internal sealed class Locomotive
{
    private readonly Plant _plant;
    private readonly Visit _visit;
    private readonly Unit _unit;
    private readonly PointMap _map;
    private readonly Apparatus? _apparatus;
    private readonly Passing? _passing;
    private long _briefedAt = Times.Never;

    public Locomotive(int name, Roadway roadway, NameTable names, IVerdicts verdicts)
    {
        var (unit, territory) = (names[name], roadway.Plant.Territory);
        var aboard = new Territory { Name = territory.Name, Timing = territory.Timing, Recorders = { new Recorder(unit, unit) } };
        aboard.Disabled.UnionWith(territory.Disabled);
        (Name, _visit) = (name, new Visit(roadway.Plant));
        _plant = new Plant(aboard, names, verdicts) { Visit = _visit };
        _unit = _plant.Units[unit];
        if (territory.FleetOf(unit) is { } fleet)
        {
            _apparatus = new Apparatus(_plant, unit, fleet);
            _passing = new Passing(_apparatus, roadway, names);
            RuleBook.Wire(_apparatus, _passing);
        }

        _plant.Circuit.Seal();
        _map = new PointMap(_plant.Points, names);
    }

    public int Name { get; }

    public Ledger Ledger => _plant.Ledger;

    public IEnumerable<CircuitWatch> Watches => _plant.Circuit.Watches;

    public long NextAlarm => _plant.Circuit.NextAlarm;

    /// <summary>When it will have been unheard here for too long to follow.</summary>
    public long ForgottenAt => Math.Max(_visit.LastHere, _briefedAt) + ForwardedEvent.Memory + 1;

    public void AdvanceTo(long time) => _plant.Circuit.AdvanceTo(time);

    /// <summary>Takes up the readings that it arrives with. Each keeps its own time, so what they show began elsewhere.</summary>
    public void Brief(ReadOnlySpan<Event> carried)
    {
        TakeUp(carried.ToArray().Select(reading => reading.AsReported()).OrderBy(report => (report.Time, report.Seq)));
        AdvanceTo(_briefedAt = carried[0].Time);
    }

    /// <summary>For a checkpoint. Null if it has not been heard here yet.</summary>
    public UnitReadings? Describe()
    {
        if (_visit.Describe() is not { } visit) return null;

        // A timer that is running began with a change, which a later judge must see as one.
        var from = _plant.Circuit.Now - (_apparatus?.LongestWait ?? 0);
        var readings = _plant.Points.All.SelectMany(point => point.ChangesSince(from)).OrderBy(change => (change.Time, change.Seq));
        return UnitReadings.Of(_unit.Recorder.Unit, [.. readings, _unit.Last], _plant.Names) with { Visit = visit };
    }

    public void Resume(UnitReadings readings, long now)
    {
        _visit.Resume(readings.Visit!);
        var signaled = _visit.Wayside.Territory.Signaled;
        var reports = readings.ToEvents(_plant.Names).Select(reading => reading.ForwardedTo(NameTable.Empty, signaled));
        TakeUp(reports, passedAfter: now - (_apparatus?.LongestWait ?? 0));
        AdvanceTo(now);
    }

    public void Accept(ReadOnlySpan<Event> frame)
    {
        ref readonly var first = ref frame[0];
        AdvanceTo(first.Time);
        _visit.Heard(first.Time, here: !first.IsForwarded());
        _unit.Hear(_plant, first);
        Report(frame, first.IsForwarded() ? first.WasSignaled() : _visit.Wayside.Territory.Signaled);
        _passing?.Hear(frame);
        _plant.Circuit.CompleteStep();
        _passing?.Tell();
    }

    /// <summary>It has been gone for longer than any rule waits, and all that began here is final.</summary>
    public bool IsDoneWith()
    {
        if (_plant.Circuit.Now - _visit.LeftAt <= (_apparatus?.LongestWait ?? 0) || _apparatus?.IsUnfinished() == true) return false;
        if (!Ledger.IsEmpty) Ledger.Sweep();
        return Ledger.IsEmpty;
    }

    /// <summary>What is open ends here, where knowledge ends.</summary>
    public void Forget()
    {
        _unit.DoubtPoints(untilReported: true);
        _plant.Circuit.CompleteStep();
        Ledger.Finish();
    }

    public void Serialize(StateSerializer state)
    {
        _plant.Serialize(state.Field(ref _briefedAt));
        _visit.Serialize(state);
    }

    /// <param name="passedAfter">Signals that it named after this time are judged as passed, since their timers may still run.</param>
    private void TakeUp(IEnumerable<Event> forwarded, long passedAfter = Times.End)
    {
        foreach (var report in forwarded)
        {
            AdvanceTo(report.Time);
            _unit.Heard(report);
            Report([report], report.WasSignaled());
            if (report.Time > passedAfter) _passing?.Hear([report]);
            _plant.Circuit.CompleteStep();
        }
    }

    private void Report(ReadOnlySpan<Event> reports, bool signaled)
    {
        foreach (ref readonly var report in reports) _map[report.Unit, report.Point]?.Report(report);
        if (_apparatus is not null) _plant.Circuit.Drive(_apparatus.Signaled, signaled ? Truth.True : Truth.False);
    }
}
