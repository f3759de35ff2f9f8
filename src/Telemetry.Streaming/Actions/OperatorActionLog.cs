using Telemetry.Storage;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Actions;

/// <summary>What operators have done, as it was last read, so that asking never waits.</summary>
internal interface IOperatorActionSource
{
    OperatorActions Current { get; }

    Task RefreshAsync(CancellationToken cancel);
}

/// <summary>Stores what operators do, and keeps up with what they do through other instances.</summary>
internal sealed class OperatorActionLog : IOperatorActionSource
{
    /// <summary>An acknowledged finding that has ended leaves the board long before this.</summary>
    private const long AcknowledgmentsKept = Times.Hour;

    private readonly LiveContext _context;
    private readonly Store _store;
    private readonly SharedQuery<OperatorActions> _reading;
    private string? _stamp;

    public OperatorActionLog(LiveContext context, Store store) => (_context, _store, _reading) = (context, store, new(ReadAsync));

    public OperatorActions Current { get; private set; } = new([], []);

    /// <summary>Returns once the actions are durable, and in force here.</summary>
    public async Task RecordAsync(IEnumerable<OperatorAction> actions, CancellationToken cancel)
    {
        await _store.WriteAsync(new ActionRows().With(actions), cancel);
        _stamp = null;
        await RefreshAsync(cancel);
    }

    public Task RefreshAsync(CancellationToken cancel) => _reading.AskAsync(cancel);

    private async Task<OperatorActions> ReadAsync()
    {
        var (stored, now) = (new StoredActions(_store), _context.Now);
        var stamp = await stored.StampAsync(default);
        if (stamp == _stamp) return Current;
        Current = new OperatorActions(
            await stored.SuppressionsAsync(now, default), await stored.AcknowledgmentsAsync(now - AcknowledgmentsKept, default));
        _stamp = stamp;
        return Current;
    }
}
