using Confluent.Kafka;
using Telemetry.Formats;
using Telemetry.Streaming.Live;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Streaming.Kafka;

/// <summary>
/// This instance's place in the consumer group. It holds the territories of the partitions that it is given, and commits an offset
/// only when all before it is stored, forwarded or rejected.
/// </summary>
internal sealed class KafkaIntake : IDisposable
{
    private const int BatchMilliseconds = 20;
    private const int RecordsAtOnce = 32;
    private const long Patience = 2 * Times.Second;
    private static readonly TimeSpan HandOver = TimeSpan.FromSeconds(8);

    private readonly LiveContext _context;
    private readonly LiveOptions _options;
    private readonly KafkaProducer _producer;
    private readonly DetectionLoop _loop;
    private readonly Func<Railroad> _railroad;
    private readonly IReadingLog _warnings;
    private readonly IConsumer<Ignore, byte[]> _consumer;
    private readonly Dictionary<int, HeldPartition> _held = [];
    private RecordReader? _reader;
    private bool? _paused;
    private long _commitAt;
    private long _countAt;

    public KafkaIntake(
        LiveContext context, LiveOptions options, KafkaProducer producer, DetectionLoop loop, Func<Railroad> railroad, IReadingLog warnings)
    {
        (_context, _options, _producer, _loop, _railroad, _warnings) = (context, options, producer, loop, railroad, warnings);
        _consumer = KafkaOptions.Build(() => new ConsumerBuilder<Ignore, byte[]>(producer.Options.ForConsumer())
            .SetLogHandler((_, _) => { })
            .SetErrorHandler((_, error) => Say(error))
            .SetStatisticsHandler((_, json) => Observe(json))
            .SetPartitionsAssignedHandler((_, partitions) => Take(partitions))
            .SetPartitionsRevokedHandler((_, partitions) => Release(partitions, lost: false))
            .SetPartitionsLostHandler((_, partitions) => Release(partitions, lost: true))
            .Build());
    }

    public bool IsConnected { get; private set; }

    /// <summary>Records in this instance's partitions that it has yet to read.</summary>
    public long Lag { get; private set; }

    private string Topic => _producer.Options.EventsTopic;

    /// <param name="draining">Called once reading has stopped, before the partitions are handed over.</param>
    public void Run(Action draining, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested && !TryRoute()) stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(2));
        if (!stop.IsCancellationRequested) _consumer.Subscribe(Topic);
        while (!stop.IsCancellationRequested)
        {
            // Polling goes on while paused, or the group would take this instance for dead.
            for (var until = _context.Now + BatchMilliseconds; until - _context.Now is > 0 and <= BatchMilliseconds and var left;)
            {
                for (var records = 0; records < RecordsAtOnce && Poll(records == 0 ? (int)left : 0);) records++;
            }

            foreach (var partition in _held.Values) Send(partition);
            PushBack();
            MarkCaughtUp();
            if (_context.Now >= _commitAt) Commit(_held.Values);
            if (_reader!.Railroad != _railroad() || (_context.Now >= _countAt && IsConnected)) TryRoute();
        }

        draining();
        Release([.. _held.Keys.Select(index => new TopicPartitionOffset(Topic, index, Offset.Unset))], lost: false);
        if (IsConnected) Try(_consumer.Close);
    }

    public void Dispose() => _consumer.Dispose();

    /// <summary>Works out afresh which territory goes with which partition, as territories or partitions may have been added.</summary>
    private bool TryRoute()
    {
        var (railroad, partitions) = (_railroad(), _reader?.Partitions);
        _countAt = _context.Now + (30 * Times.Second);
        Try(() => partitions = _producer.CountPartitions(Topic));
        if (partitions is null || (railroad == _reader?.Railroad && partitions == _reader.Partitions)) return partitions is not null;

        var first = _reader is null;
        _reader = new RecordReader(_context, railroad, _options.TimeZone, partitions.Value, _warnings);
        if (!first) _ = AssignAsync(lost: false);
        return true;
    }

    /// <returns>Whether there may be more at hand.</returns>
    private bool Poll(int milliseconds)
    {
        ConsumeResult<Ignore, byte[]>? record = null;
        try
        {
            record = _consumer.Consume(milliseconds);
        }
        catch (KafkaException e)
        {
            Say(e.Error);
        }

        if (record is null || !_held.TryGetValue(record.Partition, out var partition)) return false;
        if (record.Offset != partition.Next) AgedOut.Check(_context, _consumer, record, partition, _warnings);
        partition.AtEnd = record.IsPartitionEOF;
        partition.Next = record.Offset + (record.IsPartitionEOF ? 0 : 1);
        if (record.IsPartitionEOF) partition.LastAtEnd = _context.Now;
        else _reader!.Read(record, partition);
        return true;
    }

    private void Send(HeldPartition partition)
    {
        partition.Collect();
        if (!partition.HasUnsent) return;
        List<Task> parts = [_loop.SubmitAsync(partition.Own, hurry: false)];
        if (partition.Strays.Count > 0)
        {
            var (records, hops, count) =
                (EventRecords.Pack(partition.Strays, _context.Names, _reader!.Railroad).ToList(), partition.Hops, _reader.Partitions);
            _context.Instruments.Forwarded.Add(partition.Strays.Count);
            parts.Add(PersistAsync(() => _producer.SendEventsAsync(records, hops + 1, count), partition.Released));
        }

        if (partition.Rejections is [_, ..] rejections)
        {
            _context.Instruments.Rejected.Add(rejections.Count);
            parts.Add(PersistAsync(() => _producer.SendRejectionsAsync(rejections), partition.Released));
        }

        partition.Sent(Task.WhenAll(parts));
    }

    private Task PersistAsync(Func<Task> send, CancellationToken cancel) =>
        _context.PersistAsync(send, (error, _) => Say(error.Message), TimeSpan.FromSeconds(5), cancel);

    private void PushBack()
    {
        // Pausing throws away all that has been fetched ahead, so a store that is only busy is waited for.
        for (var waits = 0; _paused == false && waits < Patience / BatchMilliseconds && IsFull(); waits++)
        {
            Thread.Sleep(BatchMilliseconds);
            foreach (var partition in _held.Values)
            {
                partition.Collect();
                partition.Doubt(_context.Now);
            }
        }

        var full = IsFull();
        if (full == _paused) return;
        _paused = full;
        var all = _held.Keys.Select(index => new TopicPartition(Topic, index)).ToList();
        Try(full ? () => _consumer.Pause(all) : () => _consumer.Resume(all));
    }

    private bool IsFull() => _loop.IsFull || _held.Values.Sum(partition => partition.InFlight) >= _options.Buffer;

    private void MarkCaughtUp()
    {
        var now = _context.Now;
        foreach (var partition in _held.Values)
        {
            // After a pause or an outage, the end that was last seen is stale until fetching has had time to find the new one.
            if (_paused == true) partition.Doubt(now);
            var atEnd = partition.AtEnd || now - partition.LastAtEnd < Times.Second;
            if (atEnd && now - partition.ReachableSince > 2 * Times.Second) partition.SourceProgress.CaughtUpAt = now;
        }
    }

    private void Commit(IEnumerable<HeldPartition> partitions)
    {
        _commitAt = _context.Now + Times.Second;
        var ahead = partitions.Where(partition => partition.Durable != partition.Committed).ToList();
        if (ahead.Count == 0 || !IsConnected) return;
        Try(() =>
        {
            _consumer.Commit(ahead.Select(partition => new TopicPartitionOffset(Topic, partition.Index, partition.Durable!.Value)));
            ahead.ForEach(partition => partition.Committed = partition.Durable);
        });
    }

    private void Take(List<TopicPartition> partitions)
    {
        List<TopicPartitionOffset> committed = [];
        if (partitions.Count > 0) Try(() => committed = _consumer.Committed(partitions, TimeSpan.FromSeconds(10)));
        foreach (var partition in partitions)
        {
            var offset = committed.Find(entry => entry.Partition == partition.Partition)?.Offset ?? Offset.Unset;
            _held[partition.Partition] = new HeldPartition(partition.Partition, offset.IsSpecial ? null : offset.Value);
        }

        // The client remembers that a partition was paused when it last held it. So that is set again, once these are in place.
        _paused = null;
        if (partitions.Exists(partition => partition.Partition >= _reader!.Partitions)) TryRoute();
        _ = AssignAsync(lost: false);
    }

    private void Release(List<TopicPartitionOffset> partitions, bool lost)
    {
        var leaving = partitions.Select(partition => _held.GetValueOrDefault(partition.Partition)).OfType<HeldPartition>().ToList();
        if (leaving.Count == 0) return;
        if (!lost) leaving.ForEach(Send);
        foreach (var partition in leaving)
        {
            _held.Remove(partition.Index);
            partition.SourceProgress.IsHandedOver = true;
        }

        var released = AssignAsync(lost);
        if (!lost)
        {
            // Whatever is not durable in time is simply read again by the successor.
            Task.WhenAny(Task.WhenAll([released, .. leaving.Select(partition => partition.AllDone)])).Wait(HandOver);
            leaving.ForEach(partition => partition.Collect());
            Commit(leaving);
        }

        leaving.ForEach(partition => partition.Dispose());
    }

    private Task AssignAsync(bool lost)
    {
        var reader = _reader!;
        var feeds = reader.Railroad.Territories.Where(territory => _held.ContainsKey(reader.PartitionOf(territory)))
            .ToDictionary(territory => territory.Name, territory => _held[reader.PartitionOf(territory)].SourceProgress);
        _context.Log.Holding(_held.Count, feeds.Count);
        return _loop.AssignAsync(reader.Railroad, feeds, lost);
    }

    private void Observe(string json)
    {
        var statistics = new ClientStatistics(json, Topic);
        IsConnected = statistics.AnyBrokerIsUp;
        foreach (var figures in statistics.Partitions) _held.GetValueOrDefault(figures.Index)?.Observe(figures, _context.Now);
        Lag = _held.Values.Sum(partition => partition.Lag);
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
