using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Operations;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>What a fault's script works with on a line of through trains.</summary>
internal sealed class Scene(Line line, Dispatcher dispatcher) : PlantScene(line)
{
    private Section? _outOfService;

    public Line Line => line;

    public Dispatcher Dispatcher => dispatcher;

    /// <summary>Waits for a section to empty, and keeps trains out of it until the script ends.</summary>
    public Wait Empty(Section section) => dispatcher.TakeOutOfService(_outOfService = section);

    public void Shows(Locomotive locomotive, long at, string description) =>
        Shows(new Symptom(locomotive.Recorder.Unit, locomotive.Recorder.Unit, at, description));

    public override bool TryOpen()
    {
        dispatcher.LeavesSignalsAlone = true;
        return true;
    }

    protected override void TidyUp()
    {
        dispatcher.LeavesSignalsAlone = false;
        if (_outOfService is not null)
            dispatcher.Sheet.ReturnToService(_outOfService);
        _outOfService = null;
    }
}
