using Telemetry.Detection.History;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Reports;
using Telemetry.Storage.Tables;

namespace Telemetry.Live.Tests;

/// <summary>ClickHouse's tables, in memory. As there, of the rows with one key the highest revision stands.</summary>
internal sealed class FakeStore
{
    private readonly Func<long> _now;
    private long _stamp;

    public FakeStore(NameTable names, Func<long> now, int page = 10_000) =>
        (Names, _now, Events) = (names, now, new FakeEvents(names, Stamp) { Page = page });

    /// <summary>Told of each row that replaces another or is new, with the one before.</summary>
    public event Action<StoredFinding?, StoredFinding>? FindingStored;

    public event Action<OwnershipClaim>? Claimed;

    public NameTable Names { get; }

    public bool IsUp { get; set; } = true;

    public FakeEvents Events { get; }

    public List<Rejection> Rejections { get; } = [];

    public Dictionary<(string Territory, FindingKey Key), StoredFinding> Findings { get; } = [];

    public Dictionary<Measurement, StoredMeasurement> Measurements { get; } = [];

    public Dictionary<MovementKey, StoredTrainMovement> Movements { get; } = [];

    public Dictionary<string, OwnershipClaim> Claims { get; } = [];

    public Dictionary<(string Territory, string Receiver), long> Deliveries { get; } = [];

    public List<TerritoryUse> Uses { get; } = [];

    public Dictionary<(string Territory, string Sha256), byte[]> Files { get; } = [];

    public Dictionary<string, StoredSnapshot> Heads { get; } = [];

    public Dictionary<(string Territory, long Time), StoredSnapshot> Checkpoints { get; } = [];

    public List<Suppression> Windows { get; } = [];

    public long Now => _now();

    /// <summary>Deletes as retention does.</summary>
    public void Expire(long through)
    {
        Events.Expire(through);
        foreach (var key in Checkpoints.Keys.Where(key => key.Time <= through).ToList()) Checkpoints.Remove(key);
    }

    public void Add(StoredFinding row)
    {
        var key = (row.Finding.Territory, row.Finding.Key);
        var before = Findings.GetValueOrDefault(key);
        if (before?.Revision > row.Revision) return;
        Findings[key] = row;
        FindingStored?.Invoke(before, row);
    }

    public void Add(StoredMeasurement row) =>
        Replace(Measurements, row.Taken with { Required = 0, Measured = 0 }, row, one => one.Revision);

    public void Add(StoredTrainMovement row) => Replace(Movements, MovementKey.Of(row.Movement), row, one => one.Revision);

    public void Add(OwnershipClaim claim)
    {
        Replace(Claims, claim.Territory, claim, one => one.Revision);
        Claimed?.Invoke(claim);
    }

    public void Delivered(string territory, string receiver, long revision) =>
        Replace(Deliveries, (territory, receiver), revision, one => one);

    public void AddHead(StoredSnapshot row) => Replace(Heads, row.Territory, row with { StoredAt = Stamp() }, one => one.Revision);

    public void AddCheckpoint(StoredSnapshot row) =>
        Replace(Checkpoints, (row.Territory, row.Snapshot.Time), row with { StoredAt = Stamp() }, one => one.Revision);

    private static void Replace<TKey, TRow>(Dictionary<TKey, TRow> table, TKey key, TRow row, Func<TRow, long> revision)
        where TKey : notnull
    {
        if (!table.TryGetValue(key, out var before) || revision(before) <= revision(row)) table[key] = row;
    }

    private long Stamp() => _stamp = Math.Max(_stamp + 1, _now() * 1000);
}
