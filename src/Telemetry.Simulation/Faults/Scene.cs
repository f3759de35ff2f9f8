using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Operations;
using Telemetry.Simulation.Signaling;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>Where and when a defect showed, in true time.</summary>
internal sealed record Symptom(string Site, string Subject, long At, string Description);

/// <summary>What a fault's script works with.</summary>
internal sealed class Scene(Line line, Dispatcher dispatcher)
{
    private Section? _outOfService;
    private Symptom? _symptom;

    public Line Line => line;

    public Dispatcher Dispatcher => dispatcher;

    public long Now => line.Clock.Now;

    public T? Pick<T>(IEnumerable<T> candidates)
        where T : class => line.Dice.Pick(candidates);

    public Signal? PickSignal(Func<Signal, bool> suits) => Pick(line.Signals.Where(suits));

    /// <summary>A route that a train entered moments ago.</summary>
    public Route? PickRouteJustEntered(Func<Route, bool> suits) =>
        Pick(line.Signals.SelectMany(signal => signal.Routes)
            .Where(route => route.State == RouteState.InUse && Now - route.EnteredAt < 30 * Second && suits(route)));

    public Wait Linger(long least, long most) => Wait.For(line.Dice.Between(least, most));

    /// <summary>Waits for a section to empty, and keeps trains out of it until the script ends.</summary>
    public Wait Empty(Section section) => dispatcher.TakeOutOfService(_outOfService = section);

    public void Shows(Site site, string subject, long at, string description) => _symptom = new Symptom(site.Id, subject, at, description);

    public void Shows(Locomotive locomotive, long at, string description) =>
        _symptom = new Symptom(locomotive.Recorder.Unit, locomotive.Recorder.Unit, at, description);

    public void Shows(Signal signal, long at, string description) => Shows(signal.Site, signal.Id, at, description);

    /// <summary>Tidies up after a script, and says what came of it.</summary>
    public Symptom? Close()
    {
        if (_outOfService is not null)
            dispatcher.Sheet.ReturnToService(_outOfService);
        var symptom = _symptom;
        (_outOfService, _symptom) = (null, null);
        return symptom;
    }
}
