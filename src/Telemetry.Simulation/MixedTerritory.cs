using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Mixed;
using Telemetry.Simulation.Mixed.Crews;
using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Faults;
using Telemetry.Simulation.Mixed.Maintenance;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation;

/// <summary>A line of mixed operations, and everyone who works it.</summary>
internal sealed class MixedTerritory : ITerritory
{
    private readonly Office _office;
    private readonly Lineup _lineup;
    private readonly FaultInjector<MixedScene> _injector;

    public MixedTerritory(int number, SimulationOptions options, EventLog log)
    {
        _office = new Office(new TrackLayer(number, options, new Clock(-ITerritory.WarmUpTime), log).Build());
        _lineup = new Lineup(_office, options.Trains);
        _injector = new FaultInjector<MixedScene>(new MixedScene(_office, options), number, options, MixedFaults.All, MixedFaults.All);
    }

    public Plant Plant => _office.Line;

    public IReadOnlyList<Incident> Incidents => _injector.Incidents;

    public IReadOnlyList<Permit> Permits => _office.Permits;

    public WorkDone WorkDone => _office.WorkDone;

    public void Open()
    {
        var (clock, dispatcher) = (Plant.Clock, new Dispatcher(_office));
        clock.Play(dispatcher.Run());
        clock.Play(dispatcher.ChangePlans());
        clock.Play(_lineup.Run());
        clock.Play(_lineup.DelayTrains());
        clock.RunUntil(0);
        foreach (var site in Plant.Sites)
            clock.Play(site.Recorder.Run());
        clock.Play(new Maintainer(_office).Run());
        clock.Play(new TrackInspector(_office).Run());
        clock.Play(new PowerSupply(_office).Run());
        clock.Play(_injector.Run());
    }
}
