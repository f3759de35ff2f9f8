using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Notifying;

/// <summary>
/// An announcement on the stream. Its id is when it got there, in Unix microseconds, so it means something to any instance.
/// </summary>
internal sealed record StreamItem(long Id, byte[] Json);

/// <summary>Announcements as they happen, for any number of listeners, each of which can take up where it left off.</summary>
/// <param name="overlap">How far apart instances' clocks and deliveries may be, in milliseconds.</param>
internal sealed class FindingStream(LiveContext context, IVerdictReader store, long overlap)
{
    private const int Remembered = 10_000;
    private const int Page = 5_000;

    private readonly Lock _changing = new();
    private readonly Queue<StreamItem> _recent = [];
    private readonly HashSet<Channel<StreamItem>> _listeners = [];
    private long _lastId;

    /// <returns>The item's id.</returns>
    public long Publish(byte[] json)
    {
        lock (_changing)
        {
            var item = new StreamItem(NextId(), json);
            _recent.Enqueue(item);
            if (_recent.Count > Remembered) _recent.Dequeue();

            // A listener that has fallen this far behind is cut off, and resumes from its last id.
            _listeners.RemoveWhere(listener => !listener.Writer.TryWrite(item) && listener.Writer.TryComplete());
            return item.Id;
        }
    }

    /// <summary>With no id to follow, begins with an empty item, whose id marks the place in case nothing else comes.</summary>
    public async IAsyncEnumerable<StreamItem> ListenAsync(long? after, [EnumeratorCancellation] CancellationToken cancel)
    {
        var listener = Channel.CreateBounded<StreamItem>(Remembered);
        StreamItem[] recent;
        long now;
        lock (_changing)
        {
            _listeners.Add(listener);
            (recent, now) = (after is null ? [] : [.. _recent], NextId());
        }

        try
        {
            yield return new StreamItem(Math.Min(after ?? now, now), []);
            if (after is { } last)
            {
                await foreach (var missed in MissedAsync(last, now, recent, cancel)) yield return missed;
            }

            await foreach (var item in listener.Reader.ReadAllAsync(cancel)) yield return item;
        }
        finally
        {
            lock (_changing) _listeners.Remove(listener);
        }
    }

    private long NextId() =>
        _lastId = Math.Max(_lastId + 1, (context.Clock.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond);

    /// <summary>From memory if it reaches that far back. Else the store gives the latest state of each finding that changed.</summary>
    private async IAsyncEnumerable<StreamItem> MissedAsync(
        long last, long now, StreamItem[] recent, [EnumeratorCancellation] CancellationToken cancel)
    {
        var since = Array.Exists(recent, item => item.Id == last) ? last : last - (overlap * 1000);
        var remembered = recent is [var oldest, ..] ? oldest.Id : now;
        for (var (from, more) = (since, since < remembered); more;)
        {
            var page = await store.AnnouncedSinceAsync(from, Page, cancel);
            foreach (var row in page.Where(row => row.AnnouncedAt < remembered))
                yield return new StreamItem(row.AnnouncedAt, Announcement.Json(row));
            more = page.Count == Page && (from = page[^1].AnnouncedAt) < remembered;
        }

        foreach (var item in recent.Where(item => item.Id > since)) yield return item;
    }
}
