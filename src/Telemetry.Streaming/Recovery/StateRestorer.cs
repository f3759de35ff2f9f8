using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// Rebuilds a territory from the store, as it is taken up or when something has come too late for its timeline. Late events cost
/// only the stretch of history that they change.
/// </summary>
internal sealed class StateRestorer(LiveContext context, LiveStore store)
{
    /// <summary>A locomotive's events elsewhere come to a territory's notice a little after they are stored.</summary>
    public const long LocomotivesLag = Times.Minute;

    /// <summary>Each takes a query.</summary>
    private const int MostSpansChecked = 200;

    /// <summary>Takes up a territory where its last holder left off.</summary>
    public async Task<Restoration> RestoreAsync(
        Railroad railroad, Territory territory, ClaimedTerritory claimed, MaintenanceCalendar calendar, CancellationToken cancel)
    {
        var history = await OpenAsync(railroad, territory, claimed, calendar, cancel);
        var (head, causes) = (claimed.Head?.Snapshot, new RebuildCauses());
        var published = head?.Time ?? Times.Never;
        if (head is not null && head.Maintenance != history.Maintenance.DigestThrough(head.Time))
            published = await new StartingPoints(history).LastFittingAsync(head.Time);
        var unsure = claimed.WasServed ? Times.Day : Reconciliation.LastMoments;
        causes.JudgeAgainAfter(Math.Max(published, history.Bounds.SettledThrough - unsure));

        if (claimed.Head is { } stored) await AddLateSinceAsync(history, stored, await history.LocomotivesAfterAsync(head!.Time), causes);
        if (claimed.HasNewUnits || await HasNewUnitsSinceAsync(history, head))
        {
            var undone = new RebuildCauses();
            foreach (var former in history.Hearings.FormerNames) await AddLeftUndoneAsync(history, former, undone);

            // Most of these were judged. Where events have since been lost, judging them again would prove nothing.
            var damaged = history.Bounds.DamagedThrough;
            foreach (var span in undone.Late.Where(span => span.Last > damaged))
                causes.Add(span with { First = Math.Max(span.First, damaged + 1) });
        }

        var rebuild = new Rebuild(history, causes)
        {
            Floor = head is null || claimed.Head!.Build == context.Build ? head : head with { State = [] },
            ReachedBefore = head?.Time ?? Times.Never,
            PublishedBy = claimed.Head?.StoredAt ?? 0,
        };
        var restoration = await rebuild.RunAsync();
        var hasMoved = !rebuild.StartedAtFloor || restoration.Present!.Timeline.Floor != published;
        return restoration with { OutdatesHead = causes.Late.Any() || hasMoved };
    }

    /// <param name="floor">The running timeline's.</param>
    public async Task<Restoration> RebuildAsync(
        Railroad railroad, Territory territory, ClaimedTerritory claimed, RebuildCauses causes, Snapshot floor,
        MaintenanceCalendar calendar, CancellationToken cancel)
    {
        var history = await OpenAsync(railroad, territory, claimed, calendar, cancel);

        // In settled history a late event is measured by judging without it, which for a repeat makes a gap that was never there.
        foreach (var span in causes.Late.Where(span => span.First <= history.Bounds.SettledThrough).Take(MostSpansChecked).ToList())
        {
            var range = new EventRange([context.Names[span.Unit]], span.First - 1, span.Last);
            if (await store.Events.HadAllAsync(range, territory.Name, claimed.JudgedIfStoredBy, cancel)) causes = causes.Without(span);
        }

        return await new Rebuild(history, causes) { Floor = floor, ReachedBefore = floor.Time }.RunAsync();
    }

    private Task<StoredHistory> OpenAsync(
        Railroad railroad, Territory territory, ClaimedTerritory claimed, MaintenanceCalendar calendar, CancellationToken cancel) =>
        StoredHistory.OpenAsync(
            new HistorySource(context, store, railroad, calendar, cancel), territory, claimed.Epoch.Claim, claimed.Versions);

    /// <summary>The holder that took them up may have stopped before it had published anything.</summary>
    private static async Task<bool> HasNewUnitsSinceAsync(StoredHistory history, Snapshot? head)
    {
        if (history.Hearings.FormerNames is []) return false;
        if (head is null || head.Time < history.Bounds.InForceFrom) return true;
        return (await history.VersionsFromAsync(head.Time)).Exists(version => !version.Territory.HasRecordersOf(history.Territory));
    }

    /// <summary>What a territory that the recorders have just left may not have published of them is taken as late.</summary>
    private async Task AddLeftUndoneAsync(StoredHistory history, string former, RebuildCauses causes)
    {
        if (!(await store.States.ClaimsAsync(history.Cancel)).ContainsKey(former)) return;
        var head = await store.States.HeadAsync(former, history.Cancel);
        if (head is not null) await AddLateSinceAsync(history, head, [], causes);
        var hearings = history.Territory.Recorders.SelectMany(recorder => history.Hearings.Of(recorder.Unit));
        foreach (var hearing in hearings.Where(hearing => hearing.Territory == former))
        {
            // A head that was stored after the recorder had left vouches for nothing of it.
            var vouches = head?.Snapshot.Checkpoint!.Units.Any(readings => readings.Unit == hearing.Unit) == true;
            var (unit, published) = (context.Names.Intern(hearing.Unit), vouches ? head!.Snapshot.Time : Times.Never);
            if (hearing.Last > published) causes.Add(new LateSpan(unit, Math.Max(published + 1, hearing.Last - Times.Day), hearing.Last));
            if (vouches) continue;
            var (range, since) = (new EventRange([hearing.Unit], Times.Never, hearing.Last), hearing.LastStored - TerritoryHearings.Recent);
            foreach (var span in await store.Events.SpansAsync(range, since * 1000, history.Cancel))
                causes.Add(new LateSpan(unit, span.First, span.Last));
        }
    }

    /// <summary>Events from before a head that were stored after it may never have been judged.</summary>
    private async Task AddLateSinceAsync(StoredHistory history, StoredSnapshot head, List<string> visitors, RebuildCauses causes)
    {
        Task<List<EventSpan>> StoredAfterAsync(IEnumerable<string> units, long time)
        {
            List<string> heard = [.. units.Where(unit => history.Hearings.Of(unit).Any(hearing => hearing.LastStored >= time / 1000))];
            return store.Events.SpansAsync(new EventRange(heard, Times.Never, head.Snapshot.Time), time, history.Cancel);
        }

        HashSet<string> recorders = [.. history.Territory.Recorders.Select(recorder => recorder.Unit)];
        var own = (await StoredAfterAsync(recorders.Concat(history.Hearings.OfOtherUnits.Select(hearing => hearing.Unit)), head.StoredAt))
            .Where(span => span.Territory == history.Name || recorders.Contains(span.Unit));
        var elsewhere = (await StoredAfterAsync(visitors, head.StoredAt - (LocomotivesLag * 1000)))
            .Where(span => span.Territory != history.Name);
        foreach (var span in own.Concat(elsewhere)) causes.Add(new LateSpan(context.Names.Intern(span.Unit), span.First, span.Last));
    }
}
