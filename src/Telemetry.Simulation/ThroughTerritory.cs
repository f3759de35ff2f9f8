using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Operations;
using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation;

/// <summary>A line of through trains, and everyone who works it.</summary>
internal sealed class ThroughTerritory : ITerritory
{
    private readonly FaultInjector<Scene> _injector;

    public ThroughTerritory(int number, SimulationOptions options, EventLog log)
    {
        Line = new LineBuilder(number, options, new Clock(-ITerritory.WarmUpTime), log).Build();
        Dispatcher = new Dispatcher(Line, options.Trains);
        var usual = FaultKind.All.Concat(options.Locomotives ? FaultKind.Onboard : []);
        _injector = new FaultInjector<Scene>(new Scene(Line, Dispatcher), number, options, usual, FaultKind.Known);
    }

    public Line Line { get; }

    public Plant Plant => Line;

    public Dispatcher Dispatcher { get; }

    public IReadOnlyList<Incident> Incidents => _injector.Incidents;

    public void Open()
    {
        var clock = Line.Clock;
        clock.Play(Dispatcher.Work());
        clock.Play(Dispatcher.ChangePlans());
        clock.Play(Routine.CrossTraffic(Line));
        clock.Play(Routine.BridgeOpenings(Line));
        clock.Play(Routine.SpurUse(Line, Dispatcher));
        clock.Play(Routine.FenceTests(Line, Dispatcher));
        clock.RunUntil(0);
        foreach (var site in Line.Sites)
            clock.Play(site.Recorder.Run());
        foreach (var locomotive in Line.Roundhouse.Locomotives)
            clock.Play(locomotive.Recorder.Run());
        clock.Play(_injector.Run());
    }
}
