using System.Collections.Concurrent;
using System.Security.Cryptography;
using Telemetry.Formats;
using Telemetry.Storage;

namespace Telemetry.Streaming;

/// <summary>Keeps territory files in the store, so that a report can be written from the store alone.</summary>
internal sealed class TerritoryArchive(Store store, TimeProvider clock)
{
    private const int MostRemembered = 1000;

    private readonly StoredTerritories _stored = new(store);
    private readonly ConcurrentDictionary<(string, string), Territory?> _parsed = [];

    /// <summary>Records that the files at a path, as they were loaded, judge some span of each territory's time.</summary>
    /// <param name="judged">Null for a territory that judged nothing.</param>
    public async Task KeepAsync(string path, Railroad railroad, Func<Territory, (long From, long To)?> judged, CancellationToken cancel)
    {
        if (!railroad.Territories.Any(territory => judged(territory) is not null)) return;
        var known = (await _stored.KnownAsync(cancel)).ToLookup(file => file.Sha256);

        // A file that has changed since it was loaded has another fingerprint, and is not the one in use.
        var files = TerritoryFiles.Under(path).AsParallel().SelectMany(file => Read(file, known))
            .Where(file => railroad.Named(file.Territory) is { } loaded && loaded.FileFingerprint == file.Fingerprint && judged(loaded) is not null)
            .ToList();
        var now = clock.GetUtcNow().ToUnixTimeMilliseconds();
        await _stored.AddAsync(
            files.Except(known.SelectMany(alike => alike)),
            files.Select(file => (file, Span: judged(railroad.Named(file.Territory)!)!.Value))
                .Select(use => new TerritoryUse(use.file.Territory, use.file.Sha256, use.Span.From, use.Span.To, now)),
            cancel);
    }

    /// <summary>The territory as it was when a time was judged, and its file's SHA-256.</summary>
    /// <param name="otherwise">For a store that has no version of it. No hash is then given, as this may not be the one that was used.</param>
    public async Task<(Territory?, string?)> FindAsync(string name, long time, Railroad? otherwise, CancellationToken cancel)
    {
        if (_parsed.Count > MostRemembered) _parsed.Clear();
        if (await _stored.UsedAtAsync(name, time, cancel) is not { } file || Parsed(file) is not { } territory) return (otherwise?.Named(name), null);

        // The locomotives that run here may be listed in other files.
        if (!file.HasFleet)
            territory.Admit([.. (await _stored.WithFleetsAsync(cancel)).Select(Parsed).SelectMany(other => other?.Fleet ?? [])], "");
        return (territory, file.Sha256);
    }

    private Territory? Parsed(TerritoryFile file) => _parsed.GetOrAdd((file.Territory, file.Sha256), _ => Parse(file));

    private static IEnumerable<TerritoryFile> Read(string path, ILookup<string, TerritoryFile> known)
    {
        var bytes = File.ReadAllBytes(path);
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes));
        return known[sha256].Any()
            ? known[sha256]
            : (TerritoryFiles.Load(path).Railroad?.Territories ?? [])
                .Select(territory => new TerritoryFile(territory.Name, sha256, territory.FileFingerprint, territory.Fleet.Count > 0, bytes));
    }

    /// <summary>Through a file, so that it is decoded just as the original was.</summary>
    private static Territory? Parse(TerritoryFile file)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, file.Bytes);
            return TerritoryFiles.Load(path).Railroad?.Named(file.Territory);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
