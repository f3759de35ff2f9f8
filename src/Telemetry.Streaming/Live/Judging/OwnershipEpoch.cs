using Telemetry.Detection;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>
/// One spell of holding a territory. Its rows' revisions count up from its claim, and a later claim starts above them all, so
/// nothing that it writes can replace what a successor wrote.
/// </summary>
internal sealed class OwnershipEpoch(OwnershipClaim claim)
{
    /// <summary>Room for a predecessor's revisions, should its clock have been ahead of ours.</summary>
    private const long Headroom = 1_000_000;

    private static readonly string Build = typeof(Judge).Module.ModuleVersionId.ToString("N");

    private long _revision = claim.Revision;
    private volatile bool _ended;
    private volatile int _outdatings;

    public OwnershipClaim Claim { get; } = claim;

    public bool MayWrite => !_ended;

    /// <summary>Rises when an event outdates the snapshots that are still waiting to be stored.</summary>
    public int Outdatings => _outdatings;

    /// <summary>A snapshot is good only for the same territory file and the same build of the rules.</summary>
    public static string FingerprintOf(Territory territory) => $"{territory.Fingerprint}-{Build}";

    /// <summary>
    /// The claim that outranks an earlier one. Under a new territory file or release, all but the last minute of history is left
    /// as it was judged: the track may really have changed, and only a person can say that the old file was wrong.
    /// </summary>
    /// <param name="events">Null if there are known to be none.</param>
    public static async Task<OwnershipClaim> ClaimAsync(
        Territory territory, OwnershipClaim? earlier, StoredEvents? events, long at, CancellationToken cancel)
    {
        var fingerprint = FingerprintOf(territory);
        var settled = earlier?.Fingerprint == fingerprint
            ? earlier.SettledThrough
            : events is null ? Times.Never
            : (await events.SpanAsync(Times.Never, at, cancel))?.Last - Times.Minute ?? Times.Never;
        return new OwnershipClaim(territory.Name, Math.Max(at * 1000, (earlier?.Revision ?? 0) + Headroom), fingerprint, settled);
    }

    public long NextRevision() => ++_revision;

    public void Outdate() => Interlocked.Increment(ref _outdatings);

    public void End() => _ended = true;
}
