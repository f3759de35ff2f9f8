using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Onboard;

/// <summary>The wayside signal that a locomotive last passed, and the best that it showed in the settle before.</summary>
internal sealed class Passing : Watch
{
    private readonly Apparatus _apparatus;
    private readonly Roadway _roadway;
    private readonly int _point;
    private Seen _seen = new(Times.Never, -1, null, default, Repeated: false);
    private Value _name;
    private int _tying;
    private long _namedAt = Times.Never;

    public Passing(Apparatus apparatus, Roadway roadway, NameTable names) : base(apparatus.Plant)
    {
        (_apparatus, _roadway) = (apparatus, roadway);
        _point = apparatus.Passed.Point is { } point ? names.Intern(point.Name) : NameTable.Refused;
        Passed = Plant.Circuit.Input(Truth.False);
        Listen(apparatus.Passed.Changed);
    }

    /// <summary>Pulses at each signal, and when the last one is no longer known.</summary>
    public Fact Passed { get; }

    public long At => _seen.At;

    public Signal Signal => _roadway[_seen.Signal];

    /// <summary>Null if the signal is not this territory's, or what it showed is unknown.</summary>
    public Aspect? Aspect => _seen.Best switch { null => null, < 0 => Aspect.Stop, { } best => Signal.Aspects[best].Aspect };

    public BlockCondition Condition => _seen.Condition;

    /// <summary>
    /// Known once settle has passed. A recorder that names the same signal again may only be restating its channels, so that
    /// counts only if a train entered the signal's block just then.
    /// </summary>
    public bool IsGenuine => Aspect is not null && (!_seen.Repeated || _roadway.WasEnteredNear(Signal, At, Settle));

    private long Settle => Signal.Site.Timing.Settle;

    /// <summary>Given each frame, before its step is completed.</summary>
    public void Hear(ReadOnlySpan<Event> frame)
    {
        foreach (ref readonly var heard in frame)
        {
            if (heard.Point != _point) continue;
            var repeated = heard.Value == _name && _namedAt != Times.Never;
            var restated = repeated && Now - _namedAt <= Apparatus.SlowingTime + _apparatus.Timing.Propagation;
            (_name, _namedAt) = (heard.Value, Now);
            if (restated) continue;

            _seen = new Seen(Now, _roadway.Find(heard.Value), null, default, repeated);
            if (_seen.Signal >= 0) Observe(since: Now - Settle);
            if (_seen.Signal >= 0 && !repeated && !heard.IsForwarded()) _tying = heard.Unit;
            NoteCabTerritory(heard.Value);
            Plant.Circuit.Pulse(Passed);
        }
    }

    /// <summary>Once the frame has taken effect, tells the wayside which train the locomotive may be leading.</summary>
    public void Tell()
    {
        if (_tying != NameTable.Empty && !_apparatus.Leads.IsFalse) _roadway.Ties.Passed(Signal, _tying);
        _tying = NameTable.Empty;
    }

    public override void Update()
    {
        if (_apparatus.Passed.Value is { } carried)
        {
            if (_namedAt != Times.Never && carried == _name) return;
            (_name, _namedAt) = (carried, Now);
            NoteCabTerritory(carried);
            return;
        }

        _seen = _seen with { Best = null };
        Plant.Circuit.Pulse(Passed);
    }

    /// <summary>Cites the signal as it stood when it was passed.</summary>
    public Claim Cite(Claim claim) =>
        (claim with { CausedAt = At, EvidenceFrom = At - Settle }).Citing(_apparatus.Passed).Citing(Signal, through: At);

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _seen).Reading(ref _name).Field(ref _namedAt);

    /// <summary>A signal that is not known here may be on a line with no cab signals, so it changes nothing.</summary>
    private void NoteCabTerritory(Value passed)
    {
        if (_roadway.EndsCabSignals(passed) is { } ends) Plant.Circuit.Drive(_apparatus.InCabTerritory, ends ? Truth.False : Truth.True);
    }

    private void Observe(long since) =>
        _seen = _seen with { Best = _roadway.BestSince(Signal, since), Condition = _roadway.ConditionSince(Signal, since) };

    private readonly record struct Seen(long At, int Signal, int? Best, BlockCondition Condition, bool Repeated);
}
