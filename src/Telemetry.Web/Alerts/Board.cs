using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Connections;
using Telemetry.Storage.History;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Live;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Web.Alerts;

/// <summary>
/// The findings that want attention. The store says which they are, and announcements are laid over that as they come, so an alert
/// shows at once and goes on showing while the store is down.
/// </summary>
internal sealed class Board(LiveContext context, LiveService service, Store store, OperatorActionLog actionLog)
{
    public const int MostFindings = 20_000;

    private const long ReadEvery = 15 * Times.Second;

    /// <summary>With the store well for this long, it holds whatever was announced before.</summary>
    private const long SurelyStored = Times.Minute;

    private readonly Lock _changing = new();
    private readonly Dictionary<string, (Pinned Pinned, long At)> _announced = [];
    private List<Pinned> _stored = [];
    private (object Basis, List<Row> Rows) _arranged = (0, []);
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _version = context.Now;
    private long _readAt;
    private long _wellSince;

    public long Version => Interlocked.Read(ref _version);

    /// <summary>The store has more findings that want attention than are held here.</summary>
    public bool Overflows => _stored.Count >= MostFindings;

    /// <summary>When each territory was heard, by any instance.</summary>
    public IReadOnlyList<Hearing> Hearings { get; private set; } = [];

    /// <summary>Why the store cannot be read; null while it can.</summary>
    public string? Failure { get; private set; }

    public List<Row> Rows
    {
        get
        {
            lock (_changing)
            {
                var (now, current, railroad) = (context.Now, actionLog.Current, service.Railroad);
                object basis = (_version, current, railroad, current.Pending(now).Count());
                if (!basis.Equals(_arranged.Basis)) _arranged = (basis, Row.Arrange(Wanting(current, now), railroad));
                return _arranged.Rows;
            }
        }
    }

    /// <summary>One that was announced lately, and that the store may not have yet.</summary>
    public Finding? Announced(string id)
    {
        lock (_changing) return _announced.GetValueOrDefault(id).Pinned?.Finding;
    }

    public Task ChangedAsync(long version)
    {
        lock (_changing) return version == _version ? _changed.Task : Task.CompletedTask;
    }

    public async Task RecordAsync(IEnumerable<OperatorAction> actions, CancellationToken cancel)
    {
        await actionLog.RecordAsync(actions, cancel);
        Change(() => { });
    }

    /// <summary>Reads what has changed in the store. A failure is kept to be shown, not thrown.</summary>
    public async Task RefreshAsync(CancellationToken cancel)
    {
        try
        {
            var (before, began) = (actionLog.Current, context.Now);
            await actionLog.RefreshAsync(cancel);
            if (actionLog.Current != before) Change(() => { });
            Hearings = await new StoredUnits(store).TerritoriesAsync(cancel);
            if (Failure is not null || service.StoreFailure is not null) _wellSince = began;
            if (began - _readAt >= ReadEvery) await ReadAsync(began, cancel);
            Failure = null;
        }
        catch (SigtelException e)
        {
            Failure = e.Message;
        }
    }

    public Task RunAsync(CancellationToken stop) => Task.WhenAny(ListenAsync(stop), KeepRefreshingAsync(stop)).Unwrap();

    private async Task ReadAsync(long began, CancellationToken cancel)
    {
        List<Pinned> stored =
        [
            .. (await new StoredActions(store).UnseenAsync(MostFindings, cancel))
            .Select(row => new Pinned(row.Finding.Id, row.Finding, row.Revision)),
        ];
        Change(() =>
        {
            (_stored, _readAt) = (stored, began);
            foreach (var (id, (_, at)) in _announced)
            {
                if (began - Math.Max(at, _wellSince) > SurelyStored) _announced.Remove(id);
            }
        });
    }

    private async Task KeepRefreshingAsync(CancellationToken stop)
    {
        using var tick = new PeriodicTimer(TimeSpan.FromSeconds(1), context.Clock);
        while (await tick.WaitForNextTickAsync(stop)) await RefreshAsync(stop);
    }

    /// <summary>The stream cuts off a listener that falls behind. What is missed then comes from the store.</summary>
    private async Task ListenAsync(CancellationToken stop)
    {
        while (true)
        {
            await foreach (var item in service.Stream.ListenAsync(after: null, stop))
            {
                if (item.Json.Length > 0 && Read(item.Json) is { } pinned) Change(() => Pin(pinned));
            }
        }
    }

    /// <summary>Null for what a newer release, or someone else, put on the findings topic.</summary>
    private static Pinned? Read(byte[] json)
    {
        try
        {
            var announced = JsonElement.Parse(json);
            var finding = FindingJson.Parse(announced);
            return new Pinned(finding.Id, finding, announced.Whole("revision"));
        }
        catch (Exception e)
            when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    private void Pin(Pinned pinned)
    {
        if (_announced.TryGetValue(pinned.Id, out var known) ? known.Pinned.Revision <= pinned.Revision : HasRoomFor(pinned.Finding))
            _announced[pinned.Id] = (pinned, context.Now);
    }

    /// <summary>In a flood, the rest come from the store, worst first. Room is kept for critical ones.</summary>
    private bool HasRoomFor(Finding finding) => _announced.Count < (finding.Rule.Severity == Severity.Critical ? 2 : 1) * MostFindings;

    private void Change(Action change)
    {
        lock (_changing)
        {
            change();
            Interlocked.Increment(ref _version);
            _changed.SetResult();
            _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    private IEnumerable<Pinned> Wanting(OperatorActions current, long now)
    {
        foreach (var pinned in _announced.Values.Select(entry => entry.Pinned).Concat(_stored)
            .GroupBy(pinned => pinned.Id, (_, states) => states.MaxBy(state => state.Revision)!))
        {
            var (finding, seen, window) = (pinned.Finding, current.AcknowledgmentOf(pinned.Id), current.WindowOver(pinned.Finding, now));
            if (finding.WithdrawnReason is not null || (!finding.IsOpen && (seen is not null || window?.Ends <= now))) continue;
            yield return pinned with { Acknowledgment = seen, Suppression = window ?? current.ShelfOf(finding, now) };
        }
    }
}
