using System.Runtime.InteropServices;

namespace Telemetry.Detection;

// Building the circuit, which happens once, before the first event.
internal sealed partial class Circuit
{
    private Wiring? _wiring = new();

    public Circuit()
    {
        Always = Input(Truth.True);
        Unknowable = Input(Truth.Unknown);
    }

    public Fact Always { get; }

    public Fact Unknowable { get; }

    private Wiring Open => _wiring ?? throw new InvalidOperationException("The circuit is already sealed.");

    /// <summary>A fact that a point or a watch drives.</summary>
    public Fact Input(Truth initial) => Add([], null, initial);

    /// <summary>Equal gates are shared, so rules can spell out what they mean without paying twice.</summary>
    public Fact All(IEnumerable<Fact> facts)
    {
        var literals = new List<int>();
        foreach (var fact in facts)
        {
            if (fact == !Always) return fact;
            if (fact != Always && !literals.Contains(fact.Literal)) literals.Add(fact.Literal);
        }

        if (literals.Count <= 1) return literals.Count == 0 ? Always : new Fact(this, literals[0]);
        literals.Sort();
        int[] inputs = [.. literals];
        if (Open.Gates.TryGetValue(inputs, out var gate)) return gate;

        var value = Truth.True;
        foreach (var input in inputs) value = _values[input] < value ? _values[input] : value;
        return Open.Gates[inputs] = Add(inputs, null, value);
    }

    public Fact Any(IEnumerable<Fact> facts) => !All(facts.Select(fact => !fact));

    /// <summary>Has the watch updated after every fact made so far. Returns its index.</summary>
    public int Attach(Watch watch, IEnumerable<Fact> facts) =>
        Add([.. facts.Select(fact => fact.Literal)], watch, Truth.False).Literal >> 1;

    /// <summary>Ends the wiring, and packs it into the arrays that steps run on.</summary>
    public void Seal()
    {
        var nodes = Open.Nodes;
        var fans = new List<Fan>?[nodes.Count];
        for (var reader = 0; reader < nodes.Count; reader++)
        {
            foreach (var literal in nodes[reader].Reads)
            {
                var fan = fans[literal >> 1] ??= [];
                if (fan.Count == 0 || fan[^1].Word != reader >> 6) fan.Add(new Fan(reader >> 6, 0));
                fan[^1] = fan[^1] with { Bits = fan[^1].Bits | (1UL << reader) };
            }
        }

        List<int> allInputs = [];
        List<Fan> allFans = [];
        _nodes = new Node[nodes.Count + 1];
        _watches = new Watch?[nodes.Count];
        for (var node = 0; node < nodes.Count; node++)
        {
            _watches[node] = nodes[node].Watch;
            if (_watches[node] is null) allInputs.AddRange(nodes[node].Reads);
            if (fans[node] is { } fan) allFans.AddRange(fan);
            _nodes[node + 1] = new Node(allInputs.Count, allFans.Count);
        }

        (_inputs, _fans) = ([.. allInputs], [.. allFans]);
        Array.Resize(ref _history, nodes.Count);
        _due = new ulong[(nodes.Count + 63) / 64];
        _dueWords = new ulong[(_due.Length + 63) / 64];
        _wiring = null;
    }

    private Fact Add(int[] reads, Watch? watch, Truth value)
    {
        var node = Open.Nodes.Count;
        if (node == 1 << IndexBits) throw new SigtelException("A territory is too large to judge as one. Split it into several.");
        if (node == _history.Length)
        {
            Array.Resize(ref _history, node * 2);
            Array.Resize(ref _values, node * 4);
        }

        Open.Nodes.Add((reads, watch));
        Store(node, value);
        _history[node] = new History { Since = Times.Never, WasSince = Times.Never, Was = value };
        return new Fact(this, node * 2);
    }

    private sealed class Wiring : IEqualityComparer<int[]>
    {
        public Wiring() => Gates = new(this);

        public List<(int[] Reads, Watch? Watch)> Nodes { get; } = [];

        public Dictionary<int[], Fact> Gates { get; }

        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] literals)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(literals.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
