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
    private Fan[] _fans = [];

    // A bit for each node that is due a visit, and a bit for each word of those, so that a step's cost ignores the territory's size.
    private ulong[] _due = [];
    private ulong[] _dueWords = [];

    private long _nextAlarm = long.MaxValue;
    private long? _doubtedFrom;

    public long Now { get; private set; } = Times.Never;

    public long Step { get; private set; } = 1;

    /// <summary>No alarm rings before this.</summary>
    public long NextAlarm => _nextAlarm;

    public static Truth Not(Truth value) => (Truth)((0b0111 >> ((int)value * 2)) & 3);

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
            ref var words = ref dueWords[group];
            while (words != 0)
            {
                // One flat loop: its single exit is the only branch here that is hard to predict.
                var word = (group << 6) + BitOperations.TrailingZeroCount(words);
                var bits = due[word];
                var rest = due[word] = bits & (bits - 1);
                words &= words - (rest == 0 ? 1UL : 0UL);
                Visit((word << 6) + BitOperations.TrailingZeroCount(bits));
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

    public void Keep(Keeper keeper)
    {
        (Now, Step) = keeper.Kept((Now, Step));
        keeper.Items(_values.AsSpan(0, _nodes.Length * 2)).Items(_history.AsSpan());
        if (keeper.Restoring)
        {
            _alarms.Clear();
            _nextAlarm = long.MaxValue;
        }

        foreach (var node in _nodes) node.Watch?.Keep(keeper);
    }

    public Watch WatchAt(int index) => _nodes[index].Watch!;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(int node)
    {
        ref readonly var wired = ref _nodes[node];
        if (wired.Watch is { } watch)
        {
            watch.Update();
            return;
        }

        var value = And(wired.A, wired.B, wired.C, wired.D);
        if (_values[node * 2] != value) Change(node, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Truth And(int a, int b, int c, int d)
    {
        var values = _values;
        return (Truth)((byte)values[a] & (byte)values[b] & (byte)values[c] & (byte)values[d]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(int node, Truth value)
    {
        ref var history = ref _history[node];
        if (history.Step != Step) (history.Step, history.Was, history.WasSince) = (Step, _values[node * 2], history.Since);
        history.Since = value == Truth.Unknown ? _doubtedFrom ?? Now : Now;
        Store(node, value);

        var (due, dueWords) = (_due, _dueWords);
        foreach (var fan in _fans.AsSpan(_nodes[node].FirstFan, _nodes[node].Fans))
        {
            due[fan.Word] |= fan.Bits;
            dueWords[fan.Word >> 6] |= 1UL << fan.Word;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int node, Truth value) => (_values[node * 2], _values[(node * 2) + 1]) = (value, Not(value));

    internal struct History
    {
        public long Since;
        public long WasSince;
        public long Step;
        public Truth Was;
    }

    /// <summary>A watch, or else the "and" of four literals. Gates of one size are evaluated with no branch to mispredict.</summary>
    private readonly record struct Node(Watch? Watch, int A, int B, int C, int D, int FirstFan, int Fans);

    /// <summary>The readers of a node that share one word of <see cref="_due"/>.</summary>
    private readonly record struct Fan(int Word, ulong Bits);
}
