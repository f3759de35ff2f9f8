namespace Telemetry.Detection.History;

/// <summary>
/// How far back a <see cref="Timeline"/> goes: at least so many snapshots, and so much time if that is not too many events.
/// </summary>
/// <param name="CheckpointDelay">However few the events, the floor rises to a checkpoint that is this old, so that it is stored.</param>
internal sealed record TimelineDepth(
    int EventsPerSnapshot = 512,
    int SnapshotsKept = 4,
    long TimeKept = 2 * Times.Minute,
    int MostEvents = 200_000,
    long CheckpointDelay = 6 * Times.Hour)
{
    /// <summary>As far back, with a quarter of the snapshots.</summary>
    public TimelineDepth Sparser() =>
        this with { EventsPerSnapshot = EventsPerSnapshot * 4, SnapshotsKept = Math.Max(1, SnapshotsKept / 4) };
}
