using Telemetry.Storage;

namespace Telemetry.Streaming;

/// <summary>
/// Rebuilds a territory from the store, as it is taken up or when something has come too late for its timeline. Late events cost
/// only the stretch of history that they change.
/// </summary>
internal sealed class StateRestorer(LiveContext context, LiveStore store)
{
    /// <summary>A locomotive's events elsewhere come to a territory's notice a little after they are stored.</summary>
    private const long LocomotivesLag = Times.Minute * 1000;

    /// <summary>Takes up a territory where its last holder left off.</summary>
    public async Task<Restoration> RestoreAsync(
        Railroad railroad, Territory territory, ClaimedTerritory claimed, MaintenanceCalendar calendar, CancellationToken cancel)
    {
        var history = await StoredHistory.OpenAsync(context, store, railroad, territory, claimed.Epoch.Claim, claimed.Versions, cancel);
        var (head, causes, maintenance) = (claimed.Head?.Snapshot, new RebuildCauses(), calendar.Of(territory));
        var published = head?.Time ?? Times.Never;
        if (head is not null && head.Maintenance != maintenance.DigestThrough(head.Time))
            published = await new StartingPoints(history, maintenance).LastFittingAsync(head.Time);
        causes.JudgeAgainAfter(Math.Max(published, history.Bounds.SettledThrough - Reconciliation.LastMoments));

        if (claimed.Head is { } stored) await AddLateSinceAsync(history, stored, await history.LocomotivesAfterAsync(head!.Time), causes);
        foreach (var former in claimed.HasNewUnits ? history.Hearings.FormerNames : [])
        {
            if (await store.States.HeadAsync(former, cancel) is { } left) await AddLateSinceAsync(history, left, [], causes);
        }

        var rebuild = new Rebuild(history, causes, calendar)
        {
            Floor = claimed.Head?.Build == context.Build ? head : null,
            ReachedBefore = head?.Time ?? Times.Never,
            PublishedBy = claimed.Head?.StoredAt ?? 0,
        };
        var restoration = await rebuild.RunAsync();
        return restoration with { OutdatesHead = causes.Late.Any() || !rebuild.StartedAtFloor || restoration.Present!.Timeline.Floor != published };
    }

    /// <param name="floor">The running timeline's.</param>
    public async Task<Restoration> RebuildAsync(
        Railroad railroad, Territory territory, ClaimedTerritory claimed, RebuildCauses causes, Snapshot floor,
        MaintenanceCalendar calendar, CancellationToken cancel)
    {
        var history = await StoredHistory.OpenAsync(context, store, railroad, territory, claimed.Epoch.Claim, claimed.Versions, cancel);
        return await new Rebuild(history, causes, calendar) { Floor = floor, ReachedBefore = floor.Time }.RunAsync();
    }

    /// <summary>Events from before a head that were stored after it may never have been judged.</summary>
    private async Task AddLateSinceAsync(StoredHistory history, StoredSnapshot head, List<string> visitors, RebuildCauses causes)
    {
        Task<List<EventSpan>> StoredAfterAsync(IEnumerable<string> units, long time) =>
            store.Events.SpansAsync(new EventRange([.. units], Times.Never, head.Snapshot.Time), time, history.Cancel);

        var others = history.Hearings.OfOtherUnits.Where(hearing => hearing.LastStored >= head.StoredAt / 1000).Select(hearing => hearing.Unit);
        HashSet<string> recorders = [.. history.Territory.Recorders.Select(recorder => recorder.Unit)];
        var own = (await StoredAfterAsync(recorders.Concat(others), head.StoredAt))
            .Where(span => span.Territory == history.Name || recorders.Contains(span.Unit));
        var elsewhere = (await StoredAfterAsync(visitors, head.StoredAt - LocomotivesLag)).Where(span => span.Territory != history.Name);
        foreach (var span in own.Concat(elsewhere)) causes.Add(new LateSpan(context.Names.Intern(span.Unit), span.First, span.Last));
    }
}
