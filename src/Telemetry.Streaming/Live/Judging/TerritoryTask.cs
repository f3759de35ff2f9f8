using Telemetry.Streaming.Live.Notifying;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>
/// A territory that this instance holds: it loads it, keeps a <see cref="RunningTerritory"/> over it, and has that rebuilt when need be.
/// </summary>
internal sealed class TerritoryTask(
    LiveContext context, Territory territory, StoreWriter writer, Notifier notifier, Loader loader) : IDisposable
{
    /// <summary>A backlog comes in many pieces. A rebuild waits for a pause in them, but not for long.</summary>
    private const long Pause = 500;
    private const long LongestWait = 5 * Times.Second;

    private readonly long _assignedAt = context.Now;
    private readonly CancellationTokenSource _released = new();
    private readonly List<(Event[] Events, BatchAck BatchAck)> _queued = [];
    private RunningTerritory? _running;
    private Task<Loaded>? _loading;
    private Task<Replay>? _rebuilding;
    private long? _staleSince;
    private long _lastArrival;

    public Territory Territory { get; } = territory;

    public SourceProgress SourceProgress { get; set; } = new();

    public bool IsLoaded => _running is not null;

    /// <summary>Everything received has been judged as far as time allows.</summary>
    public bool IsSettled => _running is { IsStale: false };

    public long Queued { get; private set; }

    public IEnumerable<(string Unit, long CheckedAt)> Visitors => _running?.Visitors.All ?? [];

    public void Learn(Survey survey) => _running?.Learn(survey);

    public void Receive(Span<Event> events, BatchAck ack, long now)
    {
        _lastArrival = now;
        if (_running is not null)
        {
            _running.Receive(events, now);
            return;
        }

        _queued.Add((events.ToArray(), ack.Hold()));
        Queued += events.Length;
    }

    public void Tick(Railroad railroad, long now, long caughtUpAt)
    {
        if (_running is { OwnershipEpoch.MayWrite: false })
        {
            notifier.Forget(Territory.Name);
            (_running, _rebuilding) = (null, null);
        }

        if (_running is null && !TryLoad(railroad, now)) return;
        Rebuild(_running!, railroad, now);
        _running!.Reschedule(loader.MaintenanceOf(Territory));
        _running.Tick(now, caughtUpAt);
    }

    public void Finish(long now) => _running?.Finish(now);

    /// <summary>Lets go of the territory, and gives back the events that it had not got to.</summary>
    /// <param name="lost">Another instance may hold it already, so nothing more may be written.</param>
    public List<(Event[] Events, BatchAck BatchAck)> Release(bool lost)
    {
        if (lost) _running?.OwnershipEpoch.End();
        notifier.Forget(Territory.Name);
        _released.Cancel();
        return _queued;
    }

    public void Dispose() => _released.Dispose();

    private bool TryLoad(Railroad railroad, long now)
    {
        _loading ??= loader.LoadAsync(railroad, Territory, _assignedAt, _released.Token);
        if (!_loading.IsCompleted) return false;

        var loaded = _loading.GetAwaiter().GetResult();
        notifier.Resume(Territory.Name, loaded.Undelivered, loaded.Replay.Findings);
        (_running, _loading) = (new RunningTerritory(context, Territory, writer, new FindingChangelog(loaded.OwnershipEpoch, notifier), loaded.Replay), null);
        foreach (var (events, ack) in _queued)
        {
            _running.Receive(events, now);
            ack.Release();
        }

        _queued.Clear();
        Queued = 0;
        return true;
    }

    /// <summary>The old timeline keeps watch meanwhile, so alerts never wait for the store.</summary>
    private void Rebuild(RunningTerritory running, Railroad railroad, long now)
    {
        if (_rebuilding is { IsCompleted: true })
        {
            var (replay, missed) = (_rebuilding.GetAwaiter().GetResult(), running.SinceRebuildBegan!.ToArray());
            (_rebuilding, running.SinceRebuildBegan, running.StaleAfter) = (null, null, null);
            running.Adopt(replay, missed, loader.MaintenanceOf(Territory));
        }

        if (_rebuilding is not null) return;
        running.HeedVisitors(now);
        if (running.NextHeld <= now + (Watermark.HeldAhead / 2)) running.StaleAfter ??= running.NextHeld - 1;
        _staleSince = running.StaleAfter is null ? null : _staleSince ?? now;
        if (running.StaleAfter is not { } after || (now - _lastArrival < Pause && now - _staleSince < LongestWait)) return;

        (running.SinceRebuildBegan, running.StaleAfter, _staleSince) = ([], null, null);
        _rebuilding = loader.RebuildAsync(railroad, Territory, running.Maintenance, after, _released.Token);
    }
}
