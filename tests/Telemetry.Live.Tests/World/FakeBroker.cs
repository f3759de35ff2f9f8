using Telemetry.Storage.Tables;

namespace Telemetry.Live.Tests;

/// <summary>The events topic, and a consumer group that shares its partitions cooperatively.</summary>
internal sealed class FakeBroker(int partitions, Func<long> now)
{
    private const long SessionTimeout = 10 * Times.Second;

    private readonly List<Member> _members = [];
    private int _salt;

    public bool IsUp { get; set; } = true;

    public List<Partition> Partitions { get; } = [.. Enumerable.Range(0, partitions).Select(_ => new Partition())];

    public List<Rejection> Rejections { get; } = [];

    /// <summary>Every record has been committed, and every partition is where it belongs.</summary>
    public bool IsSettled => _members.Count > 0 && _members.TrueForAll(member => member.SeenAt == now())
        && Partitions.Index().All(one => one.Item.Owner == TargetOf(one.Index) && (one.Item.Committed ?? 0) == one.Item.Records.Count);

    public void Produce(int partition, byte[] value, int hops) => Partitions[partition].Records.Add((value, hops));

    public void Rebalance() => _salt++;

    public Member Join()
    {
        _members.Add(new Member { SeenAt = now() });
        return _members[^1];
    }

    public void Leave(Member member)
    {
        _members.Remove(member);
        foreach (var partition in Partitions.Where(partition => partition.Owner == member)) partition.Owner = null;
    }

    public bool Has(Member member) => _members.Contains(member);

    public Member? TargetOf(int partition) => _members.Count == 0 ? null : _members[(partition + _salt) % _members.Count];

    /// <summary>Called after the members have been stepped, so that a leap of the clock evicts none that is running.</summary>
    public void EvictSilentMembers()
    {
        if (IsUp) _members.FindAll(member => now() - member.SeenAt > SessionTimeout).ForEach(Leave);
    }

    internal sealed class Member
    {
        public long SeenAt { get; set; }
    }

    internal sealed class Partition
    {
        public List<(byte[] Value, int Hops)> Records { get; } = [];

        public long? Committed { get; set; }

        public Member? Owner { get; set; }
    }
}
