using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Onboard;

/// <summary>A locomotive with an intermittent train stop, which must be acknowledged at every signal that is not clear.</summary>
internal sealed class TrainStop(string unit, Clock clock, Dice dice, EventLog log) : Locomotive(unit, clock, dice, log)
{
    protected override IEnumerable<Wait> Respond(Aspect aspect)
    {
        if (aspect == Aspect.Clear || Fails(Defect.DeadReceiver))
            yield break;

        Whistle(true);
        yield return Wait.For(Dice.Between(Second, 4 * Second));
        Acknowledge(true);
        Whistle(false);
        yield return Wait.For(Fails(Defect.StuckAcknowledger) ? Dice.Around(45 * Second) : Dice.Between(Second, 12 * Second));
        Acknowledge(false);
    }
}
