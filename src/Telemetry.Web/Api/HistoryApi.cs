using Telemetry.Formats.Timestamps;
using Telemetry.Model.Serialization;
using Telemetry.Storage.History;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <param name="AsOf">The end of the time that was looked at; null if nothing is stored.</param>
internal sealed record EarlyWarnings(Moment? AsOf, List<TimerDrift> Timers, List<WorseningTrack> Tracks);

internal sealed class HistoryApi(Backing backing)
{
    private static readonly Parameter<int> Ranked = Parameter.Limit(20, 1000);
    private static readonly Parameter<int> Plotted = Parameter.Limit(12, 100);
    private static readonly Parameter<LockingKind?> Kind =
        Parameter.Choice<LockingKind>(
            "kind", "Time locking, which takes in approach locking and is the default, or the hold after a train.");
    private static readonly Parameter<string> Zone = new(
        "zone", "The time zone in which days begin. The default is UTC.", "string",
        name => LocalClock.IsZone(name) ? name : throw Problem.In("zone", "a time zone such as America/Chicago"), Usual: "UTC");

    private readonly FindingHistory _findings = new(backing.Store);
    private readonly MeasurementHistory _measurements = new(backing.Store);

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get(
            "/api/v1/history/counts", Role.Viewer, "Findings counted over time, by rule and by site.", [.. Filters.OfFindings, Zone],
            call => _findings.CountAsync(call.Findings(), call.Get(Zone), call.Cancel)),
        Operation.Get(
            "/api/v1/history/tracks", Role.Viewer, "Track circuits, worst first.", [.. Filters.OfScope, Ranked],
            async call => new Listing<TrackRecord>(await _findings.WorstTracksAsync(call.Scope(), call.Get(Ranked), call.Cancel))),
        Operation.Get(
            "/api/v1/history/releases", Role.Viewer, "Route release times, for the timers nearest their limits.",
            [.. Filters.OfScope, Filters.Subject, Kind, Plotted],
            async call => new Listing<TimerRecord>(await _measurements.TimersAsync(
                call.Scope(), call.Get(Kind) ?? LockingKind.TimeLocking, call.Get(Filters.Subject), call.Get(Plotted), call.Cancel))),
        Operation.Get(
            "/api/v1/history/throws", Role.Viewer, "Throw times, for the slowest switches.", [.. Filters.OfScope, Filters.Subject, Plotted],
            async call => new Listing<SwitchRecord>(
                await _measurements.SwitchesAsync(call.Scope(), call.Get(Filters.Subject), call.Get(Plotted), call.Cancel))),
        Operation.Get(
            "/api/v1/history/warnings", Role.Viewer, "Timers drifting toward their limits, and tracks losing shunt more and more often.",
            [Filters.Territory, Filters.Site, Filters.To], WarnAsync),
    ];

    private async Task<EarlyWarnings> WarnAsync(Call call)
    {
        var (scope, trends) = (call.Scope(), new Trends(backing.Store));
        var heard = (await new StoredUnits(backing.Store).TerritoriesAsync(call.Cancel))
            .FindAll(hearing => (scope.Territory ?? hearing.Territory) == hearing.Territory);
        if (heard.Count == 0) return new EarlyWarnings(null, [], []);
        var last = Math.Min(scope.To ?? Times.End, heard.Max(hearing => hearing.LastEvent.Ms));
        var timers = trends.DriftingTimersAsync(scope, heard.Min(hearing => hearing.FirstEvent.Ms), last, call.Cancel);
        var tracks = trends.WorseningTracksAsync(scope, last, call.Cancel);
        return new EarlyWarnings(last, await timers, await tracks);
    }
}
