using System.Collections.Concurrent;
using System.Security.Cryptography;
using Telemetry.Formats.Territories;
using Telemetry.Storage;
using Telemetry.Storage.Reports;

namespace Telemetry.Streaming.Ownership;

/// <summary>Keeps territory files in the store, so that a report can be written from the store alone.</summary>
internal sealed class TerritoryArchive(Store store, TimeProvider clock)
{
    private const int MostRemembered = 1000;

    private readonly StoredTerritories _stored = new(store);
    private readonly ConcurrentDictionary<(string, string), Territory?> _parsed = [];

    /// <summary>Null for a territory that came from no file.</summary>
    public static TerritoryFile? FileOf(Territory territory) => territory.Source is { } source
        ? new TerritoryFile(territory.Name, Convert.ToHexStringLower(SHA256.HashData(source)), territory.Fleet.Count > 0, source)
        : null;

    /// <summary>Records that each territory, as it is now, judges a span of its time.</summary>
    /// <param name="byAnalysis">It judged a log, and is not thereby in force.</param>
    public async Task KeepAsync(IEnumerable<(Territory Territory, long From, long To)> judged, bool byAnalysis, CancellationToken cancel)
    {
        var (now, files, uses) = (clock.GetUtcNow().ToUnixTimeMilliseconds(), new List<TerritoryFile>(), new List<TerritoryUse>());
        foreach (var (territory, from, to) in judged)
        {
            if (FileOf(territory) is not { } file) continue;
            files.Add(file);
            uses.Add(new TerritoryUse(territory.Name, file.Sha256, from, to, now) { ByAnalysis = byAnalysis });
        }

        await _stored.AddAsync(files, uses, cancel);
    }

    /// <summary>The territory as it was when a time was judged, and its file's SHA-256.</summary>
    /// <param name="otherwise">For a store that has no version of it. It gets no hash, as another may have been used.</param>
    public async Task<(Territory?, string?)> FindAsync(string name, long time, Railroad? otherwise, CancellationToken cancel)
    {
        if (_parsed.Count > MostRemembered) _parsed.Clear();
        if (await _stored.UsedAtAsync(name, time, cancel) is not { } file || Parsed(file) is not { } territory)
            return (otherwise?.Named(name), null);

        // The locomotives that run here may be listed in other files.
        if (!file.HasFleet)
            territory.Admit([.. (await _stored.WithFleetsAsync(cancel)).Select(Parsed).SelectMany(other => other?.Fleet ?? [])], "");
        return (territory, file.Sha256);
    }

    private Territory? Parsed(TerritoryFile file) =>
        _parsed.GetOrAdd(
            (file.Territory, file.Sha256), _ => TerritoryFiles.Load((file.Territory, file.Bytes)).Railroad?.Named(file.Territory));
}
