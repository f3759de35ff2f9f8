using System.Runtime.InteropServices;

namespace Telemetry.Detection.Logic;

// Building the circuit, which happens once, before the first event.
internal sealed partial class Circuit
{
    // A railroad has thousands of circuits, wired one after another, and what wiring needs is several times what they keep.
    [ThreadStatic]
    private static Wiring? _spare;

    private Wiring? _wiring;

    public Circuit()
    {
        (_wiring, _spare) = (_spare ?? new Wiring(), null);
        Always = Point(Truth.True);
        Unknowable = Point(Truth.Unknown);
    }

    public Fact Always { get; }

    public Fact Unknowable { get; }

    private Wiring Open => _wiring ?? throw new InvalidOperationException("The circuit is already sealed.");

    /// <summary>A fact that is driven only between steps, as a recorded point is.</summary>
    public Fact Point(Truth initial) => Add(default, Source.Point, initial);

    /// <summary>A fact that a watch drives.</summary>
    public Fact Input(Truth initial) => Add(default, Source.Watch, initial);

    public Fact All(params ReadOnlySpan<Fact> facts) => All(facts, negate: 0);

    public Fact Any(params ReadOnlySpan<Fact> facts) => !All(facts, negate: 1);

    /// <summary>Has the watch updated after every fact made so far.</summary>
    /// <returns>Its index.</returns>
    public int Attach(CircuitWatch watch) => Attach(new Agenda.Listener(watch, 0));

    public void Listen(int listener, Fact fact, Cue cue)
    {
        if ((fact.Literal & 1) == 1) cue = cue switch { Cue.True => Cue.False, Cue.False => Cue.True, _ => cue };
        Open.Cues.Add(fact.Literal >> 1, Agenda.Pack(listener, cue));
    }

    /// <summary>Ends the wiring, and packs it into the arrays that steps run on.</summary>
    public void Seal()
    {
        var (wiring, count) = (Open, Open.Sources.Count);
        var (cues, downstream, seenFrom, points) = (wiring.PackedCues, wiring.Downstream, new int[count], 0);
        (_nodes, _gates, _values) = (new Node[count], new Gate[count], _values[..(count * 2)]);
        for (var index = 0; index < count; index++)
        {
            ref var node = ref _nodes[index];
            node.History = new History { Since = Times.Never, WasSince = Times.Never, Was = _values[index * 2] };
            _gates[index] = wiring.Gates[index] with { Settled = _values[index * 2] };
            (node.FirstCue, node.FirstDownstream) = (cues.Count, downstream.Count);
            foreach (var cue in wiring.Cues.Of(index)) cues.Add(cue);
            if (wiring.Sources[index] == Source.Point && index > Unknowable.Literal >> 1) AddDownstream(index, downstream, seenFrom);
            (node.Cues, node.Downstream) = (cues.Count - node.FirstCue, downstream.Count - node.FirstDownstream);
            points += node.Downstream > 0 ? 1 : 0;
        }

        (_downstream, _moved, _agenda) = ([.. downstream], new int[points + 1], new Agenda([.. wiring.Listeners], [.. cues]));
        wiring.Clear();
        (_wiring, _spare) = (null, wiring);
    }

    /// <summary>Every gate that the point reaches through gates alone, in order.</summary>
    private void AddDownstream(int point, List<int> gates, int[] seenFrom)
    {
        var first = gates.Count;
        for (int next = first, node = point; ; node = gates[next++])
        {
            foreach (var reader in Open.Readers.Of(node))
            {
                if (seenFrom[reader] != point) gates.Add(reader);
                seenFrom[reader] = point;
            }

            if (next == gates.Count) break;
        }

        CollectionsMarshal.AsSpan(gates)[first..].Sort();
    }

    private Fact All(ReadOnlySpan<Fact> facts, int negate)
    {
        var literals = facts.Length <= 16 ? stackalloc int[facts.Length] : new int[facts.Length];
        for (var index = 0; index < facts.Length; index++) literals[index] = facts[index].Literal ^ negate;
        return And(literals);
    }

    /// <summary>Equal gates are shared, so rules can spell out what they mean without paying twice.</summary>
    private Fact And(Span<int> literals)
    {
        literals.Sort();
        var count = 0;
        foreach (var literal in literals)
        {
            if (literal == (!Always).Literal) return !Always;
            if (literal != Always.Literal && (count == 0 || literals[count - 1] != literal)) literals[count++] = literal;
        }

        if (count <= 1) return count == 0 ? Always : new Fact(this, literals[0]);
        if (count > 4)
        {
            for (var at = 0; at < count; at += 4) literals[at / 4] = And(literals[at..Math.Min(at + 4, count)]).Literal;
            return And(literals[..((count + 3) / 4)]);
        }

        var gate = new Gate((uint)literals[0], (uint)literals[1], (uint)literals[Math.Min(2, count - 1)], (uint)literals[count - 1]);
        foreach (var reader in Open.AllReaders.Of(literals[count - 1] >> 1))
        {
            if (Open.Gates[reader] == gate) return new Fact(this, reader * 2);
        }

        return AddGate(gate, literals[..count]);
    }

    private Fact AddGate(Gate gate, ReadOnlySpan<int> literals)
    {
        var waits = false;
        foreach (var literal in literals) waits |= Open.Sources[literal >> 1] == Source.Watch;
        var added = Add(gate, waits ? Source.Watch : Source.Gate, And(ref _values[0], gate));
        var node = added.Literal >> 1;
        var listener = waits ? Attach(new Agenda.Listener(null, node)) : -1;
        foreach (var literal in literals)
        {
            if (waits) Listen(listener, new Fact(this, literal), Cue.Any);
            else Open.Readers.Add(literal >> 1, node);
        }

        Open.AllReaders.Add(literals[^1] >> 1, node);
        return added;
    }

    private int Attach(Agenda.Listener listener)
    {
        if (Open.Listeners.Count == 1 << Alarms.IndexBits)
            throw new SigtelException("A territory is too large to judge as one. Split it into several.");
        Open.Listeners.Add(listener);
        return Open.Listeners.Count - 1;
    }

    private Fact Add(Gate gate, Source source, Truth value)
    {
        var node = Open.Sources.Count;
        if (node * 2 == _values.Length) Array.Resize(ref _values, Math.Max(256, node * 8));
        Open.Sources.Add(source);
        Open.Gates.Add(gate);
        Store(ref _values[0], node, value);
        return new Fact(this, node * 2);
    }

    /// <summary>What a node's value comes from in the end. A gate over anything that a watch drives counts as the watch's.</summary>
    private enum Source { Point, Gate, Watch }

    private sealed class Wiring
    {
        public List<Source> Sources { get; } = [];

        public List<Gate> Gates { get; } = [];

        public List<int> PackedCues { get; } = [];

        public List<int> Downstream { get; } = [];

        public List<Agenda.Listener> Listeners { get; } = [];

        public Chains Cues { get; } = new();

        /// <summary>The gates that read each node, apart from those that wait among the watches.</summary>
        public Chains Readers { get; } = new();

        /// <summary>The gates whose last operand is each node.</summary>
        public Chains AllReaders { get; } = new();

        public void Clear()
        {
            Sources.Clear();
            Gates.Clear();
            PackedCues.Clear();
            Downstream.Clear();
            Listeners.Clear();
            Cues.Clear();
            Readers.Clear();
            AllReaders.Clear();
        }
    }
}
