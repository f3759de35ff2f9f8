using System.Text;
using Telemetry.Detection.History;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Actions;

namespace Telemetry.Live.Tests;

/// <summary>Watches a run, and then holds what it left to the live core's promises.</summary>
internal sealed class Checker
{
    /// <summary>What is under way as a new file or release takes over may be judged by either.</summary>
    private const long AroundAChange = 10 * Times.Minute;

    private readonly SeededRun _run;
    private readonly FakeStore _store;
    private readonly Dictionary<FindingKey, long> _standingSince = [];
    private readonly Dictionary<string, List<(long First, long Reached)>> _crossings = [];
    private readonly HashSet<long> _changes = [];

    // When each began and ended. A later file's judge cannot go back to end what was under way, and takes it up by its own guess.
    private readonly HashSet<long?> _gapsAcrossChanges = [];
    private readonly List<(StoredFinding Row, long StoodSince, long At)> _withdrawals = [];

    public Checker(SeededRun run)
    {
        (_run, _store) = (run, run.Cluster.Store);
        _store.Claimed += claim => _changes.Add(claim.SettledThrough);
        _store.FindingStored += (before, row) =>
        {
            var stood = before?.Finding is { WithdrawnReason: null };
            if (row.Finding.WithdrawnReason is null && !stood)
                _standingSince[row.Finding.Key] = Math.Min(row.AnnouncedAt / 1000, _store.Now);
            if (row.Finding.WithdrawnReason is not null && stood && !IsExplained(before!.Finding))
                _withdrawals.Add((row, _standingSince[row.Finding.Key], _store.Now));
        };
    }

    private List<StoredFinding> Standing =>
        [.. _store.Findings.Values.Where(row => row.Finding.WithdrawnReason is null && row.JudgedAt != StoredFinding.ByWallClock)];

    public void Check()
    {
        _changes.UnionWith(_store.Uses.Select(use => use.JudgedFrom));
        var batch = Batch(new TerritoryFolder(_run.Folder.LineYaml));
        var expected = ExpectedFindings(batch);
        _gapsAcrossChanges.UnionWith(expected
            .Where(one => (one.Rule == Rule.RecorderGap || one.Rule == Rule.RecorderSilent) && SpansAChange(one.Start, one.End))
            .SelectMany(one => new[] { one.Start, one.End ?? one.Start }, (_, time) => (long?)time));
        NothingIsLostOrDoubled(batch);
        OnlyEvidenceWithdraws(expected);
        NothingIsLeftOpenThatIsGone();
        if (!Happened(Mishap.Damage)) FindingsEqualBatch(expected, batch.Withdrawn);
        if (!Happened(Mishap.Damage)) MeasurementsAndMovementsEqualBatch(batch);
        TheReceiverHasEachLastState();
    }

    private static void AssertSame(string what, IEnumerable<string> expected, IEnumerable<string> actual)
    {
        var (wanted, found) = (expected.Order().ToList(), actual.Order().ToList());
        if (wanted.SequenceEqual(found)) return;
        var (missing, extra) = (wanted.Except(found).FirstOrDefault(), found.Except(wanted).FirstOrDefault());
        Assert.Fail($"The {what} differ from batch.\nMissing: {missing}\nExtra:   {extra}");
    }

    private bool Happened(params Mishap[] any) => _run.Happened.Overlaps(any);

    /// <summary>A window that has just been added is evidence. A loss cannot be known of if it leaves all that the finding cites.</summary>
    private bool IsExplained(Finding withdrawn) => _store.Now - _run.WindowAddedAt < 3 * Times.Minute
        || (_run.HasUnnoticedDamage && _store.Events.Missing(withdrawn.Evidence).Count == 0);

    private BatchVerdicts Batch(TerritoryFolder folder)
    {
        long Through(string territory) =>
            _store.Findings.Values.Where(row => row.Finding.Territory == territory).Select(row => row.JudgedAt).Append(_run.End).Max();
        return new BatchVerdicts(_store.Names, folder.Load(), _run.Sent, new OperatorActions(_store.Windows, []).Maintenance, Through);
    }

    /// <summary>Each release at the junction whose time locking changes goes by the file that was in force at its time.</summary>
    private List<Finding> ExpectedFindings(BatchVerdicts batch)
    {
        if (!Happened(Mishap.ChangeTimeLocking)) return batch.Findings;
        bool IsUnderLongerLocking(Finding finding) => _store.Uses.LastOrDefault(
            use => use.Territory == TerritoryFolder.West && use.JudgedFrom <= finding.Start) is { } use
            && Encoding.UTF8.GetString(_store.Files[(use.Territory, use.Sha256)]).Contains("time_locking: 5m", StringComparison.Ordinal);

        var longer = Batch(new TerritoryFolder(LineYaml: null) { WestTimeLocking = "5m" }).Findings.Where(IsOfTimeLocking);
        return [.. batch.Findings.Where(one => !IsOfTimeLocking(one) || !IsUnderLongerLocking(one)), .. longer.Where(IsUnderLongerLocking)];
    }

    private static bool IsOfTimeLocking(Finding finding) =>
        finding.Site == "WA" && finding.Rule.Name.StartsWith("route-release", StringComparison.Ordinal);

    private void NothingIsLostOrDoubled(BatchVerdicts batch)
    {
        Assert.Empty(_store.Rejections.Concat(_run.Cluster.Broker?.Rejections ?? []));
        HashSet<StoredEventId> sent = [.. batch.Events.Select(one => StoredEventId.Of(one))];
        Assert.True(sent.SetEquals(_store.Events.FirstStored.Keys), "Events are lost or doubled.");
        var doubled = Standing.GroupBy(row => row.Finding.Key).FirstOrDefault(same => same.Count() > 1);
        Assert.True(doubled is null, $"{doubled?.Key} stands twice.");
    }

    /// <summary>
    /// A true finding may be withdrawn for a while when some of the events before it are still to come. Once they are all in, nothing
    /// is evidence against it: no restart, edit, retention or damage may withdraw it.
    /// </summary>
    private void OnlyEvidenceWithdraws(List<Finding> expected)
    {
        HashSet<FindingKey> real = [.. expected.Select(finding => finding.Key)];
        foreach (var (row, since, at) in _withdrawals.Where(one => real.Contains(one.Row.Finding.Key)))
        {
            HashSet<string> units = [.. UnitsBeside(row.Finding.Site)];
            var (from, through) = (_run.Sent[0].Time - Times.Day, row.JudgedAt);
            var lastCame = _store.Events.FirstStored
                .Where(one => one.Key.Time > from && one.Key.Time <= through && units.Contains(_store.Names[one.Key.Unit]))
                .Max(one => one.Value);

            // Its own events are stored a moment after it is announced, and a rebuild for a late one takes a little while.
            Assert.True(
                lastCame > since - Times.Minute && lastCame > at - (3 * Times.Minute) || lastCame > at,
                $"{row.Finding.Key} was withdrawn at {Times.Iso(at)}, though its last event came at {Times.Iso(lastCame)}.");
        }
    }

    private IEnumerable<string> UnitsBeside(string site) => Traffic.Junctions.Any(junction => junction.Id == site)
        ? [site]
        : _run.Sent.Select(line => line.Unit).Except(Traffic.Junctions.Select(junction => junction.Id));

    /// <summary>
    /// Events or a window came, or were still being judged, after a new release, name or place had closed the history that they belong
    /// to. There the service changes only what it can prove, so a verdict may stand that batch does not give.
    /// </summary>
    private bool IsAcrossABreak(string site, long from, long? until)
    {
        var group = UnitsBeside(site).First();
        if (!_crossings.TryGetValue(group, out var crossings))
        {
            HashSet<int> units = [.. UnitsBeside(site).Select(_store.Names.Intern)];
            _crossings[group] = crossings =
            [
                .. _run.Breaks.Where(one => one.Kind == Mishap.NewRelease || site is "EA" or "EB").Select(one => (
                    First: _store.Events.FirstStored
                        .Where(came => units.Contains(came.Key.Unit) && came.Value > one.At - (2 * Times.Minute))
                        .Select(came => came.Key.Time).Concat(_store.Windows.Select(window => (long)window.Starts)).Append(Times.End).Min(),
                    one.Reached)).Where(one => one.First <= one.Reached),
            ];
        }

        return crossings.Exists(one => from <= one.Reached + Times.Hour && !(until < one.First - Times.Hour));
    }

    private void NothingIsLeftOpenThatIsGone()
    {
        var gone = Traffic.Junctions.Select(junction => junction.Id).Where(unit => _run.Cluster.Railroad.OfRecorder(unit) is null).ToList();
        Assert.DoesNotContain(Standing, row => row.Finding.IsOpen && gone.Contains(row.Finding.Site));
    }

    private void FindingsEqualBatch(List<Finding> expected, HashSet<FindingKey> doubted)
    {
        // A finding that two judges share cites what each could still see. So may an unreliable track, whose evidence spans days.
        string Said(Finding finding) => Encoding.UTF8.GetString(FindingJson.Serialize(WithoutHandedOverTrain(finding) with
        {
            Territory = "",
            Evidence = finding.Rule == Rule.TrackUnreliable || SpansAChange(finding.Start, finding.End) ? [] : finding.Evidence,
        }));
        var standing = Standing.ConvertAll(row => row.Finding);

        // A gap that comes to light under a later file casts no doubt on what was found under the one before.
        doubted.ExceptWith(expected.Select(finding => finding.Key));
        standing.RemoveAll(finding => doubted.Contains(finding.Key) && SpansAChange(finding.Start, until: null));
        HashSet<FindingKey> cutShort = [.. expected.Where(one => _gapsAcrossChanges.Contains(one.End)).Select(one => one.Key)];
        IEnumerable<string> Compared(List<Finding> all) => all.Where(one => IsComparable(one) && !cutShort.Contains(one.Key)).Select(Said);
        AssertSame("findings", Compared(expected), Compared(standing));

        // Even across a break, no fault may go untold.
        var criticals = expected.Where(one => one.Rule.Severity == Severity.Critical && one.Rule != Rule.TrackUnreliable);
        foreach (var fault in criticals.Where(IsKnowable))
        {
            Assert.True(
                standing.Exists(told => told.Key with { Start = fault.Start } == fault.Key
                    && !(told.Start > fault.End) && !(told.End < fault.Start)),
                $"{fault.Key} is missed.");
        }
    }

    /// <summary>Whether a new judge took over somewhere, from a checkpoint, in or near a span of event time.</summary>
    private bool SpansAChange(long from, long? until) =>
        _changes.Any(time => time > from - AroundAChange && !(time > until + AroundAChange));

    /// <summary>An unreliable track is found by counting a week's losses, so it rests on verdicts from well before its start.</summary>
    private bool IsComparable(Finding finding) => IsKnowable(finding)
        && !IsAcrossABreak(finding.Site, finding.Start - (finding.Rule == Rule.TrackUnreliable ? 7 * Times.Day : 0), finding.End);

    /// <summary>Batch knows one file and has every event, so it cannot say what is right where either is untrue.</summary>
    private bool IsKnowable(Finding finding) => !WasUnlisted(finding.Site) && !IsOfTrainsThatAreHandedOver(finding)
        && !(Happened(Mishap.Retention) && finding.Start < _run.Sent[0].Time - Times.Day)
        && !(Happened(Mishap.ChangeTimeLocking) && IsOfTimeLocking(finding)
            && _store.Uses.Exists(
                use => use.Territory == TerritoryFolder.West && Math.Abs(use.JudgedFrom - finding.Start) < AroundAChange));

    /// <summary>A new judge works out the moves that are under way from the last readings, and may read an unclear one otherwise.</summary>
    private bool IsOfTrainsThatAreHandedOver(Finding finding) => finding is { Territory: Traffic.LineName, Rule.IsOnboard: false }
        && _changes.Any(time => Math.Abs(time - finding.Start) < Times.Minute);

    /// <summary>Such a train may go on under another name for the rest of its run.</summary>
    private Finding WithoutHandedOverTrain(Finding finding) =>
        finding.Territory == Traffic.LineName && _changes.Any(time => time <= finding.Start && time > finding.Start - Times.Hour)
            ? finding with { Train = null, Summary = "" }
            : finding;

    private bool WasUnlisted(string site) => Happened(Mishap.Removal) && site is "EA" or "EB";

    private void MeasurementsAndMovementsEqualBatch(BatchVerdicts batch)
    {
        var names = _store.Names;
        bool IsKept(int site, long from, long? until) => !WasUnlisted(names[site]) && !SpansAChange(from, until)
            && !IsAcrossABreak(names[site], from, from + Times.Day) && !(names[site] == "WA" && Happened(Mishap.ChangeTimeLocking))
            && !(names[site] is "EA" or "EB" && Happened(Mishap.RenameTerritory, Mishap.MoveSite));
        IEnumerable<string> Taken(IEnumerable<Measurement> all) =>
            all.Where(one => IsKept(one.Site, one.Time, one.Time)).Select(one => $"{names[one.Site]} {one}");

        HashSet<MovementKey> atAGap =
            [.. batch.Movements.Where(one => _gapsAcrossChanges.Contains(one.Value.Exited)).Select(one => one.Key)];
        IEnumerable<string> Stays(IEnumerable<TrainMovement> all) =>
            all.Where(one => !one.Withdrawn && IsKept(one.Site, one.TrainSince, one.Exited == Times.Never ? null : one.Exited))
                .Where(one => !atAGap.Contains(MovementKey.Of(one)) && !_gapsAcrossChanges.Contains(one.Entered))
                .Select(one => $"{names[one.Site]} {one}");
        var stored = _store.Measurements.Values.Where(row => !row.Withdrawn).Select(row => row.Taken);
        AssertSame("measurements", Taken(batch.Measurements), Taken(stored));
        AssertSame("train movements", Stays(batch.Movements.Values), Stays(_store.Movements.Values.Select(row => row.Movement)));
    }

    private void TheReceiverHasEachLastState()
    {
        var last = _run.Cluster.Paged.GroupBy(row => (row.Finding.Territory, row.Finding.Key))
            .ToDictionary(same => same.Key, same => same.MaxBy(row => row.Announced)!);
        foreach (var (key, row) in _store.Findings.Where(one => one.Value.Finding.WithdrawnReason is null || one.Value.Announced > 0))
        {
            // News goes out before it is stored. If its sender then dies, a successor gives it again, unless damage leaves it unproved.
            if (Happened(Mishap.Damage) && last.GetValueOrDefault(key)?.Announced > row.Announced) continue;
            var told = last.GetValueOrDefault(key)?.Finding;
            Assert.True(
                row.Finding.WithdrawnReason is null
                    ? told?.SaysTheSameAs(row.Finding) == true
                    : told?.WithdrawnReason is not null || told is null,
                $"The receiver does not have the last state of {key}.");
        }
    }
}
