using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Switches;

/// <summary>
/// A switch that indicates neither position, or both. It is switch.slow if a power switch takes longer than its throw time to
/// reach the other position, or never does. It is switch.indication-lost if it comes back where it was, or was locked throughout.
/// </summary>
internal sealed class OutOfPosition : Watch
{
    private readonly Switch _switch;
    private readonly Fact _normal;
    private readonly Fact _between;
    private readonly Fact _locked;
    private (long At, Position From)? _left;
    private FindingHandle _finding;

    private OutOfPosition(Plant plant, Switch points) : base(plant)
    {
        (_switch, _normal) = (points, plant.Indicates(points, Position.Normal));
        _between = plant.Machine(points).UnknownInHand(plant.Machine(points).Between);
        _locked = points.Unlocked is { } unlocked ? !plant.Is(unlocked) : plant.Circuit.Unknowable;
        Listen(_between);
    }

    private Timing Timing => _switch.Site.Timing;

    /// <summary>A crew may take as long as it likes over a hand switch, or change its mind.</summary>
    public static void Watch(Plant plant, Switch points)
    {
        if (points.HasLocking) _ = new OutOfPosition(plant, points);
    }

    public override void Update()
    {
        if (_between.Rose)
        {
            _left = (Now, _normal.Fell ? Position.Normal : Position.Reverse);
            WakeAfter(Now + Timing.Throw);
            return;
        }

        if (AlarmIsSet && _between.IsFalse && _left is var (at, from) && _normal.IsTrue == (from == Position.Normal)) CameBack(at);
        CancelAlarm();
        _left = null;
        Plant.Ledger.End(ref _finding, _between.Since);
    }

    public override bool TakeOver(Finding open)
    {
        var isOfPosition = open.Rule == Rule.IndicationLost || open.Rule == Rule.SwitchSlow;
        if (!isOfPosition || !_switch.IsNamed(open.Site, open.Subject) || !_between.IsTrue || _finding != default) return false;
        CancelAlarm();
        _finding = Plant.Ledger.Reopen(open, this, timed: true, _switch);
        return true;
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _left).Field(ref _finding);

    protected override void OnAlarm()
    {
        var (at, from) = _left!.Value;
        if (WasLocked(at))
        {
            _finding = Raise(Lost());
        }
        else if (_switch.Kind == SwitchKind.Power)
        {
            var summary = $"Switch {_switch.Located()} left {from.Word()} and indicated no position within {Times.Spoken(Timing.Throw)}: "
                + "look for an obstruction, dry slide plates or a weak machine.";
            _finding = Raise(new Claim(Rule.SwitchSlow, _switch, at, summary) { Timed = true, Limit = Timing.Throw });
        }
    }

    /// <summary>A contact may bounce at the end of a throw, but points that have lain locked must not flicker at all.</summary>
    private void CameBack(long leftAt)
    {
        if (WasLocked(leftAt) || (_switch.Kind == SwitchKind.Power && Now - leftAt > Timing.Settle)) Raise(Lost() with { End = Now });
    }

    private bool WasLocked(long leftAt) => _locked.HasStoodSince(leftAt - Timing.Settle);

    private Claim Lost() => new(Rule.IndicationLost, _switch, _left!.Value.At,
        $"Switch {_switch.Located()} lost its {_left.Value.From.Word()} indication without being thrown: "
        + "look for gapping points, a loose rod or a failing contact.")
    {
        Timed = true,
    };
}
