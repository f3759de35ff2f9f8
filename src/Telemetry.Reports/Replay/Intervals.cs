using Interval = (long From, long Through);

namespace Telemetry.Reports.Replay;

/// <summary>When points flashed and sites were without power. One report cannot tell either, so they are found before a playback.</summary>
internal sealed class Intervals
{
    private readonly Dictionary<Point, List<Interval>> _flashing = [];
    private readonly Dictionary<Site, List<Interval>> _outages = [];

    private Intervals()
    {
    }

    /// <param name="points">Each point's changes, from <see cref="LeadIn"/> before the playback.</param>
    public Intervals(Scene scene, Dictionary<Point, List<Change>> points)
    {
        foreach (var point in FlashingPoints(scene))
            _flashing[point] = FlashingRuns.Of(points[point].ConvertAll(change => ((long)change.Time, change.Value is not null)));
        foreach (var power in scene.Modes.Where(mode => mode.Element is null)) _outages[power.Site] = Outages(power, points);
    }

    public static Intervals None { get; } = new();

    /// <summary>The moments at which a state changes with no event to change it.</summary>
    public IEnumerable<(long Time, string Unit, string What)> Turns =>
        _flashing.SelectMany(point => point.Value, (point, run) => (run.Through + 1, point.Key.Unit, $"{point.Key.Name} stops flashing"))
            .Concat(_outages.SelectMany(site => site.Value.SelectMany(outage => new[]
            {
                (outage.From, site.Key.Unit, $"The power at {site.Key.Label} is about to fail; its dropped relays say nothing"),
                (outage.Through + 1, site.Key.Unit, $"The relays at {site.Key.Label} have had time to pick up"),
            })));

    /// <summary>How much earlier than a playback its events must be read. It is longer than two cycles of the slowest flasher.</summary>
    public static long LeadIn(Scene scene) =>
        FlashingPoints(scene).Any() || scene.Modes.Any(mode => mode.Element is null) ? Site.PowerRecovery : 0;

    public bool Flashes(Point point, long time) => Covers(_flashing.GetValueOrDefault(point), time);

    public bool IsWithoutPower(Site site, long time) => Covers(_outages.GetValueOrDefault(site), time);

    private static bool Covers(List<Interval>? intervals, long time) =>
        intervals?.Exists(interval => interval.From <= time && time <= interval.Through) == true;

    private static IEnumerable<Point> FlashingPoints(Scene scene) =>
        scene.Elements.SelectMany(element => element.Conditions).Concat(scene.Modes.Select(mode => mode.When))
            .SelectMany(condition => condition.Tests).Where(test => test.Flashes).Select(test => test.Point).Distinct();

    private List<Interval> Outages(Mode power, Dictionary<Point, List<Change>> points)
    {
        List<Interval> outages = [];
        List<long> times =
        [
            .. power.When.Tests.SelectMany(test => points[test.Point], (_, change) => (long)change.Time).Distinct().Order(),
            Times.End,
        ];
        foreach (var (time, next) in times.Zip(times.Skip(1)))
        {
            var states = new States(point => points[point].FindLast(change => change.Time <= time)?.Value, this, time);
            if (states.Is(power.When) != true) continue;
            var from = time - power.Site.Timing.Settle;
            if (outages is [.., var last] && from <= last.Through) outages[^1] = (last.From, next + Site.PowerRecovery);
            else outages.Add((from, next + Site.PowerRecovery));
        }

        return outages;
    }
}
