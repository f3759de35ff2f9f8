using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Tasks;

/// <summary>All that can happen to a <see cref="TerritoryTask"/>.</summary>
internal abstract record TaskInput
{
    /// <param name="Ack">To be given back in an effect once the events are on their way to the store.</param>
    public sealed record Events(List<Event> Batch, BatchAck Ack) : TaskInput;

    /// <param name="CaughtUpAt">The last moment at which its source was known to have nothing more to give.</param>
    public sealed record Tick(WallTime CaughtUpAt, MaintenanceCalendar Maintenance) : TaskInput;

    /// <summary>Answers <see cref="TaskEffect.Restore"/>.</summary>
    public sealed record Restored(ClaimedTerritory Claimed, Restoration Restoration) : TaskInput;

    /// <summary>Answers <see cref="TaskEffect.Rebuild"/>.</summary>
    public sealed record Rebuilt(Restoration Restoration) : TaskInput;

    /// <summary>Answers <see cref="TaskEffect.Publish"/>, for a row that was news.</summary>
    public sealed record Announced(StoredFinding Row) : TaskInput;

    public sealed record LocomotivesSeen(LocomotivePoll Poll) : TaskInput;

    public sealed record TerritoryChanged(Territory Territory) : TaskInput;

    /// <summary>A later claim has been found, so nothing more of this epoch will be stored.</summary>
    public sealed record Fenced : TaskInput;

    /// <summary>No more events will come, so there is nothing to wait for.</summary>
    public sealed record Finish : TaskInput;

    public sealed record Stop(StopReason Reason) : TaskInput;
}

internal enum StopReason
{
    /// <summary>Another instance will go on from what this one stores.</summary>
    HandedOver,

    /// <summary>Another instance may hold it already, so nothing more may be written.</summary>
    Lost,

    /// <summary>It is no longer in the files, though its recorders may be.</summary>
    Removed,
}
