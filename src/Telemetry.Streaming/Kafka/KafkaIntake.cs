using System.Buffers.Text;
using Confluent.Kafka;
using Telemetry.Formats;
using Telemetry.Streaming.Intake;
using Telemetry.Streaming.Loop;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Kafka;

/// <summary>
/// This instance's place in the consumer group. Its thread also learns whether the brokers are there, so between rebalances it asks
/// them nothing that it must wait for.
/// </summary>
internal sealed class KafkaIntake : IDisposable
{
    private const int BatchMilliseconds = 20;
    private const int RecordsAtOnce = 32;
    private const long Patience = 2 * Times.Second;

    /// <summary>The client can wait for ever if it is closed while it is joining the group.</summary>
    private static readonly TimeSpan LongestClose = TimeSpan.FromSeconds(10);

    private readonly LiveContext _context;
    private readonly KafkaProducer _producer;
    private readonly PartitionIntake _partitions;
    private readonly Func<Railroad> _railroad;
    private readonly IReadingLog _warnings;
    private readonly IConsumer<Ignore, byte[]> _consumer;
    private readonly Func<int> _hopsOfRecord;
    private ConsumeResult<Ignore, byte[]>? _record;
    private Task<(int Partitions, WallTime AskedAt)?>? _counting;
    private bool? _paused;
    private bool _isStuck;

    public KafkaIntake(
        LiveContext context, IntakeOptions options, KafkaProducer producer, DetectionLoop loop, Func<Railroad> railroad,
        IReadingLog warnings)
    {
        (_context, _producer, _railroad, _warnings, _hopsOfRecord) = (context, producer, railroad, warnings, HopsOfRecord);
        _partitions = new PartitionIntake(context, options, producer, loop, warnings);
        _consumer = KafkaOptions.Build(() => new ConsumerBuilder<Ignore, byte[]>(producer.Options.ForConsumer())
            .SetLogHandler((_, _) => { })
            .SetErrorHandler((_, error) => Say(error))
            .SetStatisticsHandler((_, json) => Observe(json))
            .SetOffsetsCommittedHandler((_, committed) => Committed(committed))
            .SetPartitionsAssignedHandler((_, partitions) => Take(partitions))
            .SetPartitionsRevokedHandler((_, partitions) => Release(partitions.Select(one => one.Partition.Value), lost: false))
            .SetPartitionsLostHandler((_, partitions) => Release(partitions.Select(one => one.Partition.Value), lost: true))
            .Build());
    }

    public bool IsConnected { get; private set; }

    /// <summary>Records in this instance's partitions that it has yet to read.</summary>
    public long Lag { get; private set; }

    private string Topic => _producer.Options.EventsTopic;

    /// <param name="draining">Called once reading has stopped, before the partitions are handed over.</param>
    public void Run(Action draining, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested && !Counted(CountPartitions())) stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(2));
        if (!stop.IsCancellationRequested) _consumer.Subscribe(Topic);
        while (!stop.IsCancellationRequested)
        {
            // Polling goes on while paused, or the group would take this instance for dead.
            for (var until = _context.Now + BatchMilliseconds; until - _context.Now is > 0 and <= BatchMilliseconds and var left;)
            {
                for (var records = 0; records < RecordsAtOnce && Poll(records == 0 ? (int)left : 0);) records++;
            }

            _partitions.Send();
            PushBack();
            _partitions.MarkCaughtUp(_paused == true);
            StoreOffsets();
            Reroute();
        }

        draining();
        Release([.. _partitions.Held.Keys], lost: false);
        if (IsConnected) _isStuck = !Threads.Run(() => Try(_consumer.Close)).Wait(LongestClose, CancellationToken.None);
        if (_isStuck) Say("the group was not left in time, so its other members must wait for this one's session to end.");
    }

    public void Dispose()
    {
        if (!_isStuck) _consumer.Dispose();
    }

    /// <returns>Null if the brokers did not say.</returns>
    private (int Partitions, WallTime AskedAt)? CountPartitions()
    {
        var askedAt = _context.WallNow;
        (int, WallTime)? answer = null;
        Try(() => answer = (_producer.CountPartitions(Topic), askedAt));
        return answer;
    }

    private bool Counted((int Partitions, WallTime AskedAt)? answer)
    {
        if (answer is var (partitions, askedAt)) _partitions.Counted(_railroad(), partitions, askedAt);
        return answer is not null;
    }

    /// <summary>Territories or partitions may have been added.</summary>
    private void Reroute()
    {
        _partitions.UseRailroad(_railroad());
        if (_counting is { IsCompleted: true } counting)
        {
            _counting = null;
            Counted(counting.GetAwaiter().GetResult());
        }

        if (_counting is null && IsConnected && _partitions.WantsCount) _counting = Task.Run(CountAndRestAsync);
    }

    /// <summary>A topic that cannot be counted is not asked about again at once.</summary>
    private async Task<(int Partitions, WallTime AskedAt)?> CountAndRestAsync()
    {
        var answer = CountPartitions();
        if (answer is null) await Task.Delay(TimeSpan.FromSeconds(2), _context.Clock);
        return answer;
    }

    /// <returns>Whether there may be more at hand.</returns>
    private bool Poll(int milliseconds)
    {
        try
        {
            _record = _consumer.Consume(milliseconds);
        }
        catch (KafkaException e)
        {
            Say(e.Error);
            return false;
        }

        if (_record is null || !_partitions.Held.TryGetValue(_record.Partition, out var partition)) return false;
        if (_record.Offset != partition.Next) AgedOut.Check(_context, _consumer, _record, partition, _warnings);
        if (_record.IsPartitionEOF) _partitions.ReachedEnd(partition, _record.Offset);
        else _partitions.Read(partition, new EventRecord(_record.Offset, _record.Message.Value ?? [], _hopsOfRecord));
        return true;
    }

    private int HopsOfRecord() => _record!.Message.Headers.TryGetLastBytes(KafkaProducer.HopsHeader, out var text)
        && Utf8Parser.TryParse(text, out int count, out _) ? count : 0;

    private void PushBack()
    {
        // Pausing throws away all that has been fetched ahead, so a store that is only busy is waited for.
        for (var waits = 0; _paused == false && waits < Patience / BatchMilliseconds && _partitions.IsFull; waits++)
        {
            Thread.Sleep(BatchMilliseconds);
            _partitions.Send();
            _partitions.MarkCaughtUp(isPaused: true);
        }

        var full = _partitions.IsFull;
        if (full == _paused) return;
        _paused = full;
        var all = _partitions.Held.Keys.Select(index => new TopicPartition(Topic, index)).ToList();
        Try(full ? () => _consumer.Pause(all) : () => _consumer.Resume(all));
    }

    /// <summary>The client commits them in the background, about once a second.</summary>
    private void StoreOffsets()
    {
        foreach (var partition in _partitions.Held.Values.Where(partition => partition.Durable != partition.Committed))
        {
            Try(() => _consumer.StoreOffset(OffsetOf(partition)));
            partition.Committed = partition.Durable;
        }
    }

    private TopicPartitionOffset OffsetOf(HeldPartition partition) => new(Topic, partition.Index, partition.Durable!.Value);

    private void Committed(CommittedOffsets committed)
    {
        if (committed.Error is { IsError: true, Code: not ErrorCode.Local_NoOffset } error)
            Say($"offsets were not committed: {error.Reason}");
    }

    private void Take(List<TopicPartition> partitions)
    {
        List<TopicPartitionOffset> committed = [];
        if (partitions.Count > 0) Try(() => committed = _consumer.Committed(partitions, TimeSpan.FromSeconds(10)));
        long? CommittedOf(TopicPartition partition) =>
            committed.Find(entry => entry.Partition == partition.Partition)?.Offset is { IsSpecial: false } offset ? offset.Value : null;

        // The client remembers that a partition was paused when it last held it. So that is set again, once these are in place.
        _paused = null;
        if (partitions.Exists(partition => partition.Partition >= _partitions.Partitions))
        {
            // A count that is under way may be from before the partition was added.
            _counting = null;
            Counted(CountPartitions());
        }

        _partitions.Take(partitions.Select(partition => (partition.Partition.Value, CommittedOf(partition))));
    }

    private void Release(IEnumerable<int> partitions, bool lost)
    {
        using var revocation = _partitions.Release(partitions, lost);
        if (revocation is null || lost) return;
        var began = _context.Clock.GetTimestamp();
        while (!revocation.Collect() && _context.Clock.GetElapsedTime(began) < Revocation.LongestWait) Thread.Sleep(BatchMilliseconds);

        // The client would otherwise commit an older offset after this one, as it lets the partitions go.
        var offsets = revocation.Partitions.Where(partition => partition.Durable is not null).Select(OffsetOf).ToList();
        offsets.ForEach(offset => Try(() => _consumer.StoreOffset(offset)));
        if (offsets.Count > 0 && IsConnected) Try(() => _consumer.Commit(offsets));
    }

    private void Observe(string json)
    {
        var statistics = new ClientStatistics(json, Topic);
        IsConnected = statistics.AnyBrokerIsUp;
        foreach (var (index, isReachable, start, end) in statistics.Partitions)
            _partitions.Held.GetValueOrDefault(index)?.Observe(isReachable, start, end, _context.WallNow);
        Lag = _partitions.Held.Values.Sum(partition => partition.Lag);
    }

    private void Try(Action call)
    {
        try
        {
            call();
        }
        catch (Exception e) when (e is KafkaException or SigtelException)
        {
            Say(e.Message);
        }
    }

    private void Say(Error error)
    {
        if (error.IsFatal) throw new SigtelException($"Kafka: {error.Reason}");
        if (error.Code == ErrorCode.Local_AllBrokersDown) IsConnected = false;
        // The client reports each failed attempt to connect, with its timing.
        Say(error.Reason.Split(" (after ")[0]);
    }

    private void Say(string message) => _warnings.Warn($"Kafka: {message}");
}
