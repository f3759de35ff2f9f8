using Telemetry.Storage.Live;
using Telemetry.Storage.Reports;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>A territory that judged a recorder's events after <paramref name="Since"/>, up to <paramref name="LeftAt"/>.</summary>
/// <param name="DroppedAt">
/// When a version without the recorder came into force. That may be a little before the next territory took it up, and what it sent
/// meanwhile is still judged here.
/// </param>
internal sealed record RecorderHome(string Territory, long Since, long DroppedAt, long LeftAt);

/// <summary>Works out, from the stored versions of the territory files, which territory a recorder belonged to at a past time.</summary>
internal sealed class RecorderHomes(StoredHistory history)
{
    /// <summary>No rule remembers for longer.</summary>
    private const long LongestMemory = 7 * Times.Day;

    // Each is read once, since a territory may be taking a new version meanwhile.
    private readonly Dictionary<string, PastTerritory> _territories = [];
    private IReadOnlyDictionary<string, OwnershipClaim>? _claims;

    /// <summary>The territory that was the last to take the recorder up before a time. It may be the history's own.</summary>
    public async Task<RecorderHome?> BeforeAsync(string unit, long time)
    {
        List<RecorderHome> homes = [];

        // A recorder that was silent all the while has no hearing in a former home, but those beside it do.
        var names = history.Hearings.Of(unit).Select(hearing => hearing.Territory).Union(history.Hearings.FormerNames);
        foreach (var name in names.Where(name => name != ""))
        {
            if (await StayAsync(name, unit, time) is { } stay) homes.Add(stay);
        }

        // Events from before any territory was in force are judged by the first.
        return homes.Where(home => home.Since < time).MaxBy(home => home.Since)
            ?? (homes.MinBy(home => home.Since) is { } first ? first with { Since = Times.Never } : null);
    }

    /// <summary>The territory as it was when the recorders left it.</summary>
    public async Task<StoredHistory> OpenAsync(RecorderHome home, IReadOnlyList<string> units)
    {
        var past = await ReadAsync(home.Territory);
        var versions = new TerritoryVersions(home.Territory, past.Uses);
        versions.EndAt(home.DroppedAt);
        var then = past.Versions.FindLast(version => version.From < home.DroppedAt)!.Territory;
        var claim = await ClaimAsync(home.Territory) ?? new OwnershipClaim(home.Territory, 0, "", home.LeftAt);
        return await StoredHistory.OpenAsync(history.Source, then, claim, versions) with
        {
            LeftAt = home.LeftAt,
            FitsThrough = Math.Min(home.DroppedAt, await FirstUnseenAsync(home, units)) - 1,
        };
    }

    /// <summary>A territory's checkpoints know nothing of the events that came for its recorders after they had left.</summary>
    private async Task<long> FirstUnseenAsync(RecorderHome home, IReadOnlyList<string> units)
    {
        var heard = units.SelectMany(history.Hearings.Of).Where(hearing => hearing.Territory == home.Territory);
        var range = new EventRange(units, home.LeftAt - LongestMemory, home.LeftAt);
        var lastStored = heard.Min(hearing => (long?)hearing.LastStored) ?? 0;
        var spans = await history.Store.Events.SpansAsync(range, 1000 * lastStored, history.Cancel);
        return spans.Where(span => span.Territory != home.Territory).Min(span => (long?)span.First) ?? Times.End;
    }

    private async Task<RecorderHome?> StayAsync(string name, string unit, long before)
    {
        var (_, firstFrom, all) = await ReadAsync(name);
        bool Lists(TerritoryVersion version) => version.Territory.Recorders.Exists(recorder => recorder.Unit == unit);
        var last = all.FindLastIndex(version => version.From < before && Lists(version));
        if (last < 0) return null;
        var first = all.FindLastIndex(last, version => !Lists(version)) + 1;
        var since = first == 0 ? firstFrom : all[first].From;
        if ((await ClaimAsync(name))?.InForceFrom is { } renamedAt && renamedAt < before) since = Math.Max(since, renamedAt);
        return new RecorderHome(name, since, last + 1 < all.Count ? all[last + 1].From : Times.End, before);
    }

    private async Task<OwnershipClaim?> ClaimAsync(string name) =>
        (_claims ??= await history.Store.States.ClaimsAsync(history.Cancel)).GetValueOrDefault(name);

    private async Task<PastTerritory> ReadAsync(string name)
    {
        if (_territories.TryGetValue(name, out var known)) return known;
        var uses = await history.Store.States.UsesAsync(name, history.Cancel);
        var versions = new TerritoryVersions(name, uses);
        var all = await versions.FromAsync(Times.Never, history.Railroad, history.Store.States, history.Cancel);
        return _territories[name] = new PastTerritory(uses, versions.FirstFrom, all);
    }

    private sealed record PastTerritory(List<TerritoryUse> Uses, long FirstFrom, List<TerritoryVersion> Versions);
}
