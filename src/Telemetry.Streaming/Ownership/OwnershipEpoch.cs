using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Ownership;

/// <summary>
/// One spell of holding a territory. Its rows' revisions count up from its claim, and a later claim starts above them all, so
/// nothing that it writes can replace what a successor wrote.
/// </summary>
internal sealed class OwnershipEpoch(OwnershipClaim claim)
{
    /// <summary>Room for a predecessor's revisions, should its clock have been ahead of ours.</summary>
    private const long Headroom = 1_000_000;

    private long _revision = claim.Revision;
    private volatile bool _ended;
    private volatile int _outdatings;

    public OwnershipClaim Claim { get; } = claim;

    /// <summary>The announcements that its recorders' former territories had yet to deliver when it was claimed.</summary>
    public HashSet<long> UndeliveredElsewhere { get; init; } = [];

    public bool MayWrite => !_ended;

    /// <summary>Rises when an event outdates any head that is still waiting to be stored.</summary>
    public int Outdatings => _outdatings;

    public static long RevisionAbove(OwnershipClaim? earlier, WallTime at) =>
        Math.Max(at.UnixMilliseconds * 1000, (earlier?.Revision ?? 0) + Headroom);

    /// <param name="above">The revision of the row that is being replaced, which another territory may have written.</param>
    public long NextRevision(long above = 0) => _revision = Math.Max(_revision, above) + 1;

    public void Outdate() => Interlocked.Increment(ref _outdatings);

    public void End() => _ended = true;

    public bool IsOutranked(IReadOnlyDictionary<string, OwnershipClaim> claims) =>
        claims.GetValueOrDefault(Claim.Territory)?.Revision > Claim.Revision;

    public void EndIfOutranked(IReadOnlyDictionary<string, OwnershipClaim> claims, ILogger log)
    {
        if (!MayWrite || !IsOutranked(claims)) return;
        log.Outranked(Claim.Territory);
        End();
    }
}
