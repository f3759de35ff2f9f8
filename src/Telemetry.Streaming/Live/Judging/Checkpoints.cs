namespace Telemetry.Streaming.Live.Judging;

/// <summary>Stores a territory's newest snapshot, but not often: a backlog would otherwise write more of them than of events.</summary>
internal sealed class Checkpoints(OwnershipEpoch epoch, Action<Snapshot> store)
{
    private const long Every = Times.Minute;

    private (Snapshot Snapshot, int Outdatings)? _newest;
    private long _storedAt = Times.Never;

    public void Offer(Snapshot snapshot) => _newest = (snapshot, epoch.Outdatings);

    public void StoreIfDue(long now)
    {
        if (_newest is null || now - _storedAt is >= 0 and < Every) return;
        _storedAt = now;
        Store();
    }

    public void Store()
    {
        if (_newest is var (snapshot, outdatings) && outdatings == epoch.Outdatings) store(snapshot);
        _newest = null;
    }
}
