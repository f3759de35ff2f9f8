using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Live;

/// <summary>Keeps up with what the store has lost. A server can set a part aside at any time, so it is asked again and again.</summary>
internal sealed class DamageWatcher(LiveContext context, Store store)
{
    private const string Advice =
        "Findings are kept as they were, but history may be incomplete. See 'A damaged store' in docs/operations.md.";

    private static readonly TimeSpan Every = TimeSpan.FromSeconds(30);

    private volatile List<DamagedPart> _parts = [];
    private volatile string? _lostEvents;
    private bool _mayLook = true;

    /// <summary>The damaged parts; or 1 if there are none, but events are known to be gone.</summary>
    public int Count => Math.Max(_parts.Count, _lostEvents is null ? 0 : 1);

    /// <summary>Null while nothing is known to be damaged.</summary>
    public string? Damage => _parts is [var first, ..] parts
        ? $"The store is damaged: ClickHouse has detached {Words.Counted(parts.Count, "broken part")} of "
            + $"{Words.Some(parts.Select(part => part.Table).Distinct())}, such as {first.Path}. {Advice}"
        : _lostEvents;

    public void EventsAreLost(string which)
    {
        var damage = $"The store is damaged: {which}. {Advice}";
        if (Interlocked.Exchange(ref _lostEvents, damage) != damage) context.Log.StoreDamaged(damage);
    }

    public async Task CheckAsync(CancellationToken cancel)
    {
        try
        {
            var (found, before) = (await StoreDamage.FindAsync(store.ClickHouse, cancel), _parts);
            if (found is null && _mayLook)
                context.Log.Warning("Damage to the store cannot be seen. Grant SELECT ON system.detached_parts.");
            (_parts, _mayLook) = (found ?? [], found is not null);
            if (_parts.Except(before).Any()) context.Log.StoreDamaged(Damage!);
        }
        catch (StoreException)
        {
            // A store that does not answer is reported by those who write to it.
        }
    }

    public async Task RunAsync(CancellationToken stop)
    {
        using var tick = new PeriodicTimer(Every, context.Clock);
        while (await tick.WaitForNextTickAsync(stop)) await CheckAsync(stop);
    }
}
