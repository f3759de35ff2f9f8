using Telemetry.Simulation.Options;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Faults;

/// <summary>A fault that showed and has been repaired.</summary>
internal sealed record Incident(string Kind, string Rule, Symptom Symptom, long RepairedAt);

/// <summary>Plays a territory's faults one at a time. A fault that is due waits for its moment without holding up the others.</summary>
internal sealed class FaultInjector<TScene>
    where TScene : PlantScene
{
    // By then the log has seen each route that a script may pick being entered, and each signal clear for some seconds.
    private const long EarliestFault = 40 * Second;

    // Longer than any timer, so that one fault's consequences are over before the next begins.
    private const long RecoveryTime = 4 * Minute;

    private readonly TScene _scene;
    private readonly List<FaultKind<TScene>> _kinds;
    private readonly int _count;
    private readonly long _duration;
    private readonly List<FaultKind<TScene>> _due = [];
    private int _issued;

    /// <param name="number">The territory's, from 1.</param>
    /// <param name="kinds">Those to cycle through, unless the options name some of <paramref name="known"/>.</param>
    public FaultInjector(
        TScene scene, int number, SimulationOptions options, IEnumerable<FaultKind<TScene>> kinds, IEnumerable<FaultKind<TScene>> known)
    {
        if (options.FaultKinds.Count > 0)
            kinds = known.Where(kind => options.FaultKinds.Contains(kind.Name));
        var suited = kinds.Where(kind => kind.Suits(scene)).ToList();

        // Each territory takes up the cycle where the one before left off, so that a few faults in each still cover every kind.
        var first = (int)((number - 1L) * options.Faults % Math.Max(1, suited.Count));
        _kinds = [.. suited[first..], .. suited[..first]];
        _count = suited.Count > 0 ? options.Faults : 0;
        (_scene, _duration) = (scene, options.Milliseconds);
    }

    public List<Incident> Incidents { get; } = [];

    // The end of the run is kept free, so that the last fault has time to find its moment.
    private long NextDueAt => EarliestFault + (long)((Int128)_duration * 85 / 100 * ((4L * _issued) + 1) / (4L * _count));

    public IEnumerable<Wait> Run()
    {
        while (_issued < _count || _due.Count > 0)
        {
            if (_due.Count == 0)
                yield return Wait.For(Math.Max(0, NextDueAt - _scene.Now));
            while (_issued < _count && NextDueAt <= _scene.Now && !_due.Contains(_kinds[_issued % _kinds.Count]))
                _due.Add(_kinds[_issued++ % _kinds.Count]);

            var pause = 2 * Second;
            foreach (var kind in _due)
            {
                if (!_scene.TryOpen())
                    break;
                yield return Wait.On(kind.Script(_scene));

                if (_scene.Close() is { } symptom)
                {
                    Incidents.Add(new Incident(kind.Name, symptom.EarlyRule ?? kind.Rule, symptom, _scene.Now));
                    if (symptom.EarlyRule is null)
                        _due.Remove(kind);
                    pause = RecoveryTime;
                    break;
                }
            }

            yield return Wait.For(pause);
        }
    }
}
