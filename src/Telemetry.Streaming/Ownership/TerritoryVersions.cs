using Telemetry.Formats.Territories;
using Telemetry.Storage.Live;
using Telemetry.Storage.Reports;

namespace Telemetry.Streaming.Ownership;

/// <summary>A version of a territory judges the events that are later than <paramref name="From"/>, until the next takes over.</summary>
internal sealed record TerritoryVersion(long From, Territory Territory);

/// <summary>Which version of a territory's file was in force at each event time.</summary>
internal sealed class TerritoryVersions
{
    private readonly string _name;
    private readonly List<(long From, string Sha256)> _spans = [];

    /// <param name="uses">Oldest first. A later one prevails, but a file that only judged a log counts where no other does.</param>
    public TerritoryVersions(string name, IEnumerable<TerritoryUse> uses)
    {
        _name = name;
        foreach (var use in uses.OrderBy(use => !use.ByAnalysis)) Add(use);
        if (_spans is [var (from, first), ..]) (FirstFrom, _spans[0]) = (from, (Times.Never, first));
    }

    /// <summary>When the newest came into force.</summary>
    public long LastChange => _spans is [.., var last] ? last.From : Times.Never;

    /// <summary>When the oldest came into force. It judges any earlier events too.</summary>
    public long FirstFrom { get; } = Times.Never;

    /// <summary>Leaves out the versions that come into force at a time or later, so that the one before goes on.</summary>
    public void EndAt(long time) => _spans.RemoveAll(span => span.From >= time);

    /// <summary>The version that has judged up to a time, and all that follow it. Empty if there is none that can be read.</summary>
    public async Task<List<TerritoryVersion>> FromAsync(long time, Railroad railroad, IStateStore store, CancellationToken cancel)
    {
        List<TerritoryVersion> versions = [];
        foreach (var (from, sha256) in _spans.Skip(_spans.FindLastIndex(span => span.From <= time)))
        {
            if (await LoadAsync(sha256, railroad, store, cancel) is not { } territory) continue;
            if (versions.LastOrDefault()?.Territory.FileFingerprint != territory.FileFingerprint) versions.Add(new(from, territory));
        }

        return versions is [] && railroad.Named(_name) is { } present ? [new TerritoryVersion(Times.Never, present)] : versions;
    }

    private async Task<Territory?> LoadAsync(string sha256, Railroad railroad, IStateStore store, CancellationToken cancel)
    {
        var present = railroad.Named(_name);
        if (present is not null && TerritoryArchive.FileOf(present)?.Sha256 == sha256) return present;
        if (await store.FileAsync(_name, sha256, cancel) is not { } bytes) return null;
        if (TerritoryFiles.Load((_name, bytes)).Railroad?.Named(_name) is not { } earlier) return null;
        railroad.Admit(earlier);
        return earlier.FileFingerprint == present?.FileFingerprint ? present : earlier;
    }

    private void Add(TerritoryUse use)
    {
        var (from, through) = (use.JudgedFrom - 1, use.JudgedTo - 1);
        var resumed = use.JudgedTo >= Times.End ? null : _spans.FindLast(span => span.From <= through).Sha256;

        // A later analysis goes on from an earlier one, as nothing says that the earlier file came back.
        if (use.ByAnalysis && _spans.TrueForAll(span => span.From <= from)) resumed = null;
        _spans.RemoveAll(span => span.From >= from && span.From <= through);
        _spans.Add((from, use.Sha256));
        if (resumed is not null) _spans.Add((through, resumed));
        _spans.Sort((a, b) => a.From.CompareTo(b.From));
        for (var index = _spans.Count - 1; index > 0; index--)
        {
            if (_spans[index].Sha256 == _spans[index - 1].Sha256) _spans.RemoveAt(index);
        }
    }
}
