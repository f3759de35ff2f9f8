using Telemetry.Formats;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Loop;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Intake;

/// <summary>What intake sends back to the broker. A task fails with a <see cref="SigtelException"/>.</summary>
internal interface IEventForwarder
{
    /// <param name="hops">How often the events have now been forwarded.</param>
    /// <param name="partitions">The topic's count of partitions, where the caller's is fresher than the client's.</param>
    Task SendEventsAsync(IEnumerable<(byte[] Key, byte[] Value)> records, int hops = 0, int? partitions = null);

    Task SendRejectionsAsync(IEnumerable<Rejection> rejections);
}

/// <param name="TimeZone">For times with no offset, where the territory names no zone.</param>
/// <param name="Buffer">How many events may be on their way before reading must pause.</param>
internal sealed record IntakeOptions(string Topic, string? TimeZone, long Buffer);

/// <summary>One record of the events topic.</summary>
/// <param name="Hops">Asked only if it has to be forwarded: how often it has been already.</param>
internal readonly record struct EventRecord(long Offset, byte[] Value, Func<int> Hops);

/// <summary>
/// The partitions that an instance holds, and so the territories. It knows no client library, and never waits: whoever talks to the
/// broker tells it what has happened, and asks it which offsets are safe to commit.
/// </summary>
internal sealed class PartitionIntake(
    LiveContext context, IntakeOptions options, IEventForwarder forwarder, DetectionLoop loop, IReadingLog warnings)
{
    private const long CountEvery = 30 * Times.Second;

    private readonly Dictionary<int, HeldPartition> _held = [];
    private WallTime _countedAt = WallTime.Never;
    private RecordReader? _reader;

    public IReadOnlyDictionary<int, HeldPartition> Held => _held;

    /// <summary>Null until it has been told.</summary>
    public int? Partitions => _reader?.Partitions;

    public bool IsFull => loop.IsFull || _held.Values.Sum(partition => partition.InFlight) >= options.Buffer;

    /// <summary>Whether the brokers should be asked how many partitions the topic has.</summary>
    public bool WantsCount => !context.WallNow.IsWithin(CountEvery, _countedAt) || _held.Values.Any(AwaitsCount);

    /// <param name="askedAt">When the brokers were asked.</param>
    public void Counted(Railroad railroad, int partitions, WallTime askedAt)
    {
        _countedAt = askedAt;
        Route(railroad, partitions);
    }

    public void UseRailroad(Railroad railroad) => Route(railroad, _reader!.Partitions);

    /// <param name="partitions">Each with where the group left off; null for a new group.</param>
    public void Take(IEnumerable<(int Index, long? Committed)> partitions)
    {
        foreach (var (index, committed) in partitions) _held[index] = new HeldPartition(index, committed);
        Assign(lost: false);
    }

    public void Read(HeldPartition partition, in EventRecord record)
    {
        (partition.AtEnd, partition.Next) = (false, record.Offset + 1);
        _reader!.Read(record, partition);
    }

    public void ReachedEnd(HeldPartition partition, long offset) =>
        (partition.AtEnd, partition.Next, partition.LastAtEnd) = (true, offset, context.WallNow);

    /// <summary>Sends on what has been read, and notes what has become durable.</summary>
    public void Send()
    {
        foreach (var partition in _held.Values.Where(partition => !AwaitsCount(partition))) Send(partition);
    }

    public void MarkCaughtUp(bool isPaused)
    {
        var now = context.WallNow;
        foreach (var partition in _held.Values)
        {
            // After a pause or an outage, the end that was last seen is stale until fetching has had time to find the new one.
            if (isPaused) partition.Doubt(now);
            var atEnd = partition.AtEnd || now - partition.LastAtEnd < Times.Second;
            if (atEnd && now - partition.ReachableSince > 2 * Times.Second) partition.Source.CaughtUpAt = now;
        }
    }

    /// <summary>Lets go of partitions. Null if it held none of them.</summary>
    /// <param name="lost">Another instance may hold them already.</param>
    public Revocation? Release(IEnumerable<int> partitions, bool lost)
    {
        List<HeldPartition> leaving = [.. partitions.Select(_held.GetValueOrDefault).OfType<HeldPartition>()];
        if (leaving.Count == 0) return null;
        foreach (var partition in leaving)
        {
            if (!lost) Send(partition);
            _held.Remove(partition.Index);
            partition.Source.IsHandedOver = true;
        }

        return new Revocation(leaving, Assign(lost));
    }

    /// <summary>Works out afresh which territory goes with which partition, if territories or partitions have changed.</summary>
    private void Route(Railroad railroad, int partitions)
    {
        if (railroad == _reader?.Railroad && partitions == _reader.Partitions) return;
        var isFirst = _reader is null;
        _reader = new RecordReader(context, railroad, options.TimeZone, options.Topic, partitions, warnings);
        if (!isFirst) Assign(lost: false);
    }

    /// <summary>
    /// Events that another instance sent here belong elsewhere by this one's count. If the count is stale they would go back and forth,
    /// so it is asked for first.
    /// </summary>
    private bool AwaitsCount(HeldPartition partition) => partition.ReturnedAt is { } returned && _countedAt < returned;

    private void Send(HeldPartition partition)
    {
        partition.Collect();
        if (!partition.HasUnsent) return;
        List<Task> forwarded = [];
        if (partition.Strays.Count > 0)
        {
            var (records, hops, count) =
                (EventRecords.Pack(partition.Strays, context.Names, _reader!.Railroad).ToList(), partition.Hops, _reader.Partitions);
            context.Instruments.Forwarded.Add(partition.Strays.Count);
            forwarded.Add(PersistAsync(() => forwarder.SendEventsAsync(records, hops + 1, count), partition.Released));
        }

        if (partition.Rejections is [_, ..] rejections)
        {
            context.Instruments.Rejected.Add(rejections.Count);
            forwarded.Add(PersistAsync(() => forwarder.SendRejectionsAsync(rejections), partition.Released));
        }

        partition.Sent(loop.Submit(partition.Own, hurry: false), forwarded);
    }

    private Task PersistAsync(Func<Task> send, CancellationToken cancel) =>
        context.PersistAsync(send, (error, _) => warnings.Warn($"Kafka: {error.Message}"), TimeSpan.FromSeconds(5), cancel);

    private BatchAck Assign(bool lost)
    {
        var (railroad, count) = (_reader!.Railroad, _reader.Partitions);
        var sources = _held.ToDictionary(held => held.Key, held => held.Value.Source);
        SourceProgress? SourceOf(string territory) =>
            sources.GetValueOrDefault(Murmur2.Partition(System.Text.Encoding.UTF8.GetBytes(territory), count));

        context.Log.Holding(_held.Count, railroad.Territories.Count(territory => SourceOf(territory.Name) is not null));
        return loop.Assign(new Assignment(railroad, SourceOf, lost));
    }
}

/// <summary>Partitions on their way to another instance. Whatever is not durable in time is simply read again there.</summary>
internal sealed class Revocation(List<HeldPartition> partitions, BatchAck released) : IDisposable
{
    public static TimeSpan LongestWait { get; } = TimeSpan.FromSeconds(8);

    public IReadOnlyList<HeldPartition> Partitions => partitions;

    /// <summary>Notes what has become durable.</summary>
    /// <returns>Whether there is nothing more to wait for.</returns>
    public bool Collect()
    {
        partitions.ForEach(partition => partition.Collect());
        return released.IsDurable && partitions.TrueForAll(partition => partition.IsDone);
    }

    public void Dispose() => partitions.ForEach(partition => partition.Dispose());
}
