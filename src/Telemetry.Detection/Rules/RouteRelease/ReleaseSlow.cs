using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// route-release.slow: a power switch is still locked well after its train has left it, or after the time has run for a signal
/// that was taken away, with no signal cleared or fleeted over it since. It is safe, but it holds up trains.
/// </summary>
internal sealed class ReleaseSlow : Watch
{
    private const long LongerThanAThrow = Times.Minute;

    private readonly Switch _switch;
    private readonly SwitchMachine _machine;
    private readonly RouteLocking _locking;
    private readonly Route[] _routes;
    private readonly Fact[] _shown;
    private readonly (FollowedTrack First, long Locking)[] _timing;
    private readonly Fact _wanted;
    private bool _restsUnlocked;
    private long? _dueAt;
    private FindingHandle _finding;

    private ReleaseSlow(Plant plant, RouteLocking locking, List<RouteLocking> lockedWith) : base(plant)
    {
        (_switch, _machine, _locking) = (locking.Switch, plant.Machine(locking.Switch), locking);
        _routes = [.. lockedWith.SelectMany(other => plant.Layout.RoutesOver(other.Switch)).Distinct()];
        _shown = _routes.Facts(plant.Proceed);
        _timing = Array.ConvertAll(
            _routes, route => (plant.Trains.Map[route].Tracks[0], (_switch.Locking ?? route.Signal.Locking)?.Time ?? 0));
        var fleeted = _routes.Facts(route => plant.IsKnownTrue(route.Signal.Fleeted) & plant.Lined(route));
        _wanted = plant.Circuit.Any([.. lockedWith.Facts(other => other.Held), .. _shown, .. fleeted]);
        Listen(_machine.Unlocked, _wanted);
    }

    private string Key => $"rests-unlocked {_switch.Path}";

    /// <summary>
    /// Switches with one lock relay, such as the two ends of a crossover, stay locked while either is wanted. So may those of one route
    /// at a site, where there is no sectional release.
    /// </summary>
    public static void Watch(Plant plant, RouteLocking locking, List<RouteLocking> all)
    {
        if (locking.Switch.Unlocked is not { } unlocked) return;
        var relay = plant.Is(unlocked).Literal;
        var routes = plant.Layout.RoutesOver(locking.Switch);
        _ = new ReleaseSlow(plant, locking, all.FindAll(other => (other.Switch.Unlocked is { } its && plant.Is(its).Literal == relay)
            || (other.Switch.Site == locking.Switch.Site && routes.Any(route => route.RunsOver(other.Switch)))));
    }

    public override void Update()
    {
        // Some lock relays pick up only to let a throw through, and are down the rest of the time.
        var unlocked = _machine.Unlocked;
        if (unlocked.Fell) _restsUnlocked |= _machine.MovedAt < unlocked.WasSince || Now - unlocked.WasSince > LongerThanAThrow;

        if (!unlocked.IsFalse || !_wanted.IsFalse)
        {
            CancelAlarm();
            _dueAt = null;
            Plant.Ledger.End(ref _finding, unlocked.IsFalse ? _wanted.Since : unlocked.Since);
        }
        else if (_wanted.Fell && _restsUnlocked)
        {
            _dueAt = Now + TimeToRun();
            WakeAfter(_dueAt.Value + _switch.Site.Timing.Release);
        }
    }

    public override void Remember(Dictionary<string, long[]> learned)
    {
        if (_restsUnlocked) learned[Key] = [];
    }

    public override void Recall(IReadOnlyDictionary<string, long[]> learned) => _restsUnlocked |= learned.ContainsKey(Key);

    public override bool TakeOver(Finding open)
    {
        if (open.Rule != Rule.ReleaseSlow || !_switch.IsNamed(open.Site, open.Subject)) return false;
        if (!_machine.Unlocked.IsFalse || !_wanted.IsFalse) return false;
        CancelAlarm();
        _finding = Plant.Ledger.Reopen(open, this, timed: true, _switch);
        return true;
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _restsUnlocked).Field(ref _dueAt).Field(ref _finding);

    protected override void OnAlarm()
    {
        var limit = _switch.Site.Timing.Release;
        var summary = $"Switch {_switch.Located()} was still locked {Times.Spoken(limit)} after its route should have released, "
            + "with no train on it and no signal cleared over it.";
        var claim = new Claim(Rule.ReleaseSlow, _switch, _dueAt!.Value, summary)
        {
            Timed = true,
            Limit = limit,
            EvidenceFrom = _wanted.Since,
        };
        _finding = Raise(_locking.Cite(claim, _locking.Observe(), through: null).Citing(_routes.Select(route => route.Signal)));
    }

    /// <summary>A signal may have been taken away some time ago, while a train or another signal still held the switch.</summary>
    private long TimeToRun()
    {
        var time = 0L;
        for (var index = 0; index < _routes.Length; index++)
        {
            var (shown, (first, locking)) = (_shown[index], _timing[index]);
            var left = shown.Since + locking - Now;
            if (left <= time || shown.Was != Truth.True) continue;
            var byTrain = !shown.JustChanged && Math.Abs(first.OccupiedAt - shown.Since) <= first.DropLag;
            if (!byTrain) time = left;
        }

        return time;
    }
}
