using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.Movements;

/// <summary>
/// A train passes a controlled or interlocking signal that has shown stop for settle. With a route lined that is
/// signal.passed-at-stop, which the dispatcher may have authorized. With none it is signal.overrun, once the move is borne out:
/// the train goes on, or a switch loses its indication. Automatic block signals may be passed at stop, so they are left out.
/// </summary>
internal sealed class PassedAtStop : Watch
{
    /// <summary>A track that has read occupied for this long with nothing else moving has more likely failed.</summary>
    private const long LongestToBearOut = 2 * Times.Minute;

    private readonly Signal _signal;
    private readonly Joint _joint;
    private readonly Route[] _routes;
    private readonly Switch[] _switches;
    private readonly Fact _stop;
    private readonly Fact _lined;
    private readonly long _lag;
    private Stage _stage;
    private long _enteredAt;

    private PassedAtStop(Plant plant, Signal signal, Joint joint, Route[] routes) : base(plant)
    {
        (_signal, _joint, _routes, _stop) = (signal, joint, routes, !plant.Proceed(signal));
        _switches = [.. routes.SelectMany(route => route.Switches, (_, entry) => entry.Switch).Distinct()];
        _lined = plant.Circuit.Any(routes.Facts(plant.Lined));
        _lag = signal.Site.Timing.Settle + joint.To.Track.ShuntTime;
        ListenForRise(joint.To.Occupied);
        if (_switches.Length == 0) return;
        ListenWhileAlert([joint.To.Occupied, .. joint.To.Joints.Facts(onward => onward.To.Occupied)]);
        ListenWhileAlert(_switches.Facts(points => plant.Machine(points).Between));
    }

    /// <summary>With no route lined, there may still be a lawful way to pass. That is only a warning, once it is borne out.</summary>
    private enum Stage : byte { None, Lined, NotLined, MayHaveLeave, Burst }

    private FollowedTrack First => _joint.To;

    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.IsAutomatic) return;
        foreach (var routes in signal.Routes.GroupBy(route => plant.Trains.Map[route].Entrance))
        {
            if (routes.Key is { } joint) _ = new PassedAtStop(plant, signal, joint, [.. routes]);
        }
    }

    /// <summary>The track beyond the signal was down already, so the passing is known only as the train's own track clears.</summary>
    public static void RaiseIntoOccupied(Plant plant, Train train, Joint joint)
    {
        var (signal, at) = (joint.Routes[0].Route.Signal, joint.From.Occupied.Since);
        if (!plant.Work.Covers(joint.To.Track, at)) plant.Ledger.Raise(Warning(plant, signal, joint, train, at), owner: null);
    }

    public override void Update()
    {
        if (_stop.HasStoodSince(Now - _lag) && First.Occupied.Rose && First.OccupiedAt == Now && HasBeenPassed()) Begin();
        else if (_stage is Stage.NotLined or Stage.MayHaveLeave) Follow();
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _stage).Field(ref _enteredAt);

    protected override void OnAlarm()
    {
        if (_stage is Stage.Lined or Stage.Burst) Conclude("burst a switch that lay against it");
        else Rest();
    }

    private static Claim Warning(Plant plant, Signal signal, Joint joint, Train? train, long at)
    {
        var summary = $"A train passed signal {signal.Located()} at stop, onto track {joint.To.Track.NameFrom(signal.Site)}; "
            + "check whether the dispatcher authorized it.";
        return new Claim(Rule.PassedAtStop, signal, at, summary) { End = at }
            .Citing([signal, joint.From.Track, joint.To.Track], through: at).Describing(plant, train, signal.Site);
    }

    private bool HasBeenPassed()
    {
        if (_joint.From is not { Occupied.IsTrue: true, Train.Certainty: not Certainty.Unexplained }) return false;
        if (_lined.Value == Truth.Unknown) return false;

        // No other train may be as likely to have entered, and no other signal have invited one.
        var rivalIsBarred = First.Rival?.JointTo(First)?.LeadsInSince(Now) != true;
        var itsOwn = First.EnteredBy == _joint ? rivalIsBarred : First.Rival == _joint.From && (First.EnteredBy is null || rivalIsBarred);
        if (!itsOwn || First.Train?.Head != First) return false;
        var others = Plant.Layout.RoutesOver(First.Track);
        for (var index = 0; index < others.Count; index++)
        {
            if (others[index].Tracks[0] == First.Track && Plant.Trains.Map[others[index]].Invites() != Truth.False) return false;
        }

        return !Plant.Work.Covers(First.Track, Now);
    }

    private void Begin()
    {
        _enteredAt = Now;
        _stage = _lined.IsTrue ? Stage.Lined : IsWorkedByHand() ? Stage.MayHaveLeave : Stage.NotLined;
        StayAlert(_stage != Stage.Lined);

        // It may yet prove to be the first relay of a power dip.
        WakeAfter(Now + (_stage == Stage.Lined ? TrainFollower.Together : LongestToBearOut));
    }

    /// <summary>Trains are talked past a switch that will not indicate, or is in hand, once the crew has lined it.</summary>
    private bool IsWorkedByHand()
    {
        foreach (var points in _switches)
        {
            var machine = Plant.Machine(points);
            if (machine.InHand.IsTrue || machine.Between.HasStoodSince(Now - points.Site.Timing.Throw)) return true;
        }

        return false;
    }

    private void Follow()
    {
        if (!First.Occupied.IsTrue)
        {
            Rest();
            return;
        }

        // The crew may stop short of the points and line them, as they must when they have leave to pass.
        if (_lined.IsTrue || IsWorkedByHand()) _stage = Stage.MayHaveLeave;
        if (HasReachedNextTrack() || HasLeftApproach())
        {
            // A train may be given leave to go off circuit by a switch that no route covers.
            if (First.IsOpenSince(_enteredAt) && !HasReachedNextTrack()) _stage = Stage.MayHaveLeave;
            Conclude("went on");
        }
        else if (_stage == Stage.NotLined && Array.Exists(_switches, HasJustBurst))
        {
            _stage = Stage.Burst;
            WakeAfter(Now + _signal.Site.Timing.Settle);
        }
    }

    /// <summary>A hand switch that is not locked may only be being thrown.</summary>
    private bool HasJustBurst(Switch points) =>
        points.HasLocking && Plant.Machine(points) is { Between.Rose: true, Unlocked.IsTrue: false };

    /// <summary>A train that backs away from the signal clears the approach too, but it still shows behind that.</summary>
    private bool HasLeftApproach()
    {
        var approach = _joint.From;
        var drawnIn = approach.Train is { } train ? !train.IsShown && !approach.WasOpen : approach.LeftBy == First.Train?.Name;
        return approach.Occupied.Fell && drawnIn;
    }

    private bool HasReachedNextTrack()
    {
        // What goes on may be another train, that waited at the signal beside this one.
        if (First.EnteredBy is { } entered && entered != _joint) return false;
        foreach (var onward in First.Joints)
        {
            if (onward.To.Occupied.Rose && onward.To.EnteredBy == onward && !onward.To.DroppedTogether) return true;
        }

        return false;
    }

    private void Conclude(string how)
    {
        var (stage, train) = (_stage, _joint.From.Train ?? First.Train);
        Rest();
        if (SiteRelays.FellInDip(Plant, First)) return;
        if (stage == Stage.Burst && Array.Exists(_switches, IsExplainedAway)) return;

        var claim = Warning(Plant, _signal, _joint, train, _enteredAt);
        if (stage is Stage.NotLined or Stage.Burst)
        {
            var summary = $"A train ran past signal {_signal.Located()} at stop with no route lined, "
                + $"onto track {First.Track.NameFrom(_signal.Site)}, and {how}.";
            claim = new Claim(Rule.Overrun, _signal, _enteredAt, summary) { End = Now }
                .Citing([_joint.From.Track, First.Track, .. First.Track.Neighbors]).Describing(Plant, train, _signal.Site);
        }

        foreach (var route in _routes) claim.Citing(route, through: _enteredAt);
        Raise(claim);
    }

    /// <summary>The bit that says so may come a moment after the indication has gone.</summary>
    private bool IsExplainedAway(Switch points) => Plant.Machine(points) is var machine
        && (machine.InHand.IsTrue || machine.Between.Value == Truth.Unknown
            || (machine.Between.IsTrue && SiteRelays.FellTogether(Plant, points, machine.Between.Since)));

    private void Rest()
    {
        _stage = Stage.None;
        StayAlert(false);
        CancelAlarm();
    }
}
