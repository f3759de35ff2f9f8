using Telemetry.Storage;
using Telemetry.Storage.Actions;

namespace Telemetry.Streaming.Live.Actions;

/// <summary>Stores what operators do, and keeps up with what they do through other instances.</summary>
internal sealed class OperatorActionLog(LiveContext context, Store store) : IDisposable
{
    /// <summary>An acknowledged finding that has ended leaves the board long before this.</summary>
    private const long AcknowledgmentsKept = Times.Hour;

    private readonly SemaphoreSlim _reading = new(1);
    private readonly StoredActions _stored = new(store);
    private string? _stamp;

    public OperatorActions Current { get; private set; } = new([], []);

    /// <summary>Returns once the actions are durable, and in force here.</summary>
    public async Task RecordAsync(IEnumerable<OperatorAction> actions, CancellationToken cancel)
    {
        await store.WriteAsync(new ActionRows().With(actions), cancel);
        _stamp = null;
        await RefreshAsync(cancel);
    }

    public async Task RefreshAsync(CancellationToken cancel)
    {
        await _reading.WaitAsync(cancel);
        try
        {
            var stamp = await _stored.StampAsync(cancel);
            if (stamp == _stamp) return;
            Current = new OperatorActions(
                await _stored.SuppressionsAsync(context.Now, cancel),
                await _stored.AcknowledgmentsAsync(context.Now - AcknowledgmentsKept, cancel));
            _stamp = stamp;
        }
        finally
        {
            _reading.Release();
        }
    }

    public void Dispose() => _reading.Dispose();
}
