using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Ownership;

/// <summary>When the store has heard a territory's units, and under which territories' names.</summary>
internal sealed class TerritoryHearings
{
    /// <summary>Events that are older than this when they arrive are history, which says nothing of the time since.</summary>
    public const long Recent = 5 * Times.Minute;

    private readonly string _name;
    private readonly HashSet<string> _recorders;
    private readonly ILookup<string, UnitHearing> _byUnit;
    private readonly List<UnitHearing> _own;

    private TerritoryHearings(Territory territory, List<UnitHearing> all)
    {
        (_name, _recorders) = (territory.Name, [.. territory.Recorders.Select(recorder => recorder.Unit)]);
        _byUnit = all.ToLookup(hearing => hearing.Unit);
        _own = all.FindAll(hearing => hearing.Territory == _name || _recorders.Contains(hearing.Unit));
    }

    /// <summary>Null if it has no events.</summary>
    public long? First => _own.Min(hearing => (long?)hearing.First);

    /// <summary>No later than it was stored, so an event from the future makes it too late.</summary>
    public long Last => _own.Max(hearing => (long?)hearing.Last) ?? Times.Never;

    /// <summary>Locomotives, and recorders that it used to have.</summary>
    public IEnumerable<UnitHearing> OfOtherUnits => _own.Where(hearing => !_recorders.Contains(hearing.Unit));

    /// <summary>The other territories that its recorders have belonged to.</summary>
    public List<string> FormerNames => [.. _own.Select(hearing => hearing.Territory).Distinct().Except([_name, ""])];

    /// <summary>All its recorders were last judged in other territories: it has been renamed, or made of others' parts.</summary>
    public bool IsRenamed => _own.Where(hearing => _recorders.Contains(hearing.Unit) && hearing.Territory != "")
        .GroupBy(hearing => hearing.Unit, (_, all) => all.MaxBy(hearing => (hearing.LastStored, hearing.Territory == _name))!)
        .ToList() is [_, ..] latest && latest.TrueForAll(hearing => hearing.Territory != _name);

    public static async Task<TerritoryHearings> ReadAsync(IEventReader store, Territory territory, CancellationToken cancel) =>
        new(territory, await store.HearingsAsync(territory.Name, territory.Recorders.ConvertAll(recorder => recorder.Unit), cancel));

    public IEnumerable<UnitHearing> Of(string unit) => _byUnit[unit];

    public bool IsListedButUnheard(Recorder recorder) => _recorders.Contains(recorder.Unit) && !Of(recorder.Unit).Any();

    /// <summary>
    /// A hearing under its name for each recorder that has come from another territory. A timer may raise a finding before the
    /// recorder speaks, and its next territory must know to look here. Each is dated just before the last true one.
    /// </summary>
    public List<UnitHearing> Newcomers() =>
    [
        .. _recorders.Where(unit => !Of(unit).Any(hearing => hearing.Territory == _name))
            .Select(unit => Of(unit).Where(hearing => hearing.Territory != "").MaxBy(hearing => hearing.LastStored)).OfType<UnitHearing>()
            .Select(last => last with { Territory = _name, First = last.Last, LastStored = last.LastStored - 1 }),
    ];

    /// <summary>How far its event time would have run on by the clock. Never, if its events came as history.</summary>
    public long RunOnTo(long storeNow) => _own.Where(hearing => hearing.LastStored - hearing.Last <= Recent)
        .Max(hearing => (long?)(hearing.Last + storeNow - hearing.LastStored)) ?? Times.Never;

    /// <summary>The time of its newest event that is not from the future.</summary>
    public async Task<long> NewestAsync(IEventReader store, long now, CancellationToken cancel)
    {
        if (_own.Count == 0) return Times.Never;
        List<string> units = [.. _own.Select(hearing => hearing.Unit).Distinct()];
        foreach (var after in new[] { Math.Min(Last, now) - Times.Hour, Times.Never })
        {
            var spans = await store.SpansAsync(new EventRange(units, after, now), storedAfter: 0, cancel);
            var newest = spans.Where(span => span.Territory == _name || _recorders.Contains(span.Unit)).Max(span => (long?)span.Last);
            if (newest is not null) return newest.Value;
        }

        return Times.Never;
    }
}
