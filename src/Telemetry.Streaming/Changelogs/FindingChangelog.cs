using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Changelogs;

/// <summary>What has been published of a territory's findings lately. Given what is now true, it writes just the differences.</summary>
/// <param name="write">Also told whether the row is news, or only its bookkeeping has changed.</param>
internal sealed class FindingChangelog(OwnershipEpoch epoch, Action<StoredFinding, bool> write)
{
    private readonly Dictionary<FindingKey, StoredFinding> _published = [];

    /// <summary>All but those that the events alone do not give.</summary>
    public IEnumerable<FindingKey> JudgedKeys =>
        _published.Where(entry => entry.Value.JudgedAt != StoredFinding.ByWallClock).Select(entry => entry.Key);

    public StoredFinding? this[FindingKey key] => _published.GetValueOrDefault(key);

    /// <summary>Whether a finding could have been changed by judging again after a time.</summary>
    public static bool IsAffected(StoredFinding? published, Judged<Finding>? truth, long after) =>
        truth?.At > after || truth?.Verdict.IsOpen == true || published?.JudgedAt > after || published?.Finding.IsOpen == true;

    /// <summary>Takes in what the store holds. What is already known here is at least as new.</summary>
    public void Recall(IEnumerable<StoredFinding> stored)
    {
        foreach (var row in stored) _published.TryAdd(row.Finding.Key, row);
    }

    /// <summary>Notes when a row went out on the stream, so that a later rewriting of it says the same.</summary>
    public void Announced(StoredFinding row)
    {
        if (this[row.Finding.Key] is { } published && published.Announced == row.Announced)
            _published[row.Finding.Key] = published with { AnnouncedAt = row.AnnouncedAt };
    }

    public void Publish(Judged<Finding> truth) => Publish(truth.Verdict.Key, truth, reason: "");

    /// <param name="truth">Null if the finding would not now be raised at all, for the reason given.</param>
    public void Publish(FindingKey key, Judged<Finding>? truth, string reason)
    {
        var published = this[key];
        var stood = published?.Finding is { WithdrawnReason: null };
        if (truth is null && !stood) return;

        // One that was withdrawn before anyone heard of it is no news, but is written: a late event may undo the withdrawal, and
        // only the row shows that there was anything to undo.
        var (finding, at) = truth ?? new Judged<Finding>(published!.Finding with { WithdrawnReason = reason }, published.JudgedAt);

        // The territory's name is part of the id, which a finding keeps for good.
        if (published is not null) finding = finding with { Territory = published.Finding.Territory };
        var isNews = finding.WithdrawnReason is null ? published?.Finding.SaysTheSameAs(finding) != true : stood;
        if (!isNews && published?.JudgedAt == at && published.Holder == epoch.Claim.Territory) return;

        // Once it has a new holder, the old one no longer finds it among its news.
        isNews |= published is not null && epoch.UndeliveredElsewhere.Contains(published.Announced);

        var revision = epoch.NextRevision(above: published?.Revision ?? 0);
        var row = new StoredFinding(finding, revision, at, published?.Announced ?? 0, published?.AnnouncedAt ?? 0)
        {
            Holder = epoch.Claim.Territory,
        };
        write(_published[key] = isNews ? row with { Announced = revision } : row, isNews);
    }

    public void ForgetThrough(long time, Verdicts verdicts)
    {
        foreach (var (key, row) in _published)
        {
            if (row.JudgedAt <= time && !row.Finding.IsOpen && verdicts[key] is null) _published.Remove(key);
        }
    }
}
