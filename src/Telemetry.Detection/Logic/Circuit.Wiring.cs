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

    public Fact All(IEnumerable<Fact> facts) => All(facts.Select(fact => fact.Literal).ToArray());

    public Fact Both(Fact a, Fact b) => All(stackalloc[] { a.Literal, b.Literal });

    public Fact Any(IEnumerable<Fact> facts) => !All(facts.Select(fact => (!fact).Literal).ToArray());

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

        List<Fan> allFans = [];
        _nodes = new Node[nodes.Count];
        foreach (var (node, (reads, watch)) in nodes.Index())
        {
            var (a, b, c, d) = watch is null && reads.Length > 0 ? (reads[0], reads[1], reads[2], reads[3]) : default;
            _nodes[node] = new Node(watch, a, b, c, d, allFans.Count, fans[node]?.Count ?? 0);
            if (fans[node] is { } fan) allFans.AddRange(fan);
        }

        _fans = [.. allFans];
        Array.Resize(ref _history, nodes.Count);
        _due = new ulong[(nodes.Count + 63) / 64];
        _dueWords = new ulong[(_due.Length + 63) / 64];
        _wiring = null;
    }

    /// <summary>Equal gates are shared, so rules can spell out what they mean without paying twice.</summary>
    private Fact All(Span<int> literals)
    {
        literals.Sort();
        var count = 0;
        foreach (var literal in literals)
        {
            if (literal == (!Always).Literal) return !Always;
            if (literal != Always.Literal && (count == 0 || literals[count - 1] != literal)) literals[count++] = literal;
        }

        if (count <= 1) return count == 0 ? Always : new Fact(this, literals[0]);
        if (count > 4) return All(literals[..count].ToArray().Chunk(4).Select(four => All(four.AsSpan())));

        var (a, b, c, d) = (literals[0], literals[1], literals[Math.Min(2, count - 1)], literals[count - 1]);
        if (!Open.Gates.TryGetValue((a, b, c, d), out var gate)) Open.Gates[(a, b, c, d)] = gate = Add([a, b, c, d], null, And(a, b, c, d));
        return gate;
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

    private sealed class Wiring
    {
        public List<(int[] Reads, Watch? Watch)> Nodes { get; } = [];

        public Dictionary<(int, int, int, int), Fact> Gates { get; } = [];
    }
}
