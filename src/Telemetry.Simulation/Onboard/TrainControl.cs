using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Onboard;

/// <summary>A locomotive with a cab signal, and a governor that holds it to that signal's speed.</summary>
internal sealed class TrainControl : Locomotive
{
    private readonly Action<string> _lamps;
    private readonly Action<bool> _suppression;
    private bool _coasting;

    public TrainControl(string unit, Clock clock, Dice dice, EventLog log)
        : base(unit, clock, dice, log)
    {
        _lamps = Recorder.AddChannel("CAB", "clear");
        _suppression = AddContact("SUP");
    }

    public Aspect Cab { get; private set; } = Aspect.Clear;

    protected override long Target => _coasting ? Mph : Math.Min(base.Target, Limit);

    private long Limit => Cab switch { Aspect.Clear => 79, Aspect.Approach => 40, _ => 20 };

    public override void Depart(long metersASecond)
    {
        Show(Aspect.Clear);
        base.Depart(metersASecond);
    }

    protected override IEnumerable<Wait> Respond(Aspect aspect)
    {
        aspect = aspect == Aspect.Stop ? Aspect.Restricting : aspect;
        var downgrade = aspect < Cab;

        // Nobody brakes before the cab signal says to.
        _coasting = downgrade;
        yield return Wait.For(downgrade && Fails(Defect.StuckCabRelay) ? Dice.Around(25 * Second) : Dice.Between(Second, 3 * Second));
        Show(aspect);
        if (!downgrade)
            yield break;

        Whistle(!Fails(Defect.DeadAlarm));
        var heeded = Defect is not (Defect.SlowBrakeValve or Defect.LeakingReset) && (Defect != Defect.None || Dice.Between(0, 9) > 0);
        foreach (var wait in heeded ? Heed() : Enforce())
            yield return wait;
    }

    private IEnumerable<Wait> Heed()
    {
        var unenforced = Fails(Defect.FailedGovernor);
        yield return Wait.For(Dice.Between(3 * Second, 5 * Second));
        Acknowledge(true);
        Whistle(false);
        _suppression(!unenforced);
        yield return Wait.For(Second);
        Acknowledge(false);
        yield return Wait.For(unenforced ? 15 * Second : 0);
        yield return Brake();
        _suppression(false);
    }

    private IEnumerable<Wait> Enforce()
    {
        yield return Wait.For(Fails(Defect.SlowBrakeValve) ? Dice.Between(11 * Second, 14 * Second) : 6 * Second);
        Penalty(true);
        Whistle(false);
        if (Defect == Defect.LeakingReset)
        {
            yield return Wait.For(2 * Second);
            _suppression(Fails(Defect.LeakingReset));
            Penalty(false);
        }

        yield return Brake();
        Penalty(false);
        _suppression(false);
    }

    private Wait Brake()
    {
        _coasting = false;
        Adjust();
        return Wait.Until(() => Mph <= Limit);
    }

    private void Show(Aspect aspect)
    {
        Cab = aspect;
        _lamps(aspect.ToString().ToLowerInvariant());
        Adjust();
    }
}
