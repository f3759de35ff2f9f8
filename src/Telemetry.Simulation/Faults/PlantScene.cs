using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>What a fault's script works with, on any line.</summary>
internal abstract class PlantScene(Plant plant)
{
    private Symptom? _symptom;

    public Plant Plant => plant;

    public long Now => plant.Clock.Now;

    public T? Pick<T>(IEnumerable<T> candidates)
        where T : class => plant.Dice.Pick(candidates);

    public Signal? PickSignal(Func<Signal, bool> suits) => Pick(plant.Signals.Where(suits));

    /// <summary>A route that a train entered moments ago.</summary>
    public Route? PickRouteJustEntered(Func<Route, bool> suits) =>
        Pick(plant.Signals.SelectMany(signal => signal.Routes)
            .Where(route => route.State == RouteState.InUse && Now - route.EnteredAt < 30 * Second && suits(route)));

    public Wait Linger(long least, long most) => plant.Dice.Pause(least, most);

    public void Shows(Symptom symptom) => _symptom = symptom;

    public void Shows(Site site, string subject, long at, string description) => Shows(new Symptom(site.Id, subject, at, description));

    public void Shows(Signal signal, long at, string description) => Shows(signal.Site, signal.Id, at, description);

    /// <summary>Makes ready for a script, unless this is no time for one.</summary>
    public abstract bool TryOpen();

    /// <summary>Tidies up after a script, and says what came of it.</summary>
    public Symptom? Close()
    {
        TidyUp();
        (var symptom, _symptom) = (_symptom, null);
        return symptom;
    }

    protected abstract void TidyUp();
}
