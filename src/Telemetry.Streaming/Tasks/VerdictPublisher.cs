using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Recovery;

namespace Telemetry.Streaming.Tasks;

/// <summary>Turns the differences between a territory's verdicts and what has been published of them into effects.</summary>
internal sealed class VerdictPublisher
{
    private const string Superseded = "Events that came late show that it did not happen.";

    private readonly OwnershipEpoch _epoch;
    private readonly List<TaskEffect> _effects;
    private readonly MeasurementChangelog _measurements;
    private readonly MovementChangelog _movements;
    private readonly HashSet<FindingKey> _waiting = [];

    public VerdictPublisher(OwnershipEpoch epoch, List<TaskEffect> effects)
    {
        (_epoch, _effects) = (epoch, effects);
        (Findings, _measurements, _movements) = (NewFindings(), NewMeasurements(), NewMovements(except: []));
    }

    public FindingChangelog Findings { get; }

    /// <summary>Some finding has been raised, and is being held back.</summary>
    public bool IsWaiting => _waiting.Count > 0;

    /// <summary>See <see cref="MovementChangelog.StaleAfter"/>.</summary>
    public long? StaleAfter => _movements.StaleAfter;

    /// <param name="shouldWait">Asked of each finding that nobody has been told of yet.</param>
    public void Publish(Timeline timeline, Func<Judged<Finding>, bool> shouldWait)
    {
        var (verdicts, after) = (timeline.Verdicts, timeline.RevisedAfter);
        _measurements.Publish(verdicts.Measurements, after);
        _movements.Publish(verdicts.Movements, after);
        timeline.RevisedAfter = timeline.Through;
        if (verdicts.Touched.Count + _waiting.Count > 0) PublishFindings(verdicts, after, shouldWait);
    }

    /// <summary>Publishes a stretch of the past, which the timeline has no part in.</summary>
    public void Publish(Rejudgment stretch)
    {
        var (verdicts, findings) = (stretch.Verdicts, stretch.IsOfFormerTerritory ? NewFindings() : Findings);
        findings.Recall(stretch.Findings);
        var keys = stretch.KeysBeside(
            stretch.Findings.Where(row => row.JudgedAt != StoredFinding.ByWallClock).Select(row => row.Finding.Key));
        foreach (var key in InOrder(keys.Where(key => FindingChangelog.IsAffected(findings[key], verdicts[key], stretch.After)), verdicts))
            findings.Publish(key, verdicts[key], Superseded);

        var (measurements, movements) = (NewMeasurements(), NewMovements(stretch.MovementsLeftAlone));
        measurements.Recall(stretch.Measurements, stretch.RecalledAfter);
        measurements.Publish(verdicts.Measurements, stretch.After);
        movements.Recall(stretch.Movements, stretch.SettledThrough);
        movements.Publish(verdicts.Movements, stretch.After);
    }

    /// <summary>Takes in what was published of a rebuilt timeline's time, so that the next publishing compares all of it.</summary>
    public void Recall(Rejudgment present)
    {
        Findings.Recall(present.Findings);
        _measurements.Recall(present.Measurements, present.RecalledAfter);
        _movements.Recall(present.Movements, present.SettledThrough);
        present.Verdicts.Touched.Clear();
        present.Verdicts.Touched.UnionWith(present.KeysBeside(Findings.JudgedKeys));
    }

    /// <summary>An event that came during the rebuild may have given a finding back to the judge.</summary>
    public void EndOrphans(Rejudgment present)
    {
        foreach (var ending in present.Endings)
        {
            var key = ending.Verdict.Key;
            if (Findings[key]?.Finding.IsOpen == true && present.Verdicts[key]?.Verdict.IsOpen != true) Findings.Publish(ending);
        }
    }

    public void ForgetThrough(long time, Verdicts verdicts)
    {
        verdicts.ForgetThrough(time);
        Findings.ForgetThrough(time, verdicts);
        _measurements.ForgetThrough(time);
        _movements.ForgetThrough(time);
    }

    private static List<FindingKey> InOrder(IEnumerable<FindingKey> keys, Verdicts verdicts) =>
        [.. keys.OrderBy(key => verdicts[key]?.At).ThenBy(key => key.Start)];

    private void PublishFindings(Verdicts verdicts, long after, Func<Judged<Finding>, bool> shouldWait)
    {
        _waiting.UnionWith(verdicts.Touched.Where(key => FindingChangelog.IsAffected(Findings[key], verdicts[key], after)));
        verdicts.Touched.Clear();
        foreach (var key in InOrder(_waiting, verdicts))
        {
            var isUntold = Findings[key]?.Finding is not { WithdrawnReason: null };
            if (isUntold && verdicts[key] is { Verdict.WithdrawnReason: null } raised && shouldWait(raised)) continue;
            _waiting.Remove(key);
            Findings.Publish(key, verdicts[key], Superseded);
        }
    }

    private FindingChangelog NewFindings() => new(_epoch, (row, isNews) => _effects.Add(new TaskEffect.Publish(_epoch, row, isNews)));

    private MeasurementChangelog NewMeasurements() => new(_epoch, row => _effects.Add(new TaskEffect.StoreMeasurement(_epoch, row)));

    private MovementChangelog NewMovements(HashSet<MovementKey> except) => new(_epoch, row =>
    {
        if (!except.Contains(MovementKey.Of(row.Movement))) _effects.Add(new TaskEffect.StoreMovement(_epoch, row));
    });
}
