namespace Telemetry.Detection.Logic;

/// <summary>A list of numbers for each node of a circuit being wired, newest first, with no object for each.</summary>
internal sealed class Chains
{
    private readonly List<int> _heads = [];

    // Pairs of an item and the place of the one before it. The first pair ends every chain.
    private readonly List<int> _links = [0, 0];

    public void Add(int node, int item)
    {
        while (_heads.Count <= node) _heads.Add(0);
        _links.Add(item);
        _links.Add(_heads[node]);
        _heads[node] = _links.Count - 2;
    }

    public void Clear()
    {
        _heads.Clear();
        _links.RemoveRange(2, _links.Count - 2);
    }

    public Chain Of(int node) => new(_links, node < _heads.Count ? _heads[node] : 0);

    internal struct Chain(List<int> links, int next)
    {
        public int Current { get; private set; }

        public readonly Chain GetEnumerator() => this;

        public bool MoveNext()
        {
            if (next == 0) return false;
            (Current, next) = (links[next], links[next + 1]);
            return true;
        }
    }
}
