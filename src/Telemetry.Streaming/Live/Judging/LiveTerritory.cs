namespace Telemetry.Streaming;

/// <summary>
/// A territory that this instance holds: it loads it, keeps a <see cref="Vigil"/> over it, and has that rebuilt when need be.
/// </summary>
internal sealed class LiveTerritory(
    LiveContext context, Territory territory, StoreWriter writer, Notifier notifier, Loader loader) : IDisposable
{
    /// <summary>A backlog comes in many pieces. A rebuild waits for a pause in them, but not for long.</summary>
    private const long Pause = 500;
    private const long LongestWait = 5 * Times.Second;

    private readonly long _assignedAt = context.Now;
    private readonly CancellationTokenSource _released = new();
    private readonly List<(Event[] Events, Ticket Ticket)> _queued = [];
    private Vigil? _vigil;
    private Task<Loaded>? _loading;
    private Task<Replay>? _rebuilding;
    private long? _staleSince;
    private long _lastArrival;

    public Territory Territory { get; } = territory;

    public Feed Feed { get; set; } = new();

    public bool IsLoaded => _vigil is not null;

    /// <summary>Everything received has been judged as far as time allows.</summary>
    public bool IsSettled => _vigil is { IsStale: false };

    public long Queued { get; private set; }

    public IEnumerable<(string Unit, long CheckedAt)> Visitors => _vigil?.Visitors.All ?? [];

    public void Learn(Survey survey) => _vigil?.Learn(survey);

    public void Receive(Span<Event> events, Ticket ticket, long now)
    {
        _lastArrival = now;
        if (_vigil is not null)
        {
            _vigil.Receive(events, now);
            return;
        }

        _queued.Add((events.ToArray(), ticket.Hold()));
        Queued += events.Length;
    }

    public void Tick(Railroad railroad, long now, long caughtUpAt)
    {
        if (_vigil is { Tenure.MayWrite: false })
        {
            notifier.Forget(Territory.Name);
            (_vigil, _rebuilding) = (null, null);
        }

        if (_vigil is null && !TryLoad(railroad, now)) return;
        Rebuild(_vigil!, railroad, now);
        _vigil!.Reschedule(loader.MaintenanceOf(Territory));
        _vigil.Tick(now, caughtUpAt);
    }

    public void Finish(long now) => _vigil?.Finish(now);

    /// <summary>Lets go of the territory, and gives back the events that it had not got to.</summary>
    /// <param name="lost">Another instance may hold it already, so nothing more may be written.</param>
    public List<(Event[] Events, Ticket Ticket)> Release(bool lost)
    {
        if (lost) _vigil?.Tenure.End();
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
        (_vigil, _loading) = (new Vigil(context, Territory, writer, new Bulletin(loaded.Tenure, notifier), loaded.Replay), null);
        foreach (var (events, ticket) in _queued)
        {
            _vigil.Receive(events, now);
            ticket.Release();
        }

        _queued.Clear();
        Queued = 0;
        return true;
    }

    /// <summary>The old timeline keeps watch meanwhile, so alerts never wait for the store.</summary>
    private void Rebuild(Vigil vigil, Railroad railroad, long now)
    {
        if (_rebuilding is { IsCompleted: true })
        {
            var (replay, missed) = (_rebuilding.GetAwaiter().GetResult(), vigil.SinceRebuildBegan!.ToArray());
            (_rebuilding, vigil.SinceRebuildBegan, vigil.StaleAfter) = (null, null, null);
            vigil.Adopt(replay, missed, loader.MaintenanceOf(Territory));
        }

        if (_rebuilding is not null) return;
        vigil.HeedVisitors(now);
        if (vigil.NextHeld <= now + (EventClock.HeldAhead / 2)) vigil.StaleAfter ??= vigil.NextHeld - 1;
        _staleSince = vigil.StaleAfter is null ? null : _staleSince ?? now;
        if (vigil.StaleAfter is not { } after || (now - _lastArrival < Pause && now - _staleSince < LongestWait)) return;

        (vigil.SinceRebuildBegan, vigil.StaleAfter, _staleSince) = ([], null, null);
        _rebuilding = loader.RebuildAsync(railroad, Territory, vigil.Maintenance, after, _released.Token);
    }
}
