using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Telemetry.Detection;

/// <summary>The points that a territory's conditions read: their values, and their last few changes to give as evidence.</summary>
internal sealed class Points(Circuit circuit, NameTable names, IReadOnlyDictionary<string, Unit> units)
{
    private const int Remembered = 8;

    private readonly Dictionary<Point, int> _index = [];
    private readonly List<(Point Point, Unit Unit)> _points = [];
    private readonly List<State> _states = [];
    private readonly List<Changes> _changes = [];

    public IEnumerable<(Point Point, int Index)> All => _index.Select(entry => (entry.Key, entry.Value));

    /// <summary>Points that never reported although their unit did, which is how a misspelled name shows.</summary>
    public IEnumerable<Point> NeverReported =>
        _points.Where((point, index) => _states[index].Count == 0 && point.Unit.Last.Time != Times.Never).Select(point => point.Point);

    public Unit UnitOf(int point) => _points[point].Unit;

    public IEnumerable<int> Of(Element element) =>
        element.Conditions.SelectMany(condition => condition.Tests).Select(test => _index[test.Point]);

    /// <summary>For a point whose value matters, such as a speed. The fact pulses when that changes or becomes unknown.</summary>
    public (int Point, Fact Changed) Meter(Point point)
    {
        var index = Add(point);
        return (index, StateOf(index).Metered ??= circuit.Input(Truth.False));
    }

    /// <summary>Null while it is unknown.</summary>
    public Value? ValueOf(int point) => StateOf(point).Known ? StateOf(point).Value : null;

    public Fact Wire(Condition.Test test)
    {
        ref var state = ref StateOf(Add(test.Point));
        if (test.Word is null) return state.Relay ??= circuit.Input(Truth.Unknown);
        var words = state.Words ??= [];
        if (!words.TryGetValue(test.Word, out var fact)) words[test.Word] = fact = circuit.Input(Truth.Unknown);
        return fact;
    }

    public void Report(int point, in Event report)
    {
        ref var state = ref StateOf(point);
        if (state.Known && state.Value == report.Value) return;
        (state.Known, state.Value) = (true, report.Value);
        CollectionsMarshal.AsSpan(_changes)[point][(int)(state.Count++ % Remembered)] = new Change(report.Time, report.Seq, report.Value);
        Drive(in state, state.Known);
    }

    /// <summary>Makes a unit's points unknown: each until it is reported again, or else until <see cref="Restore"/>.</summary>
    public void Doubt(Unit unit, bool untilReported)
    {
        foreach (var point in unit.Points)
        {
            StateOf(point).Known &= !untilReported;
            Drive(in StateOf(point), known: false);
        }
    }

    public void Restore(Unit unit)
    {
        foreach (var point in unit.Points) Drive(in StateOf(point), StateOf(point).Known);
    }

    public void Keep(Keeper keeper)
    {
        for (var point = 0; point < _states.Count; point++)
        {
            ref var state = ref StateOf(point);
            keeper.Reading(ref state.Value).Field(ref state.Count).Field(ref state.Known);
            foreach (ref var change in CollectionsMarshal.AsSpan(_changes)[point][..(int)Math.Min(state.Count, Remembered)])
                keeper.Field(ref change.Time).Field(ref change.Seq).Reading(ref change.Value);
        }
    }

    /// <summary>Each point's changes from a time on, and the one before, which gives the state that they changed.</summary>
    public List<Evidence> Evidence(IEnumerable<int> points, long from)
    {
        List<Evidence> evidence = [];
        foreach (var point in points.Distinct())
        {
            var (unit, name) = (names.Intern(_points[point].Point.Unit), names.Intern(_points[point].Point.Name));
            var (count, at) = (StateOf(point).Count, evidence.Count);
            for (var back = 1; back <= Math.Min(count, Remembered); back++)
            {
                var change = CollectionsMarshal.AsSpan(_changes)[point][(int)((count - back) % Remembered)];
                evidence.Insert(
                    at, Evidence(new Event { Time = change.Time, Seq = change.Seq, Value = change.Value, Unit = unit, Point = name }));
                if (change.Time < from) break;
            }
        }

        return evidence;
    }

    public Evidence Evidence(in Event heard) => Model.Evidence.Of(heard, names);

    public bool Reads(Value value, string word) => value.IsWord
        ? names[value.Word].Equals(word, StringComparison.OrdinalIgnoreCase)
        : Value.TryParseNumber(word, out var number) && number == value;

    private ref State StateOf(int point) => ref CollectionsMarshal.AsSpan(_states)[point];

    private int Add(Point point)
    {
        if (!_index.TryAdd(point, _points.Count)) return _index[point];
        units[point.Unit].Points.Add(_points.Count);
        _points.Add((point, units[point.Unit]));
        _states.Add(default);
        _changes.Add(default);
        return _points.Count - 1;
    }

    private void Drive(in State state, bool known)
    {
        if (state.Metered is { } metered) circuit.Pulse(metered);
        if (state.Relay is { } relay)
            circuit.Drive(relay, !known || !state.Value.IsBit ? Truth.Unknown : state.Value == Value.One ? Truth.True : Truth.False);
        if (state.Words is null) return;
        foreach (var (word, fact) in state.Words)
            circuit.Drive(fact, !known ? Truth.Unknown : Reads(state.Value, word) ? Truth.True : Truth.False);
    }

    private struct State
    {
        public Value Value;
        public long Count;
        public bool Known;
        public Fact? Relay;
        public Fact? Metered;
        public Dictionary<string, Fact>? Words;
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
