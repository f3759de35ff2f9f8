using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.Switches;

/// <summary>
/// switch.run-through: a locked switch loses its indication under a train, and that holds. A power switch with no recorded lock is
/// locked by the train itself. Not when the site's relays fall together, which is a dip in its power.
/// </summary>
internal sealed class RunThrough : Watch
{
    private const long LongestDip = 10 * Times.Second;

    private readonly Switch _switch;
    private readonly SwitchMachine _machine;
    private readonly FollowedTrack _track;
    private FindingHandle _finding;

    private RunThrough(Plant plant, Switch points, Track track) : base(plant)
    {
        (_switch, _machine, _track) = (points, plant.Machine(points), plant.Trains.Map[track]);
        Listen(_machine.Between);
    }

    public static void Watch(Plant plant, Switch points)
    {
        if (points is { HasLocking: true, Track: { } track }) _ = new RunThrough(plant, points, track);
    }

    public override void Update()
    {
        if (_machine.Between.Rose)
        {
            if (IsUnderTrain()) WakeAfter(Now + _switch.Site.Timing.Settle);
            return;
        }

        CancelAlarm();
        Plant.Ledger.End(ref _finding, _machine.Between.Since);
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _finding);

    protected override void OnAlarm()
    {
        var (lostAt, locked) = (_machine.Between.Since, !_machine.Unlocked);
        if (!locked.HasStoodSince(lostAt) || _machine.InHand.IsTrue || Plant.Work.Covers(_switch, lostAt)) return;
        if (SiteRelays.FellTogether(Plant, _switch, lostAt)) return;
        if (Now - lostAt <= LongestDip && !HasWitness())
        {
            WakeAfter(lostAt + LongestDip);
            return;
        }

        var summary = $"Switch {_switch.Located()} lost its indication under a train while it was locked: "
            + "it may have been run through, or have moved under the train.";
        var claim = new Claim(Rule.RunThrough, _switch, lostAt, summary) { Timed = true, EvidenceFrom = _track.OccupiedAt };
        _finding = Raise(claim.Citing(_track.Track, through: lostAt).Describing(Plant, TrainOnIt(), _switch.Site));
    }

    /// <summary>With every other relay of the site down, only its length tells this from a dip in the power.</summary>
    private bool HasWitness() => _switch.Site.PowerOff is not null || SiteRelays.AnyIsUp(Plant, _switch.Site);

    /// <summary>A track that dropped in the same instant may have lost its power with the switch.</summary>
    private bool IsUnderTrain() =>
        _track.Occupied.IsTrue && Now - _track.OccupiedAt > TrainFollower.Together && !_track.DroppedTogether && TrainOnIt() is not null;

    /// <summary>A train that has entered against the points is still only the likely cause of the track's dropping.</summary>
    private Train? TrainOnIt() => _track.Train is { Certainty: not Certainty.Unexplained } train ? train : _track.RivalTrain;
}
