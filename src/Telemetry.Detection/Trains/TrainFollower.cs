using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Trains;

/// <summary>
/// Follows each train from track to track, for the track-circuit, movement and route rules to share. docs/rules.md explains how.
/// This part takes the tracks' changes in turn, and deals with those that are unknown.
/// </summary>
internal sealed partial class TrainFollower : Watch
{
    private readonly TrainRegister _register;
    private readonly List<FollowedTrack> _changed;
    private readonly List<FollowedTrack> _run;
    private readonly List<Train> _outOfSight = [];

    public TrainFollower(Plant plant, NameTable names, IVerdicts verdicts) : base(plant)
    {
        Map = new TrackMap(plant, this, names);
        _register = new TrainRegister(Map, names.Intern(plant.Territory.Name), verdicts);
        Records = new TrainRecords(this, _register, names);
        (_changed, _run) = (new(Map.Tracks.Count), new(Map.Tracks.Count));
        Listen();
    }

    public TrackMap Map { get; }

    public TrainRecords Records { get; }

    /// <summary>Set once, before the first event.</summary>
    public ITrainRules Rules { get; set; } = null!;

    /// <summary>Oldest first.</summary>
    public List<Train> Lost => _register.Lost;

    /// <summary>Null once the train has left the territory.</summary>
    public Train? Named(TrainName name)
    {
        foreach (var train in _register.All)
        {
            if (train.State != TrainState.None && train.Name == name) return train;
        }

        return null;
    }

    public void Changed(FollowedTrack track)
    {
        _changed.Add(track);
        Plant.Circuit.Wake(this);
    }

    /// <summary>Within a frame, a train enters one track before it leaves another.</summary>
    public override void Update()
    {
        foreach (var track in _changed)
        {
            if (track.Occupied.Value == Truth.Unknown) BecameUnknown(track);
        }

        if (_outOfSight.Count > 0) RegroupOutOfSight();
        foreach (var track in _changed)
        {
            if (!track.Occupied.IsTrue || track is { Train: not null, Cleared: false }) continue;
            if (track.Occupied.Was == Truth.Unknown) FoundOccupied(track);
            else Dropped(track);
        }

        foreach (var track in _changed)
        {
            if (track.Occupied.IsFalse && track is { Train: not null, Cleared: false }) PickedUp(track);
        }

        _changed.Clear();
    }

    /// <summary>The finding that a train was lost has been withdrawn.</summary>
    public void Forget(Train lost) => _register.Close(lost, Now);

    /// <summary>An unexplained occupancy may have come from a track that was unknown.</summary>
    public static void MayBeTrain(FollowedTrack track)
    {
        track.Unexplained = false;
        if (track.Train is not { Certainty: Certainty.Unexplained } train) return;

        // It is sure once it moves on. It parted from nothing, so there is nothing to tell if it clears instead.
        (train.Certainty, train.TookSignal, train.PartedAt) = (Certainty.Doubtful, true, Times.End);
    }

    /// <summary>A locomotive is on one train only. Of two that pass a signal together, the first to say so is taken to lead.</summary>
    public void Tie(Train train, int locomotive, long at)
    {
        if (train.Locomotive != locomotive && at - train.TiedAt <= train.Head.Settle) return;
        train.TiedAt = at;
        if (train.Locomotive == locomotive) return;
        foreach (var other in _register.All)
        {
            if (other.Locomotive == locomotive) other.Locomotive = NameTable.Empty;
        }

        train.Locomotive = locomotive;
        _register.Retell(train);
    }

    protected override void SerializeOwn(StateSerializer state) => _register.Serialize(state);

    protected override void OnAlarm()
    {
        for (var index = 0; index < _register.All.Count; index++)
        {
            var train = _register.All[index];
            if (train.State == TrainState.None || train.DueAt >= Now) continue;
            train.DueAt = Train.NotDue;
            if (train.State == TrainState.Lost) Rules.Lost(train);
            else if (train.Tracks.Exists(static track => track.Cleared)) Settle(train);
            else ConfirmOffRoute(train);
        }

        foreach (var train in _register.All)
        {
            if (train.State != TrainState.None && train.DueAt != Train.NotDue) Decide(train, train.DueAt);
        }
    }

    /// <summary>Looks at the train again once everything up to and including a time is known.</summary>
    private void Decide(Train train, long after)
    {
        train.DueAt = after;
        WakeNoLaterThan(after);
    }

    /// <summary>A train that goes out of sight is forgotten, as whatever it does there cannot be judged.</summary>
    private void BecameUnknown(FollowedTrack track)
    {
        var (train, since) = (track.Train, track.Occupied.Since);

        // What dropped only after the record went into doubt says nothing.
        track.HeldBy = train is null || track.Cleared || track.OccupiedAt >= since ? Holder.Nothing
            : train.IsSure ? Holder.SureTrain
            : Holder.Doubtful;
        if (train is null) return;

        EndUnexplained(track, wasTrain: false);
        track.DroppedTogether |= track.OccupiedAt > since;
        _register.Release(track, since);
        if (!_outOfSight.Contains(train)) _outOfSight.Add(train);
    }

    private void RegroupOutOfSight()
    {
        foreach (var train in _outOfSight)
        {
            if (train.Tracks.Count == 0)
            {
                _register.Close(train, Now);
                continue;
            }

            if (train.Head.Train != train) (train.Head, train.Route) = (train.Tracks[^1], null);
            while (Apart(train, train.Head, throughCleared: true) is { } stray)
            {
                var part = _register.Open(stray, Now, train.Certainty);
                (part.Direction, part.DueAt) = (train.Direction, train.DueAt);
                foreach (var track in RunFrom(stray, throughCleared: true)) _register.Assign(track, part, Now);
            }
        }

        _outOfSight.Clear();
    }

    /// <summary>A track that was unknown reads occupied. It and all that adjoin it are one train, as nothing tells them apart.</summary>
    private void FoundOccupied(FollowedTrack track)
    {
        track.BeginOccupancy();
        Train? train = null;
        foreach (var joint in track.Joints)
        {
            if (joint.To is not { Train: { } neighbor, Cleared: false } || !joint.IsJoinedSince(Now)) continue;
            if (train is null || neighbor.Certainty > train.Certainty) train = neighbor;
        }

        var certainty = track.HeldBy == Holder.Doubtful ? Certainty.Doubtful : Certainty.Sure;
        if (train is null && track.HeldBy == Holder.Nothing && LostOn(track) is { } lost) train = Found(lost, track, blamed: null);
        train ??= _register.Open(track, Now, certainty);
        _register.Assign(track, train, Now);
        if (certainty == Certainty.Sure) MakeSure(train);

        foreach (var joint in track.Joints)
        {
            var adjoins = joint.To is { Train: { } neighbor, Cleared: false } && neighbor != train && joint.IsJoinedSince(Now);
            if (adjoins) Absorb(train, joint.To, barred: null, Now);
        }

        // It may have run on, or turned back, while it was out of sight.
        if (train.Head.JointTo(track) is { } onward && train.Faces(onward)) train.Head = track;
    }

    private void MakeSure(Train train)
    {
        if (train.IsSure) return;
        train.Certainty = Certainty.Sure;
        _register.Retell(train);
    }

    private void EndUnexplained(FollowedTrack track, bool wasTrain)
    {
        if (!track.Unexplained) return;
        track.Unexplained = false;
        Rules.NoLongerUnexplained(track, wasTrain);
    }

    /// <summary>The tracks of one train that can be reached from one of them, nearest first. Good until the next call.</summary>
    private List<FollowedTrack> RunFrom(FollowedTrack start, bool throughCleared, FollowedTrack? barred = null)
    {
        _run.Clear();
        if (throughCleared || !start.Cleared) _run.Add(start);
        for (var next = 0; next < _run.Count; next++)
        {
            foreach (var joint in _run[next].Joints)
            {
                var track = joint.To;
                var belongs = track.Train == start.Train && track != barred && (throughCleared || !track.Cleared);
                if (belongs && !_run.Contains(track)) _run.Add(track);
            }
        }

        return _run;
    }

    /// <summary>A track of the train that cannot be reached from the anchor.</summary>
    private FollowedTrack? Apart(Train train, FollowedTrack anchor, bool throughCleared)
    {
        var together = RunFrom(anchor, throughCleared);
        foreach (var track in train.Tracks)
        {
            if ((throughCleared || !track.Cleared) && !together.Contains(track)) return track;
        }

        return null;
    }

    /// <summary>Gives a train the tracks of another, from one of them onward. The other is forgotten if that leaves it none.</summary>
    /// <param name="at">When it entered those that were occupied before it came near.</param>
    private void Absorb(Train train, FollowedTrack first, FollowedTrack? barred, long at)
    {
        var other = first.Train!;
        foreach (var track in RunFrom(first, throughCleared: true, barred))
        {
            var itsOwn = track.OccupiedAt >= train.AdvancedAt - track.DropLag || other.IsSure;
            _register.Assign(track, train, itsOwn ? track.OccupiedAt : at);
            track.ForgetRival();
            if (itsOwn) EndUnexplained(track, wasTrain: true);
            if (track.Cleared) Decide(train, Now + Plant.LossOfShuntTime);
        }

        if (other.Tracks.Count == 0) _register.Close(other, at);
    }
}
