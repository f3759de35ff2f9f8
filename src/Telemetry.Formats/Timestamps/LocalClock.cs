using NodaTime;

namespace Telemetry.Formats.Timestamps;

/// <summary>Turns one time zone's local times into UTC.</summary>
internal sealed class LocalClock(string zone)
{
    private readonly DateTimeZone _zone = Find(zone)!;

    // The stretch of local time around the last answer in which the offset is the same and beyond doubt.
    private long _from;
    private long _until;
    private long _offset;

    public string Zone { get; } = zone;

    public static bool IsZone(string name) => Find(name) is not null;

    public static string Remedy(string name) =>
        Problems.Choose(name, DateTimeZoneProviders.Tzdb.Ids) is var advice && advice.StartsWith("Did", StringComparison.Ordinal)
            ? advice
            : "Use an IANA name, such as America/Chicago.";

    /// <returns>How often the local time occurs: 0 when clocks skip it, 2 when they go back over it.</returns>
    public int ToUtc(long local, out long first, out long second)
    {
        if (local >= _from && local < _until)
        {
            first = second = local - _offset;
            return 1;
        }

        var mapping = _zone.MapLocal(Instant.FromUnixTimeMilliseconds(local).InUtc().LocalDateTime);
        var interval = mapping.EarlyInterval;
        (first, second) = (local - interval.WallOffset.Milliseconds, local - mapping.LateInterval.WallOffset.Milliseconds);
        if (mapping.Count != 1) return mapping.Count;

        _offset = interval.WallOffset.Milliseconds;
        (_from, _until) = (long.MinValue, long.MaxValue);
        if (interval.HasStart)
            _from = interval.Start.ToUnixTimeMilliseconds() + Math.Max(_offset, OffsetAt(interval.Start - Duration.Epsilon));
        if (interval.HasEnd) _until = interval.End.ToUnixTimeMilliseconds() + Math.Min(_offset, OffsetAt(interval.End));
        return 1;
    }

    private static DateTimeZone? Find(string name) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
        ?? DateTimeZoneProviders.Tzdb.Ids.Where(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(DateTimeZoneProviders.Tzdb.GetZoneOrNull).FirstOrDefault();

    private long OffsetAt(Instant instant) => _zone.GetUtcOffset(instant).Milliseconds;
}
