using System.Globalization;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Onboard;

/// <summary>What can be wrong aboard, and shows at the next restrictive signal.</summary>
internal enum Defect
{
    None,
    StuckCabRelay,
    SlowBrakeValve,
    FailedGovernor,
    LeakingReset,
    DeadAlarm,
    StuckAcknowledger,
    DeadReceiver,
}

/// <summary>An equipped locomotive, its engineer and its recorder. Its speedometer trails the train, which changes speed at once.</summary>
internal abstract class Locomotive
{
    public const int RatedVolts = 32;

    private const long MphAStep = 5;
    private const long StepTime = 3 * Second;

    private readonly Action<string> _speed;
    private readonly Action<string> _passed;
    private readonly Alarm _needle;
    private long _wanted;

    protected Locomotive(string unit, Clock clock, Dice dice, EventLog log)
    {
        (Clock, Dice) = (clock, dice);
        Recorder = new Recorder(unit, 15 * Minute, clock, dice, log, mayWrap: false);
        _speed = Recorder.AddChannel("SPEED", "0");
        _passed = Recorder.AddChannel("SIGNAL", first: null);
        (Penalty, Acknowledge, Whistle, CutOut) = (AddContact("PCS"), AddContact("ACK"), AddContact("ALARM"), AddContact("CUTOUT"));
        Volts = Recorder.AddChannel("VOLTS", Spell(RatedVolts));
        _needle = new Alarm(clock, MoveNeedle);
    }

    public Recorder Recorder { get; }

    public bool IsInService { get; set; }

    public long Mph { get; private set; }

    public Defect Defect { get; set; }

    /// <summary>When the defect showed.</summary>
    public long? FailedAt { get; set; }

    public Action<string> Volts { get; }

    public Action<bool> CutOut { get; }

    protected Clock Clock { get; }

    protected Dice Dice { get; }

    protected Action<bool> Penalty { get; }

    protected Action<bool> Acknowledge { get; }

    protected Action<bool> Whistle { get; }

    /// <summary>The speed that the engineer is making for.</summary>
    protected virtual long Target => _wanted;

    public virtual void Depart(long metersASecond)
    {
        IsInService = true;
        Run(metersASecond);
    }

    public void Run(long metersASecond)
    {
        _wanted = metersASecond * 2237 / 1000;
        Adjust();
    }

    public void Pass(Signal signal)
    {
        _passed($"{signal.Site.Id}/{signal.Id}");
        Clock.Play(Respond(Received(signal)));
    }

    protected static string Spell(long number) => number.ToString(CultureInfo.InvariantCulture);

    protected abstract IEnumerable<Wait> Respond(Aspect aspect);

    protected Action<bool> AddContact(string name)
    {
        var set = Recorder.AddChannel(name, "0");
        return closed => set(closed ? "1" : "0");
    }

    /// <summary>Whether the locomotive has this defect, which then shows.</summary>
    protected bool Fails(Defect defect)
    {
        if (Defect != defect)
            return false;
        (Defect, FailedAt) = (Defect.None, Clock.Now);
        return true;
    }

    protected void Adjust()
    {
        if (!_needle.IsSet && Mph != Target)
            _needle.Set(StepTime);
    }

    // The receiver needs a few cycles of a better code before it believes it.
    private static Aspect Received(Signal signal) =>
        signal.Aspect == Aspect.Clear && !signal.Distant.HasBeenUpFor(2 * Second) ? Aspect.Approach : signal.Aspect;

    private void MoveNeedle()
    {
        Mph += Math.Clamp(Target - Mph, -MphAStep, MphAStep);
        _speed(Spell(Mph));
        Adjust();
    }
}
