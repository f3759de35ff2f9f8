namespace Telemetry.Storage.Actions;

/// <summary>The maintenance windows in a store, whether operators planned them or a file gave them.</summary>
internal sealed class StoredMaintenance(Store store)
{
    /// <summary>Stands as the operator who planned a file's windows.</summary>
    private const string Importer = "sigtel analyze";

    public static IEnumerable<MaintenanceWindow> WindowsOf(IEnumerable<Suppression> suppressions) =>
        suppressions.Where(suppression => suppression.Kind == SuppressionKind.Maintenance)
            .Select(suppression => new MaintenanceWindow(
                suppression.Territory, suppression.Site, suppression.Subject, suppression.Starts, suppression.Ends));

    public async Task<MaintenanceCalendar> CalendarAsync(CancellationToken cancel) => new(WindowsOf(await AllAsync(cancel)));

    /// <summary>Adds the windows that it does not have, and gives them all. One that an operator has ended or cancelled stays so.</summary>
    public async Task<MaintenanceCalendar> MergeAsync(IEnumerable<PlannedWork> planned, TimeProvider clock, CancellationToken cancel)
    {
        var (stored, now) = (await AllAsync(cancel), clock.GetUtcNow().ToUnixTimeMilliseconds());
        List<PlannedWork> added = [.. planned.ExceptBy(stored.Select(suppression => suppression.Id), work => work.Id)];
        var actions = added.Select(work =>
            new OperatorAction(now, work.Id, ActionKind.PlanMaintenance, Importer, work.Window.Territory, work.Window.Site, work.Reason)
            {
                Subject = work.Window.Subject,
                Starts = work.Window.Start,
                Ends = work.Window.End,
            });
        await store.WriteAsync(new ActionRows().With(actions), cancel);
        return new MaintenanceCalendar(WindowsOf(stored).Concat(added.Select(work => work.Window)));
    }

    private Task<List<Suppression>> AllAsync(CancellationToken cancel) => new StoredActions(store).SuppressionsAsync(Times.End, cancel);
}
