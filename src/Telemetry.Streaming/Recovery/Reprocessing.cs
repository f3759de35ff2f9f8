using Telemetry.Storage;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// Judges a territory's stored events again from the first, under the file that it is given, and brings the stored verdicts that start
/// in a span into line. No one is notified: this is history.
/// </summary>
internal sealed class Reprocessing(LiveContext context, Store store, Railroad railroad, MaintenanceCalendar maintenance, long from, long to)
{
    private const string Reason = "The events were judged again, and do not give it.";

    private readonly LiveStore _live = LiveStore.Over(store, context.Names);
    private readonly HistoryRepairs _repairs = new(store);

    /// <summary>Findings that were added, changed or withdrawn.</summary>
    public List<Finding> Changed { get; } = [];

    /// <summary>How many were left as they were, because events that they cite are no longer stored.</summary>
    public int Unproved { get; private set; }

    public async Task RunAsync(Territory territory, CancellationToken cancel)
    {
        var now = context.Now;
        var hearings = await TerritoryHearings.ReadAsync(_live.Events, territory, cancel);
        var newest = await hearings.NewestAsync(_live.Events, now, cancel);

        // A service that the claim fences takes the territory up again at once, and must find which file now judges its past.
        await new TerritoryArchive(store, context.Clock).KeepAsync([(territory, from, to)], byAnalysis: false, cancel);
        if (newest == Times.Never) return;
        var epoch = await ClaimAsync(territory, newest, cancel);
        await _repairs.AdoptEventsAsync(territory, cancel);

        // It is to have no other version, and nothing settled.
        var unsettled = epoch.Claim with { SettledThrough = Times.Never };
        var source = new HistorySource(context, _live, railroad, maintenance, cancel);
        var history = await StoredHistory.OpenAsync(source, territory, unsettled, new TerritoryVersions(territory.Name, []));
        var start = await new StartingPoints(history).EarliestAsync();
        var span = new VerdictRange(territory.Name, Math.Max(from - 1, start.Time), to - 1);
        bool Covers(long time) => time > span.After && time <= span.Through;

        // Train movements are too many to compare in memory. All are written anew, and then those that were not are withdrawn.
        var movements = new TrainMovementWriter(store, context.Names, epoch.Claim.Revision, Covers);
        var pass = await HistoryPass.BeginAsync(history, start, span.After, baseline: null);
        pass.PageJudged = () => StorePassedAsync(pass, pass.Timeline.Floor, movements, epoch, Covers, cancel);
        await pass.ReplaceCheckpointsAsync(now);
        await pass.ReadThroughAsync(now, now);
        var reconciliation = await Reconciliation.ReadAsync(history, pass, end: null);
        pass.FollowLocomotivesThrough(now);
        pass.AdvanceTo(Math.Max(newest, reconciliation.JudgedThrough(now)));
        await reconciliation.CheckEvidenceAsync();

        var rejudgment = reconciliation.Conclude(settledThrough: Times.Never);
        var rows = new RowBatch();
        Compare(rejudgment, reconciliation, epoch, Covers, rows);
        foreach (var former in hearings.FormerNames)
            await WithdrawFormerAsync(span with { Territory = former }, territory, epoch, rows, cancel);
        await _live.Writer.WriteAsync(rows, cancel);
        await StorePassedAsync(pass, Times.End, movements, epoch, Covers, cancel);
        await movements.FinishAsync(cancel);
        await _repairs.WithdrawMovementsAsync(span, sites: null, epoch.Claim.Revision, cancel);
    }

    /// <summary>A service that holds the territory is fenced by this, and takes it up again from what this leaves.</summary>
    private async Task<OwnershipEpoch> ClaimAsync(Territory territory, long newest, CancellationToken cancel)
    {
        var earlier = (await _live.States.ClaimsAsync(cancel)).GetValueOrDefault(territory.Name);
        var inForceFrom = earlier?.InForceFrom ?? Times.Never;
        var claim = new OwnershipClaim(
            territory.Name, OwnershipEpoch.RevisionAbove(earlier, context.WallNow), context.FingerprintOf(territory),
            Math.Max(newest, earlier?.SettledThrough ?? Times.Never))
        {
            InForceFrom = to > inForceFrom ? Math.Min(inForceFrom, from - 1) : inForceFrom,
            Claimant = earlier?.Claimant ?? "reprocess",
        };
        await _live.States.ClaimAsync(new NewClaim(claim, Version: null, NewReceivers: []), cancel);
        return new OwnershipEpoch(claim);
    }

    private void Compare(Rejudgment rejudgment, Reconciliation reconciliation, OwnershipEpoch epoch, Func<long, bool> covers, RowBatch rows)
    {
        var findings = new FindingChangelog(epoch, (row, isNews) =>
        {
            rows.Findings.Add(row);
            if (isNews) Changed.Add(row.Finding);
        });
        findings.Recall(rejudgment.Findings);
        var verdicts = rejudgment.Verdicts;
        var keys = verdicts.Findings.Select(finding => finding.Verdict.Key).Union(findings.JudgedKeys);
        foreach (var key in keys.Where(key => covers(key.Start)).ToList())
        {
            if (reconciliation.IsUnproved(key)) Unproved++;
            else findings.Publish(key, verdicts[key], Reason);
        }

        var measurements = new MeasurementChangelog(epoch, row =>
        {
            if (covers(row.Taken.Time)) rows.Measurements.Add(row);
        });
        measurements.Recall(rejudgment.Measurements, rejudgment.RecalledAfter);
        measurements.Publish(verdicts.Measurements, rejudgment.After);
    }

    /// <summary>The measurements and movements of sites that have been moved here are now under this territory's name.</summary>
    private async Task WithdrawFormerAsync(
        VerdictRange span, Territory territory, OwnershipEpoch epoch, RowBatch rows, CancellationToken cancel)
    {
        var stillThere = railroad.Named(span.Territory)?.Sites.Select(site => site.Id) ?? [];
        HashSet<string> sites = [.. territory.Sites.Select(site => site.Id).Except(stillThere)];
        var stored = await _live.Verdicts.MeasurementsAsync(span with { Through = Times.End }, cancel);
        var claim = (await _live.States.ClaimsAsync(cancel)).GetValueOrDefault(span.Territory);
        var revision = epoch.NextRevision(above: OwnershipEpoch.RevisionAbove(claim, context.WallNow));
        rows.Measurements.AddRange(stored
            .Where(one => sites.Contains(context.Names[one.Verdict.Site]))
            .Where(one => one.Verdict.Time > span.After && one.Verdict.Time <= span.Through)
            .Select(one => new StoredMeasurement(one.Verdict, revision, one.At, Withdrawn: true)));
        await _repairs.WithdrawMovementsAsync(span, sites, revision, cancel);
    }

    private async Task StorePassedAsync(
        HistoryPass pass, long through, TrainMovementWriter movements, OwnershipEpoch epoch, Func<long, bool> covers,
        CancellationToken cancel)
    {
        await movements.AddAsync(pass.Timeline.Verdicts.Movements.Through(through), cancel);
        pass.Timeline.Verdicts.Movements.ForgetThrough(through);
        var checkpoints = pass.Checkpoints.Where(one => covers(one.Time))
            .Select(one => new StoredSnapshot(epoch.Claim.Territory, one, context.Build, epoch.NextRevision()));
        await _live.Writer.WriteAsync(new RowBatch { Checkpoints = [.. checkpoints] }, cancel);
        pass.Checkpoints.Clear();
    }
}
