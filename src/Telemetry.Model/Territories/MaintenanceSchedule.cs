using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Telemetry.Model.Territories;

/// <summary>
/// One territory's maintenance windows. Judging up to a time depends only on the starts and ends that have come by then, so that is
/// what schedules are compared by.
/// </summary>
internal sealed class MaintenanceSchedule
{
    // Each start and end, in order.
    private readonly List<(long Time, long Hash)> _boundaries;

    public MaintenanceSchedule(IEnumerable<MaintenanceWindow> windows)
    {
        // A cancelled window covers nothing but keeps its boundaries, so that the schedule is not taken for the one before it was planned.
        List<MaintenanceWindow> all = [.. windows.Select(window => window with { End = Math.Max(window.Start, window.End) }).Distinct()];
        _boundaries = [.. all.SelectMany(BoundariesOf).Order()];
        Windows =
        [
            .. all.Where(window => window.Start < window.End).OrderBy(window => (window.Start, window.End))
                .ThenBy(window => window.Site, StringComparer.Ordinal).ThenBy(window => window.Subject, StringComparer.Ordinal),
        ];
    }

    public static MaintenanceSchedule None { get; } = new([]);

    /// <summary>By start, whatever order they were planned in.</summary>
    public IReadOnlyList<MaintenanceWindow> Windows { get; }

    /// <summary>The same for two schedules that agree up to and including a time.</summary>
    public long DigestThrough(long time)
    {
        var digest = 0L;
        foreach (var boundary in _boundaries)
        {
            if (boundary.Time > time) break;
            digest = unchecked(digest + boundary.Hash);
        }

        return digest;
    }

    /// <summary>The earliest time at which two schedules differ; null if they never do.</summary>
    public long? FirstDifference(MaintenanceSchedule other)
    {
        var agreed = _boundaries.Zip(other._boundaries).TakeWhile(pair => pair.First == pair.Second).Count();
        return _boundaries.Skip(agreed).Concat(other._boundaries.Skip(agreed)).Min(boundary => (long?)boundary.Time);
    }

    private static (long Time, long Hash)[] BoundariesOf(MaintenanceWindow window)
    {
        var start = $"{window.Site}\n{window.Subject}\n{window.Start}";
        return [(window.Start, Hash(start)), (window.End, Hash($"{start}\n{window.End}"))];
    }

    private static long Hash(string text) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
