using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Logic;

/// <summary>
/// A territory's facts as relay logic in flat arrays, on event time. Nodes are numbered so that each comes after what it reads.
/// A step first works out every gate downstream of the points that changed, and then updates the watches that this woke.
/// </summary>
internal sealed partial class Circuit
{
    private Truth[] _values = [];
    private Node[] _nodes = [];
    private Gate[] _gates = [];
    private int[] _downstream = [];
    private int[] _moved = [];
    private int _movedCount;
    private Agenda _agenda;
    private Alarms _alarms = new();
    private long _unknownFrom;
    private bool _backdated;

    public long Now { get; private set; } = Times.Never;

    public long Step { get; private set; } = 1;

    /// <summary>No alarm rings before this.</summary>
    public long NextAlarm => _alarms.Next;

    public static Truth Not(Truth value) => (Truth)((0b0111 >> ((int)value * 2)) & 3);

    public Truth ValueOf(int literal) => At(_values, literal);

    public ref readonly History HistoryOf(int literal) => ref _nodes[literal >> 1].History;

    /// <summary>Sets a fact made by <see cref="Point"/> or <see cref="Input"/>. Its effects follow in <see cref="CompleteStep"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drive(Fact input, Truth value)
    {
        if (ValueOf(input.Literal) != value) Move(input.Literal >> 1, value);
    }

    /// <summary>Wakes an input's watches, and makes it <see cref="Fact.JustChanged"/>, for something that has no duration.</summary>
    public void Pulse(Fact input) => Move(input.Literal >> 1, Truth.False);

    /// <summary>Until the step completes, whatever becomes unknown has been so since <paramref name="from"/>.</summary>
    public void Backdate(long from) => (_unknownFrom, _backdated) = (from, true);

    public void CompleteStep()
    {
        var moved = _moved.AsSpan(0, _movedCount);
        _movedCount = 0;

        // No gate may be seen to flicker between two points of one frame, so all come to rest before any change counts.
        if (moved.Length > 1)
        {
            foreach (var point in moved) Evaluate(Downstream(point));
        }

        foreach (var point in moved) Propagate(Downstream(point));
        while (_agenda.TryTake(out var listener))
        {
            if (listener.Watch is { } watch) watch.Update();
            else Drive(new Fact(this, listener.Gate * 2), And(ref At(_values, 0), At(_gates, listener.Gate)));
        }

        _backdated = false;
        Step++;
    }

    /// <summary>Rings, each as a step of its own, the alarms set for <paramref name="time"/> or earlier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTo(long time)
    {
        if (_alarms.Next <= time) RingThrough(time);
        Now = time;
    }

    /// <summary>An alarm that is changed or cancelled stays queued, and is ignored when its time comes.</summary>
    public void Schedule(CircuitWatch watch) => _alarms.Add(watch.Alarm, watch.Index);

    public void Alert(CircuitWatch watch, bool alert) => _agenda.Alert(watch.Index, alert);

    public void Wake(CircuitWatch watch) => _agenda.Add(watch.Index);

    public IEnumerable<CircuitWatch> Watches => _agenda.Listeners.Select(listener => listener.Watch).OfType<CircuitWatch>();

    public CircuitWatch WatchAt(int index) => _agenda.Listeners[index].Watch!;

    public void Serialize(StateSerializer state)
    {
        (Now, Step) = state.Exchange((Now, Step));
        state.Items(_values.AsSpan());
        foreach (ref var node in _nodes.AsSpan()) state.Field(ref node.History);
        if (state.Restoring)
        {
            _alarms.Clear();
            for (var node = 0; node < _gates.Length; node++) _gates[node].Settled = _values[node * 2];
        }

        _agenda.Serialize(state);
    }

    /// <summary>Every index here was made by the wiring, and checking each again would double the cost of a gate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(T[] items, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Truth And(ref Truth values, in Gate gate) => Unsafe.Add(ref values, gate.A) & Unsafe.Add(ref values, gate.B)
        & Unsafe.Add(ref values, gate.C) & Unsafe.Add(ref values, gate.D);

    /// <summary>A node's value lies beside its negation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref Truth values, int node, Truth value)
    {
        ref var stored = ref Unsafe.Add(ref values, (uint)node * 2);
        stored = value;
        Unsafe.Add(ref stored, 1) = Not(value);
    }

    private void RingThrough(long time)
    {
        while (_alarms.Next <= time)
        {
            var (due, watch) = (_alarms.Next, WatchAt(_alarms.Take()));
            if (watch.Alarm != due) continue;
            Now = due;
            watch.Ring();
            CompleteStep();
        }
    }

    private ReadOnlySpan<int> Downstream(int point)
    {
        ref readonly var node = ref At(_nodes, point);
        return _downstream.AsSpan(node.FirstDownstream, node.Downstream);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Propagate(ReadOnlySpan<int> gates)
    {
        for (var done = 0; done < gates.Length; done += 64)
        {
            var some = gates.Slice(done, Math.Min(64, gates.Length - done));
            for (var changed = Evaluate(some); changed != 0; changed &= changed - 1)
            {
                var node = some[some.Length - 1 - BitOperations.TrailingZeroCount(changed)];
                ref var gate = ref At(_gates, node);
                ref var changing = ref At(_nodes, node);
                ref var history = ref changing.History;
                (history.Step, history.Was, history.WasSince) = (Step, gate.Settled, history.Since);
                Changed(ref changing, gate.Settled = ValueOf(node * 2));
            }
        }
    }

    /// <summary>Most of these gates will not change, but working all of them out costs less than one mispredicted branch in six.</summary>
    /// <returns>A bit for each of the last 64, counted from the end, that differs from what it had settled at.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Evaluate(ReadOnlySpan<int> nodes)
    {
        ref var values = ref At(_values, 0);
        var (gates, changed) = (_gates, 0UL);
        foreach (var node in nodes)
        {
            ref readonly var gate = ref At(gates, node);
            var value = And(ref values, gate);
            Store(ref values, node, value);
            changed = (changed * 2) + (value != gate.Settled ? 1UL : 0UL);
        }

        return changed;
    }

    private void Move(int input, Truth value)
    {
        ref var node = ref At(_nodes, input);
        ref var history = ref node.History;
        if (history.Step != Step)
        {
            (history.Step, history.Was, history.WasSince) = (Step, ValueOf(input * 2), history.Since);
            _moved[_movedCount] = input;
            _movedCount += node.Downstream > 0 ? 1 : 0;
        }

        Store(ref At(_values, 0), input, value);
        Changed(ref node, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Changed(ref Node node, Truth value)
    {
        node.History.Since = _backdated && value == Truth.Unknown ? _unknownFrom : Now;
        _agenda.Cue(node.FirstCue, node.Cues, value);
    }

    internal struct History
    {
        public long Since;
        public long WasSince;
        public long Step;
        public Truth Was;
    }

    private struct Node
    {
        public History History;
        public int FirstCue;
        public int Cues;
        public int FirstDownstream;
        public int Downstream;
    }

    /// <summary>The "and" of four literals. Gates of one size are evaluated with no branch to mispredict.</summary>
    private record struct Gate(uint A, uint B, uint C, uint D)
    {
        public Truth Settled;
    }
}
