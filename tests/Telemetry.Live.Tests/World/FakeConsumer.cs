using Telemetry.Storage.Tables;
using Telemetry.Streaming.Intake;
using Telemetry.Streaming.Kafka;
using Telemetry.Streaming.Loop;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Live.Tests;

/// <summary>Drives an instance's intake from the fake broker, as <see cref="KafkaIntake"/> does from a real one.</summary>
internal sealed class FakeConsumer : IEventForwarder
{
    private readonly FakeBroker _broker;
    private readonly LiveContext _context;
    private readonly Random _dice;
    private readonly PartitionIntake _intake;
    private FakeBroker.Member? _member;
    private (Revocation Revocation, WallTime Since)? _revoking;

    public FakeConsumer(FakeBroker broker, LiveContext context, DetectionLoop loop, long buffer, Random dice)
    {
        (_broker, _context, _dice) = (broker, context, dice);
        _intake = new PartitionIntake(context, new IntakeOptions("events", TimeZone: null, buffer), this, loop, new Warnings(context));
        Link = new Link(dice, () => broker.IsUp, () => new SigtelException("No broker answers.")) { Promptness = 0.5 };
    }

    public Link Link { get; }

    public bool IsRevoking => _revoking is not null;

    public Task SendEventsAsync(
        IEnumerable<(byte[] Key, byte[] Value)> records, int hops = 0, int? partitions = null) => Link.CallAsync(() =>
    {
        foreach (var (key, value) in records) _broker.Produce(Murmur2.Partition(key, partitions ?? _broker.Partitions.Count), value, hops);
    });

    public Task SendRejectionsAsync(IEnumerable<Rejection> rejections) => Link.CallAsync(() => _broker.Rejections.AddRange(rejections));

    /// <param name="isReading">False while the instance drains, when only the client's heartbeats go on.</param>
    public void Step(Railroad railroad, bool isReading)
    {
        Link.Step();
        _member?.SeenAt = _broker.IsUp || _broker.Has(_member) ? _context.Clock.GetTimestamp() : _member.SeenAt;
        if (_revoking is not null) GoOnRevoking();
        if (_revoking is not null || !isReading) return;

        if (_broker.IsUp && (_intake.Partitions is null || _intake.WantsCount)) Count(railroad);
        if (_intake.Partitions is null) return;
        _intake.UseRailroad(railroad);
        if (_broker.IsUp) Rebalance(railroad);

        var isPaused = _intake.IsFull;
        foreach (var held in _intake.Held.Values)
        {
            held.Observe(_broker.IsUp, 0, _broker.Partitions[held.Index].Records.Count, _context.WallNow);
            if (_broker.IsUp && !isPaused) Fetch(held);
        }

        _intake.Send();
        _intake.MarkCaughtUp(isPaused);
        if (_dice.Next(3) > 0) Commit(_intake.Held.Values);
    }

    public void ReleaseAll() => Revoke([.. _intake.Held.Keys]);

    public void Leave()
    {
        if (_member is not null && _broker.IsUp) _broker.Leave(_member);
    }

    private void Count(Railroad railroad) => _intake.Counted(railroad, _broker.Partitions.Count, _context.WallNow);

    private void Rebalance(Railroad railroad)
    {
        if (_member is null || !_broker.Has(_member))
        {
            _intake.Release([.. _intake.Held.Keys], lost: true)?.Dispose();
            _member = _broker.Join();
            _intake.Take([]);
        }

        Revoke([.. _intake.Held.Keys.Where(index => _broker.TargetOf(index) != _member)]);
        var granted = _broker.Partitions.Index().Where(one => one.Item.Owner is null && _broker.TargetOf(one.Index) == _member).ToList();
        if (granted.Count == 0) return;
        granted.ForEach(one => one.Item.Owner = _member);
        if (granted.Exists(one => one.Index >= _intake.Partitions)) Count(railroad);
        _intake.Take(granted.Select(one => (one.Index, one.Item.Committed)));
    }

    private void Fetch(HeldPartition held)
    {
        var records = _broker.Partitions[held.Index].Records;
        var end = Math.Min(records.Count, (held.Next ?? 0) + _dice.Next(40));
        for (var offset = (int)(held.Next ?? 0); offset < end; offset++)
        {
            var (value, hops) = records[offset];
            _intake.Read(held, new EventRecord(offset, value, () => hops));
        }

        if (end == records.Count && !held.AtEnd) _intake.ReachedEnd(held, end);
    }

    private void Revoke(List<int> partitions)
    {
        if (_intake.Release(partitions, lost: false) is { } revocation) _revoking = (revocation, _context.WallNow);
    }

    private void GoOnRevoking()
    {
        var (revocation, since) = _revoking!.Value;
        if (!revocation.Collect() && _context.WallNow - since < Revocation.LongestWait.TotalMilliseconds) return;
        Commit(revocation.Partitions);
        foreach (var partition in revocation.Partitions.Select(held => _broker.Partitions[held.Index]))
        {
            if (partition.Owner == _member) partition.Owner = null;
        }

        revocation.Dispose();
        _revoking = null;
    }

    /// <summary>The broker refuses a commit from one who no longer owns the partition.</summary>
    private void Commit(IEnumerable<HeldPartition> partitions)
    {
        foreach (var held in partitions.Where(held => _broker.IsUp && _broker.Partitions[held.Index].Owner == _member))
            _broker.Partitions[held.Index].Committed = held.Durable;
    }
}
