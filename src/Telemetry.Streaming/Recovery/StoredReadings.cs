using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// Has the store work out each point's last value, where no checkpoint has it: in history that was stored by an analysis or an older
/// release, and for a recorder that is new to the territory. That is a scan, many times quicker than judging the events.
/// </summary>
/// <param name="later">A later state. It still has the deleted values of points that have seldom changed since.</param>
internal sealed class StoredReadings(StoredHistory history, Checkpoint? later = null)
{
    /// <summary>Retention has deleted events of some recorder, and no checkpoint says what they left.</summary>
    public bool MayLackValues { get; private set; }

    public async Task<List<UnitReadings>> AllAsync(List<TerritoryVersion> versions, long time) =>
    [
        .. await OfAsync([.. versions.SelectMany(version => version.Territory.Recorders).DistinctBy(recorder => recorder.Unit)], time),
        .. await OfLocomotivesAsync(time),
    ];

    public async Task<List<UnitReadings>> OfAsync(List<Recorder> recorders, long time)
    {
        recorders = recorders.FindAll(recorder => history.Hearings.Of(recorder.Unit).Any(hearing => hearing.First <= time));
        if (recorders is []) return [];

        // A value may be older than the retention, and then only an earlier checkpoint or a head has it.
        var earlier = await EarlierCheckpointsAsync(time);
        List<UnitReadings> readings = [];
        var groups = recorders.GroupBy(one => (From: earlier.Find(state => Of(state, one.Unit) is not null), Gaps: GapsOf(one)));
        foreach (var alike in groups)
        {
            var (from, gaps) = alike.Key;
            var after = history.Bounds.ReadAfter(from?.Time ?? Times.Never);
            var range = new EventRange([.. alike.Select(recorder => recorder.Unit)], after, time);
            var since = await history.Store.Events.LastReportsAsync(range, gaps, history.Cancel);
            var reports = since.Reports.ToLookup(report => history.Names[report.Unit]);
            foreach (var unit in range.Units)
            {
                var before = since.Gaps.ContainsKey(unit) ? null : Of(from, unit)?.ToEvents(history.Names) ?? Salvage(unit, after);

                // A point that has been reported since may have changed more than once.
                var unchanged = before?.Where(earlier => !reports[unit].Any(report => report.Point == earlier.Point));
                readings.Add(UnitReadings.Of(unit, [.. unchanged ?? [], .. reports[unit]], history.Names));
            }
        }

        return readings;
    }

    private static UnitReadings? Of(Checkpoint? checkpoint, string unit) => checkpoint?.Units.FirstOrDefault(one => one.Unit == unit);

    private Event[]? Salvage(string unit, long deletedThrough)
    {
        if (!history.Hearings.Of(unit).Any(hearing => hearing.First <= deletedThrough)) return null;
        MayLackValues = true;
        return Array.FindAll(Of(later, unit)?.ToEvents(history.Names) ?? [], reading => reading.Time <= deletedThrough);
    }

    /// <summary>A recorder that no territory listed has no findings to tell of its gaps.</summary>
    private GapSource GapsOf(Recorder recorder)
    {
        var wasJudged = !history.Territory.Disabled.Contains(Rule.RecorderGap.Name)
            && history.Hearings.Of(recorder.Unit).All(hearing => hearing.Territory != "");
        return wasJudged || recorder.SeqWraps is not null ? GapSource.Findings : GapSource.Counters;
    }

    /// <summary>Under any of the territory's names, newest first.</summary>
    private async Task<List<Checkpoint>> EarlierCheckpointsAsync(long time)
    {
        List<StoredSnapshot?> stored = [];
        foreach (var name in history.Hearings.FormerNames.Prepend(history.Name))
        {
            var checkpoint = await history.Store.States.CheckpointAsync(name, time, history.Cancel);
            if (checkpoint?.Snapshot.Time >= history.Bounds.RetainedAfter) stored.Add(checkpoint);
            var head = history.Bounds.HasLostEvents ? await history.Store.States.HeadAsync(name, history.Cancel) : null;
            if (head is not null && history.IsUnbroken(name, head.Snapshot)) stored.Add(head);
        }

        return [.. stored.Select(one => one?.Snapshot.Checkpoint).OfType<Checkpoint>()
            .Where(one => one.Time <= time).OrderByDescending(one => one.Time)];
    }

    /// <summary>Those that were last heard here. The others bring their readings with them when they come.</summary>
    private async Task<List<UnitReadings>> OfLocomotivesAsync(long time)
    {
        var range = new EventRange(await history.LocomotivesAfterAsync(time), history.Bounds.ReadAfter(Times.Never), time);
        var (names, last) = (history.Names, await history.Store.Events.LastReportsAsync(range, GapSource.Findings, history.Cancel));
        return
        [
            .. last.Reports.GroupBy(report => report.Unit)
                .Where(own => names[own.Last().Territory] == history.Name && own.Last().Time > time - ForwardedEvent.Memory)
                .Select(own => UnitReadings.Of(names[own.Key], [.. own], names) with { Visit = new(time, own.Last().Time, Left: null) }),
        ];
    }
}
