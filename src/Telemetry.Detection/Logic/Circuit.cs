using System.Numerics;
using System.Runtime.CompilerServices;

namespace Telemetry.Detection;

/// <summary>
/// A territory's facts as relay logic in flat arrays, on event time. Nodes are numbered so that each comes after what it
/// reads; a step visits, once and in that order, only the nodes that something changed under.
/// </summary>
internal sealed partial class Circuit
{
    private const int IndexBits = 20;

    private readonly PriorityQueue<Watch, long> _alarms = new();
    private Truth[] _values = new Truth[128];
    private History[] _history = new History[64];
    private Node[] _nodes = [];
    private int[] _inputs = [];
    private Fan[] _fans = [];
    private Watch?[] _watches = [];

    // A bit for each node that is due a visit, and a bit for each word of those, so that a step's cost ignores the territory's size.
    private ulong[] _due = [];
    private ulong[] _dueWords = [];

    private long _nextAlarm = long.MaxValue;
    private long? _doubtedFrom;

    public long Now { get; private set; } = Times.Never;

    public long Step { get; private set; } = 1;

    public Truth ValueOf(int literal) => _values[literal];

    public ref readonly History HistoryOf(int literal) => ref _history[literal >> 1];

    /// <summary>Sets a fact made by <see cref="Input"/>. Its effects follow in <see cref="CompleteStep"/>.</summary>
    public void Drive(Fact input, Truth value)
    {
        if (_values[input.Literal] != value) Change(input.Literal >> 1, value);
    }

    /// <summary>Wakes an input's watches, and makes it <see cref="Fact.JustChanged"/>, for something that has no duration.</summary>
    public void Pulse(Fact input) => Change(input.Literal >> 1, Truth.False);

    /// <summary>Until the step completes, whatever becomes unknown has been so since <paramref name="from"/>.</summary>
    public void Backdate(long from) => _doubtedFrom = from;

    public void CompleteStep()
    {
        var due = _due;
        var dueWords = _dueWords;
        for (var group = 0; group < dueWords.Length; group++)
        {
            while (dueWords[group] != 0)
            {
                var word = (group << 6) + BitOperations.TrailingZeroCount(dueWords[group]);
                ref var bits = ref due[word];
                while (bits != 0)
                {
                    var node = (word << 6) + BitOperations.TrailingZeroCount(bits);
                    bits &= bits - 1;
                    Visit(node);
                }

                dueWords[group] &= ~(1UL << word);
            }
        }

        _doubtedFrom = null;
        Step++;
    }

    /// <summary>Rings, each as a step of its own, the alarms set for <paramref name="time"/> or earlier.</summary>
    public void AdvanceTo(long time)
    {
        while (_nextAlarm <= time)
        {
            var watch = _alarms.Dequeue();
            var due = _nextAlarm;
            _nextAlarm = _alarms.TryPeek(out _, out var key) ? key >> IndexBits : long.MaxValue;
            if (watch.Alarm != due) continue;

            Now = due;
            watch.Ring();
            CompleteStep();
        }

        Now = time;
    }

    /// <summary>An alarm that is changed or cancelled stays queued, and is ignored when its time comes.</summary>
    public void Schedule(Watch watch)
    {
        _alarms.Enqueue(watch, (watch.Alarm << IndexBits) | (uint)watch.Index);
        _nextAlarm = Math.Min(_nextAlarm, watch.Alarm);
    }

    public Watch WatchAt(int index) => _watches[index]!;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(int node)
    {
        int input = _nodes[node].FirstInput, end = _nodes[node + 1].FirstInput;
        if (input == end)
        {
            _watches[node]!.Update();
            return;
        }

        // As bits, false is 0, unknown 1 and true 3, so "and" needs no branch.
        var values = _values;
        var all = 3;
        for (; input < end; input++) all &= (1 << (int)values[_inputs[input]]) - 1;
        var value = (Truth)((all + 1) >> 1);
        if (values[node * 2] != value) Change(node, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(int node, Truth value)
    {
        ref var history = ref _history[node];
        if (history.Step != Step) (history.Step, history.Was, history.WasSince) = (Step, _values[node * 2], history.Since);
        history.Since = value == Truth.Unknown ? _doubtedFrom ?? Now : Now;
        Store(node, value);

        for (int at = _nodes[node].FirstFan, end = _nodes[node + 1].FirstFan; at < end; at++)
        {
            var fan = _fans[at];
            _due[fan.Word] |= fan.Bits;
            _dueWords[fan.Word >> 6] |= 1UL << fan.Word;
        }
    }

    private void Store(int node, Truth value) => (_values[node * 2], _values[(node * 2) + 1]) = (value, Truth.True - (byte)value);

    internal struct History
    {
        public long Since;
        public long WasSince;
        public long Step;
        public Truth Was;
    }

    private readonly record struct Node(int FirstInput, int FirstFan);

    /// <summary>The readers of a node that share one word of <see cref="_due"/>.</summary>
    private readonly record struct Fan(int Word, ulong Bits);
}
