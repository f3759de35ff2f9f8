using Telemetry.Model.Serialization;
using Telemetry.Storage.History;
using Telemetry.Web.Access;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <summary>Worst first. An unlisted unit sends events that no territory judges.</summary>
internal enum RecorderState { Silent, NeverHeard, Unlisted, Faults, Well }

/// <param name="Site">Null for a locomotive or an unlisted unit.</param>
internal sealed record RecorderHealth(
    string Unit, string Territory, string? Site, RecorderState State, Moment? LastEvent, double? HeartbeatS, long Gaps, long Silences,
    long ClockFaults);

internal sealed record RecorderCount(RecorderState State, int Count);

internal sealed record RecorderReport(List<RecorderCount> Counts, List<RecorderHealth> Items);

internal sealed class RecordersApi(Backing backing)
{
    private static readonly Parameter<int> Limit = Parameter.Limit(200, 100_000);

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get(
            "/api/v1/recorders", Role.Viewer, "Each recorder's health, worst first. Times bound the faults counted.",
            [.. Filters.OfScope, Limit],
            ListAsync),
    ];

    private async Task<RecorderReport> ListAsync(Call call)
    {
        var (scope, limit, units, railroad) = (call.Scope(), call.Get(Limit), new StoredUnits(backing.Store), backing.Railroad);
        var reading = units.FaultsAsync(scope, call.Cancel);
        var heard = (await units.UnitsAsync(call.Cancel)).ToDictionary(hearing => hearing.Unit);
        var faults = (await reading).ToDictionary(fault => fault.Unit);

        RecorderHealth Describe(string unit, string territory, Recorder? recorder)
        {
            var (last, found) = (heard.GetValueOrDefault(unit), faults.GetValueOrDefault(unit) ?? new UnitFaults(unit, 0, 0, 0, false));
            var state = found.Silent ? RecorderState.Silent
                : last is null ? RecorderState.NeverHeard
                : recorder is null && railroad.OfLocomotive(unit) is null ? RecorderState.Unlisted
                : found.Gaps + found.Silences + found.ClockFaults > 0 ? RecorderState.Faults
                : RecorderState.Well;
            return new RecorderHealth(
                unit, territory, recorder?.Site, state, last?.LastEvent, recorder?.Heartbeat / 1000.0, found.Gaps, found.Silences,
                found.ClockFaults);
        }

        List<RecorderHealth> all =
        [
            .. railroad.Territories.SelectMany(line => line.Recorders, (line, recorder) => Describe(recorder.Unit, line.Name, recorder))
                .Concat(heard.Values.Where(unit => railroad.OfRecorder(unit.Unit) is null)
                .Select(unit => Describe(unit.Unit, unit.Territory, null)))
                .Where(unit => (scope.Territory ?? unit.Territory) == unit.Territory && (scope.Site ?? unit.Site) == unit.Site)
                .OrderBy(unit => unit.State).ThenByDescending(unit => unit.Gaps + unit.Silences + unit.ClockFaults)
                .ThenBy(unit => unit.Unit, StringComparer.Ordinal),
        ];
        return new RecorderReport(
            [.. Enum.GetValues<RecorderState>().Select(state => new RecorderCount(state, all.Count(unit => unit.State == state)))],
            [.. all.Take(limit)]);
    }
}
