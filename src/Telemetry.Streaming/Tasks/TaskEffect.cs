using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Tasks;

/// <summary>All that a <see cref="TerritoryTask"/> can ask for. Effects are carried out in order.</summary>
internal abstract record TaskEffect
{
    public sealed record StoreEvents(OwnershipEpoch Epoch, List<Event> Events) : TaskEffect;

    /// <summary>The batch is durable once all that has been asked for so far is.</summary>
    public sealed record Ack(BatchAck Batch) : TaskEffect;

    /// <summary>The task stopped or changed before it could judge these, so they may now be another's.</summary>
    public sealed record GiveBack(TaskInput.Events Unjudged) : TaskEffect;

    /// <param name="IsNews">It is to be announced, and not only stored.</param>
    public sealed record Publish(OwnershipEpoch Epoch, StoredFinding Row, bool IsNews) : TaskEffect;

    public sealed record StoreMeasurement(OwnershipEpoch Epoch, StoredMeasurement Row) : TaskEffect;

    public sealed record StoreMovement(OwnershipEpoch Epoch, StoredTrainMovement Row) : TaskEffect;

    public sealed record StoreCheckpoint(OwnershipEpoch Epoch, Snapshot Snapshot) : TaskEffect;

    /// <summary>A head vouches that all before it has been published.</summary>
    public sealed record StoreHead(OwnershipEpoch Epoch, Snapshot Snapshot) : TaskEffect;

    /// <summary>Claims the territory, and takes it up from the store.</summary>
    public sealed record Restore(Territory Territory) : TaskEffect;

    public sealed record Rebuild(
        Territory Territory, ClaimedTerritory Claimed, RebuildCauses Causes, Snapshot Floor, MaintenanceCalendar Maintenance) : TaskEffect;

    /// <summary>Takes up the notifications where the last holder left off.</summary>
    public sealed record Resume(ClaimedTerritory Claimed, List<StoredFinding> Findings) : TaskEffect;

    /// <summary>Gives up any restoring or rebuilding, and leaves the notifications to the next holder.</summary>
    public sealed record Release : TaskEffect;
}
