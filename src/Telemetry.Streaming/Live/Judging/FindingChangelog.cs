using Telemetry.Detection.History;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>Where a <see cref="FindingChangelog"/> sends each difference.</summary>
internal interface IOutlet
{
    /// <param name="isNews">False when only the bookkeeping changed.</param>
    /// <returns>The row as it was written.</returns>
    StoredFinding Write(OwnershipEpoch epoch, StoredFinding finding, bool isNews);

    void Write(OwnershipEpoch epoch, StoredMeasurement measurement);
}

/// <summary>
/// What the world has been told of a territory lately. Given what is now true, it writes and announces just the differences.
/// </summary>
internal sealed class FindingChangelog(OwnershipEpoch epoch, IOutlet outlet)
{
    private readonly Dictionary<FindingKey, StoredFinding> _findings = [];
    private readonly List<Judged<Measurement>> _measurements = [];

    // What is held here is all that was judged after this time.
    private long _wholeAfter = long.MaxValue;

    public OwnershipEpoch OwnershipEpoch { get; } = epoch;

    /// <summary>All but those that the events alone do not give.</summary>
    public IEnumerable<FindingKey> JudgedKeys =>
        _findings.Where(entry => entry.Value.JudgedAt != StoredFinding.ByWallClock).Select(entry => entry.Key);

    public StoredFinding? this[FindingKey key] => _findings.GetValueOrDefault(key);

    /// <summary>Takes in what the store holds. What is already known here is at least as new.</summary>
    public void Recall(IEnumerable<StoredFinding> findings, IEnumerable<Judged<Measurement>> measurements, long after)
    {
        foreach (var finding in findings) _findings.TryAdd(finding.Finding.Key, finding);
        _measurements.InsertRange(0, measurements.Where(measurement => measurement.At <= _wholeAfter));
        _wholeAfter = Math.Min(_wholeAfter, after);
    }

    /// <summary>Whether a finding could have been changed by judging again after a time.</summary>
    public bool IsAffected(FindingKey key, Judged<Finding>? truth, long after) =>
        truth?.At > after || truth?.Verdict.IsOpen == true || this[key]?.JudgedAt > after || this[key]?.Finding.IsOpen == true;

    /// <param name="truth">Null if the finding would not now be raised at all, for the reason given.</param>
    public void Publish(FindingKey key, Judged<Finding>? truth, string reason)
    {
        var told = this[key];
        var stood = told?.Finding is { WithdrawnReason: null };
        if (truth is null && !stood) return;

        // One that was withdrawn before anyone heard of it is no news, but is written: a late event may undo the withdrawal, and
        // only the row shows that there was anything to undo.
        var (finding, at) = truth ?? new Judged<Finding>(told!.Finding with { WithdrawnReason = reason }, told.JudgedAt);
        var isNews = finding.WithdrawnReason is null ? told?.Finding.SaysTheSameAs(finding) != true : stood;
        if (!isNews && told?.JudgedAt == at) return;
        var row = new StoredFinding(finding, OwnershipEpoch.NextRevision(), at, told?.Announced ?? 0, told?.AnnouncedAt ?? 0);
        _findings[key] = outlet.Write(OwnershipEpoch, row, isNews);
    }

    /// <summary>Makes the measurements judged after a time the same as these.</summary>
    public void Publish(IReadOnlyList<Judged<Measurement>> truth, long after)
    {
        if (!AnyAfter(_measurements, after) && !AnyAfter(truth, after)) return;
        var (told, now) = (TakeLast(_measurements, after), TakeLast(truth, after));
        foreach (var gone in told.Count == 0 ? [] : told.ExceptBy(now.Select(Identity), Identity))
            outlet.Write(OwnershipEpoch, new StoredMeasurement(gone.Verdict, OwnershipEpoch.NextRevision(), gone.At, Withdrawn: true));
        foreach (var added in told.Count == 0 ? now : now.Except(told))
            outlet.Write(OwnershipEpoch, new StoredMeasurement(added.Verdict, OwnershipEpoch.NextRevision(), added.At));
        _measurements.RemoveRange(_measurements.Count - told.Count, told.Count);
        _measurements.AddRange(now);
    }

    public void ForgetThrough(long time, Verdicts verdicts)
    {
        _wholeAfter = time;
        _measurements.RemoveAll(measurement => measurement.At <= time);
        foreach (var (key, told) in _findings)
        {
            if (told.JudgedAt <= time && !told.Finding.IsOpen && verdicts[key] is null) _findings.Remove(key);
        }
    }

    private static Measurement Identity(Judged<Measurement> judged) => judged.Verdict with { Required = 0, Measured = 0 };

    private static bool AnyAfter(IReadOnlyList<Judged<Measurement>> inOrder, long after) => inOrder is [.., var last] && last.At > after;

    private static List<Judged<Measurement>> TakeLast(IReadOnlyList<Judged<Measurement>> inOrder, long after)
    {
        var first = inOrder.Count;
        while (first > 0 && inOrder[first - 1].At > after) first--;
        return [.. inOrder.Skip(first)];
    }
}
