namespace Telemetry.Detection.History;

/// <summary>What tells one train movement from another.</summary>
internal readonly record struct MovementKey(int Territory, int Site, int Track, long Entered)
{
    public static MovementKey Of(in TrainMovement movement) => new(movement.Territory, movement.Site, movement.Track, movement.Entered);
}

/// <summary>Each recent state of a territory's train movements, in the order in which they were judged.</summary>
internal sealed class MovementLog(long completeAfter)
{
    private readonly List<Judged<TrainMovement>> _states = [];

    /// <summary>Every state that was judged after this time is here.</summary>
    public long CompleteAfter { get; private set; } = completeAfter;

    public void Add(in TrainMovement movement, long at) => _states.Add(new Judged<TrainMovement>(movement, at));

    public bool AnyAfter(long time) => _states is [.., var last] && last.At > time;

    public List<Judged<TrainMovement>> After(long time) => _states[CountThrough(time)..];

    public List<Judged<TrainMovement>> Through(long time) => _states[..CountThrough(time)];

    /// <summary>Null if it has none after <see cref="CompleteAfter"/>.</summary>
    public Judged<TrainMovement>? Latest(MovementKey key)
    {
        var index = _states.FindLastIndex(state => MovementKey.Of(state.Verdict) == key);
        return index < 0 ? null : _states[index];
    }

    public void TakeBackAfter(long time)
    {
        var kept = CountThrough(time);
        _states.RemoveRange(kept, _states.Count - kept);
    }

    public void ForgetThrough(long time)
    {
        _states.RemoveRange(0, CountThrough(time));
        CompleteAfter = Math.Max(CompleteAfter, time);
    }

    private int CountThrough(long time)
    {
        var count = _states.Count;
        while (count > 0 && _states[count - 1].At > time) count--;
        return count;
    }
}
