using System.Runtime.CompilerServices;
using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>A point that some condition reads: its value, the facts that it drives, and its last few changes to give as evidence.</summary>
internal sealed class RecordedPoint(Point point, int index, Unit unit, Circuit circuit, NameTable names)
{
    public const int Remembered = 8;

    private long _count;
    private Value _value;
    private bool _known;

    // How many sites that it belongs to are without power.
    private int _powerless;
    private Fact _relay;
    private Readings? _readings;
    private Changes _changes;

    public Point Point => point;

    /// <summary>Names it in a snapshot.</summary>
    public int Index => index;

    public Unit Unit => unit;

    public bool WasReported => _count > 0;

    /// <summary>Null while it is unknown.</summary>
    public Value? Value => _known ? _value : null;

    /// <summary>It is 1.</summary>
    public Fact Relay => _relay.Circuit is null ? _relay = circuit.Point(Truth.Unknown) : _relay;

    /// <summary>For a point whose value matters, such as a speed. It pulses when that changes or becomes unknown.</summary>
    public Fact Changed => (_readings ??= new()).Changed ??= circuit.Point(Truth.False);

    public Fact Reads(string word)
    {
        var words = (_readings ??= new()).Words;
        if (!words.TryGetValue(word, out var fact)) words[word] = fact = circuit.Point(Truth.Unknown);
        return fact;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(in Event report)
    {
        if (_known && _value == report.Value) return;
        (_known, _value) = (true, report.Value);
        _changes[(int)(_count++ & (Remembered - 1))] = new Change(report.Time, report.Seq, report.Value);
        Drive(known: true);
    }

    /// <summary>Makes it unknown: until it is reported again, or else until <see cref="Restore"/>.</summary>
    public void Doubt(bool untilReported)
    {
        _known &= !untilReported;
        Drive(known: false);
    }

    public void Restore() => Drive(_known);

    /// <summary>A relay that is down with no power is unknown.</summary>
    public void Power(bool on)
    {
        _powerless += on ? -1 : 1;
        if (_relay.Circuit is not null && _value == Model.Events.Value.Zero) Drive(_known && Unit.Silence?.IsSilent != true);
    }

    public bool DroppedSince(long time) =>
        _count > 0 && _value == Model.Events.Value.Zero && _changes[(int)((_count - 1) & (Remembered - 1))].Time >= time;

    public void Serialize(StateSerializer state)
    {
        state.Reading(ref _value).Field(ref _count).Field(ref _known).Field(ref _powerless);
        foreach (ref var change in _changes[..(int)Math.Min(_count, Remembered)])
            state.Field(ref change.Time).Field(ref change.Seq).Reading(ref change.Value);
    }

    /// <summary>Its changes from a time on, and the one before, oldest first. There are none while it is unknown.</summary>
    public IEnumerable<Event> ChangesSince(long from)
    {
        Stack<Event> changes = [];
        for (var back = 1; _known && back <= Math.Min(_count, Remembered); back++)
        {
            var change = _changes[(int)((_count - back) % Remembered)];
            changes.Push(new Event { Time = change.Time, Seq = change.Seq, Point = names.Intern(point.Name), Value = change.Value });
            if (change.Time < from) break;
        }

        return changes;
    }

    /// <summary>Adds its changes from a time on, and the one before, which gives the state that they changed.</summary>
    public void Testify(long from, List<Evidence> evidence)
    {
        var (heard, at) = (new Event { Unit = names.Intern(point.Unit), Point = names.Intern(point.Name) }, evidence.Count);
        for (var back = 1; back <= Math.Min(_count, Remembered); back++)
        {
            var change = _changes[(int)((_count - back) % Remembered)];
            evidence.Insert(at, Evidence.Of(heard with { Time = change.Time, Seq = change.Seq, Value = change.Value }, names));
            if (change.Time < from) break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Drive(bool known)
    {
        // By arithmetic, as no processor can guess whether a relay is going up or down.
        int up = _value == Model.Events.Value.One ? 1 : 0, down = (_value.Bits | (uint)_powerless) == 0 ? 1 : 0;
        if (_relay.Circuit is not null) circuit.Drive(_relay, known ? (Truth)(1 + (2 * up) - down) : Truth.Unknown);
        if (_readings is not null) DriveReadings(_readings, known);
    }

    private void DriveReadings(Readings readings, bool known)
    {
        if (readings.Changed is { } changed) circuit.Pulse(changed);
        foreach (var (word, fact) in readings.Words)
            circuit.Drive(fact, !known ? Truth.Unknown : _value.Reads(word, names) ? Truth.True : Truth.False);
    }

    private sealed class Readings
    {
        public Fact? Changed { get; set; }

        public Dictionary<string, Fact> Words { get; } = [];
    }

    private struct Change(long time, long seq, Value value)
    {
        public long Time = time;
        public long Seq = seq;
        public Value Value = value;
    }

    [InlineArray(Remembered)]
    private struct Changes
    {
        private Change _first;
    }
}
