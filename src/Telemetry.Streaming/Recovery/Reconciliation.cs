using Telemetry.Detection.History;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// Holds a pass to the one rule for history: a finding is withdrawn only by evidence against it, never by the absence of evidence.
/// That the pass does not give a finding is such evidence only if it had all the finding's events, and judged as the first judge did.
/// </summary>
internal sealed class Reconciliation
{
    /// <summary>The verdicts of the last moments before a crash or an upgrade may never have been stored.</summary>
    public const long LastMoments = Times.Minute;

    private readonly StoredHistory _history;
    private readonly HistoryPass _pass;
    private readonly long? _end;
    private readonly long _recalledAfter;
    private Dictionary<FindingKey, StoredFinding> _findings = [];
    private List<Judged<Measurement>> _measurements = [];
    private List<Judged<TrainMovement>> _movements = [];
    private HashSet<FindingKey> _unproved = [];

    // Another territory has published these, of sites that this one no longer has.
    private HashSet<FindingKey> _others = [];

    private Reconciliation(StoredHistory history, HistoryPass pass, long? end) =>
        (_history, _pass, _end, _recalledAfter) =
            (history, pass, end, end is null ? Math.Min(pass.After, pass.Timeline.Floor) : pass.After);

    /// <summary>Events that a finding cites, and that neither the store nor its retention accounts for.</summary>
    public List<Evidence> Lost { get; private set; } = [];

    /// <summary>How far the pass cannot be trusted, going by the findings that it fails to give for no fault of theirs.</summary>
    public long DoubtedThrough => _findings.Values
        .Where(row => _unproved.Contains(row.Finding.Key) || (row.IsFromAnalysis && IsContradicted(row, _pass.After)))
        .Max(row => (long?)row.JudgedAt + Times.Day) ?? Times.Never;

    private Verdicts Truth => _pass.Timeline.Verdicts;

    /// <summary>Reads what was published.</summary>
    /// <param name="end">Where the stretch ends. Null if the pass has reached the present.</param>
    public static async Task<Reconciliation> ReadAsync(StoredHistory history, HistoryPass pass, long? end)
    {
        var reading = new Reconciliation(history, pass, end);
        var (verdicts, range) = (history.Store.Verdicts, new VerdictRange(history.Name, reading._recalledAfter, end ?? Times.End));

        // A finding is never judged before it starts, so this reaches the stored state of each one that the pass knows or should.
        var oldest = reading.Truth.Findings.Select(finding => finding.Verdict.Start - 1)
            .Append(range.After).Append(pass.Start.Time).Min();
        var findings = await history.FindingsUnderAnyNameAsync(Math.Max(oldest, StoredFinding.ByWallClock), range.Through);
        reading._findings = findings.Where(history.AnswersFor).ToDictionary(row => row.Finding.Key);
        reading._others = [.. findings.Where(row => !history.AnswersFor(row)).Select(row => row.Finding)
            .Where(finding => finding.WithdrawnReason is null && !history.Territory.HasSiteOf(finding)).Select(finding => finding.Key)];
        reading._measurements = await verdicts.MeasurementsAsync(range, history.Cancel);
        reading._movements = await verdicts.MovementsAsync(range, history.Cancel);
        return reading;
    }

    /// <summary>Time had already passed this far, perhaps by the wall clock. Stopping short would withdraw what that found.</summary>
    public long JudgedThrough(long now) =>
        _findings.Values.Where(row => row.Finding.WithdrawnReason is null).Select(row => row.JudgedAt)
            .Concat(_measurements.Select(measurement => measurement.At)).Concat(_movements.Select(movement => movement.At))
            .Where(at => at >= 0 && at <= now).Append(Times.Never).Max();

    /// <summary>Looks for the events of each finding that the pass contradicts.</summary>
    public async Task CheckEvidenceAsync()
    {
        // The start's readings stand in for the events that they are of.
        var readings = _pass.Start.Snapshot?.Checkpoint?.Units ?? [];
        bool IsRead(Evidence item) => readings.Any(unit => unit.Unit == item.Unit && unit.Times.Contains(item.Time));
        List<Finding> contradicted =
            [.. _findings.Values.Where(row => IsContradicted(row, _pass.Start.Time)).Select(row => row.Finding)];
        List<Evidence> cited = [.. contradicted.SelectMany(finding => finding.Evidence).Where(item => !IsRead(item))];
        var missing = cited is [] ? [] : await _history.Store.Events.MissingAsync(cited, _history.Cancel);
        _unproved = [.. contradicted.Where(finding => finding.Evidence.Any(missing.Contains)).Select(finding => finding.Key)];
        Lost = [.. cited.Where(item => missing.Contains(item) && item.Time > _history.Bounds.RetainedAfter)];
    }

    public bool IsUnproved(FindingKey key) => _unproved.Contains(key);

    /// <param name="settledThrough">Up to this time, only what differs from the pass's control counts.</param>
    public Rejudgment Conclude(long settledThrough)
    {
        var (timeline, control) = (_pass.Timeline, _pass.Control.Verdicts);
        var settled = Math.Min(settledThrough, timeline.Through);

        // Each kind of verdict is stored in order, so the last one shows how far the first judge had got with it.
        long CompleteThrough(long last) => _end is null ? Math.Min(settled, last) - LastMoments : settled;
        var complete = CompleteThrough(JudgedThrough(Times.End));
        var measured = CompleteThrough(_measurements.Max(taken => (long?)taken.At) ?? Times.Never);
        var moved = CompleteThrough(_movements.Max(state => (long?)state.At) ?? Times.Never);
        HashSet<FindingKey> leftAlone =
        [
            .. Truth.Findings.Select(finding => finding.Verdict.Key).Union(_findings.Keys)
                .Where(key => Outlasts(key) || _others.Contains(key) || IsAnothers(key) || WasFollowedElsewhere(key)
                    || IsUnfounded(key, settled, complete)),
        ];
        var orphans = _findings.Values.Where(row => _end is null && row.Finding.IsOpen && row.JudgedAt != StoredFinding.ByWallClock
            && leftAlone.Contains(row.Finding.Key));
        return new Rejudgment(_pass.After, Truth, [.. _findings.Values])
        {
            LeftAlone = leftAlone,

            // Dated at its start, an ending is compared again only by a pass that judges that start.
            Endings = [.. orphans.Select(row => row.Finding)
                .Select(open => new Judged<Finding>(Orphans.End(open, _history.Territory, timeline.Through), open.Start))],
            Measurements =
            [
                .. control.Measurements.Where(taken => taken.At > _recalledAfter && taken.At <= measured),
                .. _measurements.Where(taken => taken.At > measured),
            ],
            Movements = [.. _movements.Where(state => state.At > moved && !(state.At > _end)), .. LastStates(control.Movements, moved)],
            MovementsLeftAlone = [.. _movements.Where(state => state.At > _end).Select(state => MovementKey.Of(state.Verdict))],
            RecalledAfter = _recalledAfter,
            SettledThrough = Math.Max(
                Math.Max(settled, _history.Bounds.Oldest), _pass.Start.Kind == StartKind.Exact ? Times.Never : _pass.Start.Time),
            Checkpoints = _history.LeftAt is not null ? [] : _pass.Checkpoints,
            IsOfFormerTerritory = _history.LeftAt is not null,
        };
    }

    private static IEnumerable<Judged<TrainMovement>> LastStates(MovementLog log, long through) =>
        Enumerable.Reverse(log.Through(through)).DistinctBy(state => MovementKey.Of(state.Verdict));

    private bool IsContradicted(StoredFinding row, long after)
    {
        var (finding, truth) = (row.Finding, Truth[row.Finding.Key]);
        if (finding.WithdrawnReason is not null || row.JudgedAt == StoredFinding.ByWallClock || Outlasts(finding.Key)) return false;
        if (!FindingChangelog.IsAffected(row, truth, after)) return false;
        return truth?.Verdict is not { WithdrawnReason: null } judged || finding.Evidence.Except(judged.Evidence).Any();
    }

    /// <summary>It goes on past the end of the stretch, where nothing has changed.</summary>
    private bool Outlasts(FindingKey key) => _end is { } end
        && (Truth[key]?.Verdict.IsOpen == true || (_findings.TryGetValue(key, out var row) && (row.Finding.IsOpen || row.JudgedAt > end)));

    /// <summary>Its site has been moved to a territory that now answers for it.</summary>
    private bool IsAnothers(FindingKey key) => Truth[key] is { } truth && _history.Railroad.OwnerOf(truth.Verdict) is { } owner
        && (_history.LeftAt is null ? owner.Name != _history.Name : !_history.Territory.HasSiteOf(truth.Verdict));

    /// <summary>Its site was another territory's for a while, and that one published a state of it which the pass never reaches.</summary>
    private bool WasFollowedElsewhere(FindingKey key)
    {
        if (!_findings.TryGetValue(key, out var row) || !_history.Territory.HasSiteOf(row.Finding)) return false;
        var (versions, reached) = (_pass.Start.Versions, Truth[key]?.At ?? Times.Never);
        return versions.Zip(versions.Skip(1), (version, next) => (version, Until: next.From)).Any(span =>
            !span.version.Territory.HasSiteOf(row.Finding) && row.JudgedAt > span.version.From
            && key.Start <= span.Until && reached < span.Until);
    }

    /// <summary>Whether the difference between the pass and what was published may have some other cause than evidence.</summary>
    private bool IsUnfounded(FindingKey key, long settled, long complete)
    {
        var (published, control) = (_findings.GetValueOrDefault(key)?.Finding, _pass.Control.Verdicts[key]?.Verdict);
        if (Truth[key] is not var (truth, judgedAt))
        {
            var wasAnothers = published!.Territory != _history.Name || _findings[key].Holder != _history.Name;
            var beganUnseen = (wasAnothers && control is null)
                || (_pass.Start.Kind != StartKind.Exact && key.Start <= _pass.Start.Time);
            var leftWithItsSite = _findings[key].JudgedAt <= _pass.Start.Time && !_history.Territory.HasSiteOf(published);
            return beganUnseen || leftWithItsSite || _unproved.Contains(key) || (key.Start <= settled && control is null);
        }

        // An open finding always goes on, or ends, as the events say. And a fault that is there now is always told.
        if (published is { IsOpen: true } && truth.WithdrawnReason is null) return false;
        if (_unproved.Contains(key)) return true;
        return !truth.IsOpen && judgedAt <= (published is null ? complete : settled) && control?.SaysTheSameAs(truth) == true;
    }
}
