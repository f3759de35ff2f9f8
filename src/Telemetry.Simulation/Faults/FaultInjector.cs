using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Faults;

/// <summary>A fault that showed and has been repaired.</summary>
internal sealed record Incident(FaultKind Kind, Symptom Symptom, long RepairedAt);

/// <summary>Plays a territory's faults one at a time. A fault that is due waits for its moment without holding up the others.</summary>
internal sealed class FaultInjector(Scene scene, IReadOnlyList<FaultKind> kinds, int count, long duration)
{
    // By then the log has seen each route that a script may pick being entered, and each signal clear for some seconds.
    private const long EarliestFault = 40 * Second;

    // Longer than any timer, so that one fault's consequences are over before the next begins.
    private const long RecoveryTime = 4 * Minute;

    private readonly List<FaultKind> _due = [];
    private int _issued;

    public List<Incident> Incidents { get; } = [];

    // The end of the run is kept free, so that the last fault has time to find its moment.
    private long NextDueAt => EarliestFault + (long)((Int128)duration * 85 / 100 * ((4L * _issued) + 1) / (4L * count));

    public IEnumerable<Wait> Run()
    {
        while (_issued < count || _due.Count > 0)
        {
            if (_due.Count == 0)
                yield return Wait.For(Math.Max(0, NextDueAt - scene.Now));
            while (_issued < count && NextDueAt <= scene.Now && !_due.Contains(kinds[_issued % kinds.Count]))
                _due.Add(kinds[_issued++ % kinds.Count]);

            var pause = 2 * Second;
            foreach (var kind in _due)
            {
                scene.Dispatcher.LeavesSignalsAlone = true;
                foreach (var wait in kind.Script(scene))
                    yield return wait;
                scene.Dispatcher.LeavesSignalsAlone = false;

                if (scene.Close() is { } symptom)
                {
                    Incidents.Add(new Incident(kind, symptom, scene.Now));
                    _due.Remove(kind);
                    pause = RecoveryTime;
                    break;
                }
            }

            yield return Wait.For(pause);
        }
    }
}
