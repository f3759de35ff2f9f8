using System.Globalization;
using NodaTime;

namespace Telemetry.Reports;

/// <summary>A territory's local time.</summary>
internal sealed class Zone(string? name)
{
    private readonly DateTimeZone _zone = (name is null ? null : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)) ?? DateTimeZone.Utc;

    public string Name => _zone.Id;

    /// <summary>The date where the day began first, so that nothing is overdue in one territory and not yet shown as such.</summary>
    public static DateOnly LatestDate(Railroad railroad, long time) =>
        railroad.Territories.Select(territory => territory.TimeZone).Distinct().Max(zone => new Zone(zone).DateAt(time));

    /// <param name="pattern">NodaTime's, in which x is the zone's abbreviation.</param>
    public string Format(long time, string pattern) => At(time).ToString(pattern, CultureInfo.InvariantCulture);

    public string Stamp(long time) => Format(time, "yyyy-MM-dd HH:mm:ss x");

    public long OffsetAt(long time) => At(time).Offset.Milliseconds;

    public DateOnly DateAt(long time) => At(time).Date.ToDateOnly();

    private ZonedDateTime At(long time) => Instant.FromUnixTimeMilliseconds(time).InZone(_zone);
}
