using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>A stretch of history that has been judged again, beside what was published of it.</summary>
/// <param name="After">Verdicts that were judged after this time are to be brought into line.</param>
/// <param name="Findings">As they are stored.</param>
internal sealed record Rejudgment(long After, Verdicts Verdicts, List<StoredFinding> Findings)
{
    /// <summary>Findings that must stay as they were published, whatever the verdicts say.</summary>
    public HashSet<FindingKey> LeftAlone { get; init; } = [];

    /// <summary>Endings for those of them that are open, since the judge will never end them.</summary>
    public List<Judged<Finding>> Endings { get; init; } = [];

    /// <summary>What to take as published of all that was judged after <see cref="RecalledAfter"/>.</summary>
    public List<Judged<Measurement>> Measurements { get; init; } = [];

    public List<Judged<TrainMovement>> Movements { get; init; } = [];

    public long RecalledAfter { get; init; } = Times.Never;

    /// <summary>Stays that outlast the stretch.</summary>
    public HashSet<MovementKey> MovementsLeftAlone { get; init; } = [];

    /// <summary>No rebuild can tell more of what began by this time.</summary>
    public long SettledThrough { get; init; } = Times.Never;

    public List<Snapshot> Checkpoints { get; init; } = [];

    /// <summary>It is of a territory that the units used to belong to.</summary>
    public bool IsOfFormerTerritory { get; init; }

    /// <summary>Those that it would be the first to publish.</summary>
    public IEnumerable<Judged<Finding>> NewFindings() => Verdicts.Findings
        .Where(finding => finding.At > After || finding.Verdict.IsOpen)
        .ExceptBy(Findings.Select(row => row.Finding.Key).Concat(LeftAlone), finding => finding.Verdict.Key);

    /// <summary>The findings to compare.</summary>
    public IEnumerable<FindingKey> KeysBeside(IEnumerable<FindingKey> published) =>
        Verdicts.Findings.Select(finding => finding.Verdict.Key).Union(published).Where(key => !LeftAlone.Contains(key));
}

/// <summary>A locomotive, and the times of its newest events in a territory and out of it.</summary>
internal sealed record StoredLocomotive(string Unit, long NewestHere, long NewestElsewhere);

/// <summary>A timeline that has been brought up to the present.</summary>
/// <param name="ReadAt">What was stored after this may be missing from it.</param>
/// <param name="NextHeld">The time of the first stored event that lies too far ahead to have been loaded.</param>
internal sealed record RestoredTimeline(
    Timeline Timeline, Rejudgment Rejudgment, WallTime ReadAt, IReadOnlyList<StoredLocomotive> Locomotives, long? NextHeld);

/// <param name="Stretches">Stretches of the past, after each of which nothing has changed.</param>
/// <param name="Present">Null if the timeline that is running is still right.</param>
internal sealed record Restoration(IReadOnlyList<Rejudgment> Stretches, RestoredTimeline? Present)
{
    /// <summary>Events were late, or the stored head could not be used, so it must be stored anew.</summary>
    public bool OutdatesHead { get; init; } = true;

    /// <summary>Set if findings cite events that the store has lost.</summary>
    public string? Damage { get; init; }
}
