using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Trains;

/// <summary>
/// Ties a locomotive to a train: it says that it passed a signal, and within settle of that one train, and no other that might
/// have, entered the track beyond that signal.
/// </summary>
internal sealed class LocomotiveTies : Watch
{
    private readonly List<Report> _waiting = new(8);

    public LocomotiveTies(Plant plant) : base(plant) => Listen();

    public void Passed(Signal signal, int locomotive)
    {
        var lag = 0L;
        foreach (var route in signal.Routes) lag = Math.Max(lag, Plant.Trains.Map[route].Tracks[0].DropLag);
        if (signal.Routes.Count == 0) return;
        _waiting.Add(new Report(Now, Now + lag, Plant.Trains.Map[signal.Routes[0]].Number, locomotive));
        WakeNoLaterThan(Now + lag);
    }

    protected override void SerializeOwn(StateSerializer state)
    {
        state.List(_waiting);
        for (var index = 0; index < _waiting.Count; index++)
        {
            var locomotive = state.Restoring ? NameTable.Empty : _waiting[index].Locomotive;
            state.Name(ref locomotive);
            _waiting[index] = _waiting[index] with { Locomotive = locomotive };
        }
    }

    protected override void OnAlarm()
    {
        for (var index = 0; index < _waiting.Count; index++)
        {
            var report = _waiting[index];
            if (report.DueAt >= Now)
            {
                WakeNoLaterThan(report.DueAt);
                continue;
            }

            if (TrainPast(report) is { } train) Plant.Trains.Tie(train, report.Locomotive, report.At);
            _waiting.RemoveAt(index--);
        }
    }

    private Train? TrainPast(in Report report)
    {
        var map = Plant.Trains.Map;
        foreach (var route in map.Routes[report.Route].Route.Signal.Routes)
        {
            var first = map[route].Tracks[0];
            var then = first.OccupiedAt >= report.At - first.Settle && first.OccupiedAt <= report.At + first.DropLag;
            if (!then || first.RivalTrain is not null || first.EnteredBy is not { } joint) continue;
            if (Array.IndexOf(joint.Routes, map[route]) >= 0) return first.Train;
        }

        return null;
    }

    /// <param name="Route">Any route of the signal.</param>
    private readonly record struct Report(long At, long DueAt, int Route, int Locomotive);
}
