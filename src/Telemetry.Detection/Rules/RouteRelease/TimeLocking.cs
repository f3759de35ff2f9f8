using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// route-release.time-locking and .approach-locking (236.109, .305, .314, .407, .410): before 90% of a signal's time has run, a
/// switch of its route is released or a conflicting route shows proceed. Approach locking binds only while a train approaches.
/// An electric lock's own time replaces the signal's. Raised once for each time run.
/// </summary>
internal sealed class TimeLocking : Watch
{
    private readonly Signal _signal;
    private readonly TimeRun _time;
    private readonly List<Opening> _openings = [];

    // Releases within settle of the drop, when a train may yet prove to have caused it.
    private readonly List<(int Opening, Release Release, TimeRun.Run Run)> _waiting = new(2);
    private long _breachedRun = Times.Never;
    private long _measuredRun = Times.Never;

    private TimeLocking(Plant plant, Signal signal) : base(plant)
    {
        (_signal, _time) = (signal, new TimeRun(plant, signal));
        for (var index = 0; index < signal.Routes.Count; index++)
        {
            var route = signal.Routes[index];
            foreach (var (points, _) in route.Switches)
            {
                // Nothing stops anyone from throwing a hand switch that has no lock.
                var locked = points.Kind != SwitchKind.Hand || points.Unlocked is not null || points.Locking is not null;
                if (locked && (points.Locking ?? signal.Locking) is { } locking)
                    _ = new SwitchOfRoute(this, points, Add(new Opening(index, locking, plant.Meter(signal.Site, route, points), points)));
            }

            if (signal.Locking is null) continue;
            foreach (var other in plant.Layout.ConflictsOf(route))
            {
                Add(new Opening(index, signal.Locking, plant.Meter(signal.Site, route, null), Conflict: other)
                {
                    Cleared = plant.Proceed(other),
                    AllowsRestricting = route.SharesOnlyRestrictedTrack(other),
                });
            }
        }

        ListenWhileAlert(_openings.FindAll(opening => opening.Conflict is not null).Facts(opening => opening.Cleared!.Value));
        _time.Followers.Add(this);
    }

    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.Locking is not null || signal.Routes.Any(route => route.Switches.Any(entry => entry.Switch.Locking is not null)))
            _ = new TimeLocking(plant, signal);
    }

    public override void Update()
    {
        StayAlert(_time.IsRunning);
        if (_time.Current is not { } run) return;
        for (var index = 0; index < _openings.Count; index++)
        {
            var opening = _openings[index];
            if (opening.Cleared is not { Rose: true }) continue;
            if (opening.AllowsRestricting && run.WasRestricting && !Plant.Favorable(opening.Conflict!.Signal).IsTrue) continue;
            Opened(index, new Release(Now, Thrown: false), run);
        }
    }

    protected override void SerializeOwn(StateSerializer state)
    {
        state.List(_waiting).Field(ref _breachedRun).Field(ref _measuredRun);
        foreach (var opening in _openings) opening.MeasuredRun = state.Exchange(opening.MeasuredRun);
    }

    protected override void OnAlarm()
    {
        foreach (var (opening, release, run) in _waiting) Judge(_openings[opening], release, run);
        _waiting.Clear();
    }

    private int Add(Opening opening)
    {
        _openings.Add(opening);
        return _openings.Count - 1;
    }

    private void Opened(int opening, Release release, in TimeRun.Run run)
    {
        if (_openings[opening].Route != run.Route) return;
        _waiting.Add((opening, release, run));
        if (Now <= run.DroppedAt + _time.DropLag) WakeAfter(run.DroppedAt + _time.DropLag);
        else if (!AlarmIsSet) OnAlarm();
    }

    private void Judge(Opening opening, Release release, in TimeRun.Run run)
    {
        if (_time.WasDroppedByTrain(run)) return;
        var taken = release.At - run.DroppedAt;
        var required = opening.Locking.Approach && !run.Approaching ? 0 : opening.Locking.Time;
        var breach = required > 0 && opening.Locking.IsCutShortAt(taken) && _breachedRun != run.DroppedAt;

        // Each switch is measured at its first release. A conflicting route counts only if it is the first sign of one.
        if (breach || (opening.Switch is null ? _measuredRun : opening.MeasuredRun) != run.DroppedAt)
        {
            _measuredRun = opening.MeasuredRun = run.DroppedAt;
            var kind = opening.Locking.Approach ? MeasurementKind.ApproachLocking : MeasurementKind.TimeLocking;
            Plant.Measure(opening.Meter with { Time = release.At, Kind = kind, Required = required, Measured = taken });
        }

        if (!breach) return;
        _breachedRun = run.DroppedAt;
        Raise(Describe(opening, release, run));
    }

    private Claim Describe(Opening opening, Release release, in TimeRun.Run run)
    {
        var (locking, taken) = (opening.Locking, release.At - run.DroppedAt);
        var what = opening.Switch is { } points
            ? $"switch {points.NameFrom(_signal.Site)} was {Phrases.Released(release.Thrown)}"
            : $"conflicting signal {opening.Conflict!.Signal.NameFrom(_signal.Site)} cleared";
        var summary = $"Signal {_signal.Located()} was put to stop{(locking.Approach ? " with a train approaching" : "")}, "
            + $"and {what} after only {Times.Spoken(taken)} of its {Times.Spoken(locking.Time)}.";
        var claim = new Claim(locking.Approach ? Rule.ApproachLocking : Rule.TimeLocking, _signal, release.At, summary)
        {
            Basis = Basis(opening, release),
            End = release.At,
            Measured = taken,
            Limit = locking.Least,
            EvidenceFrom = run.DroppedAt,
        };
        if (locking.Approach) claim = claim.Naming(Plant, _signal.Approach.FirstOrDefault(track => Plant.Occupied(track).IsTrue));
        return claim.Citing(
            [_signal, (Element?)opening.Switch ?? opening.Conflict!.Signal, .. locking.Approach ? _signal.Approach : []], release.At)
            .Citing(_signal.Routes[run.Route].Tracks[0], through: Math.Max(release.At, run.DroppedAt + _time.DropLag));
    }

    private string Basis(Opening opening, Release release)
    {
        // A lock that let go early ran short. Points that moved with the lock still shut were not held by it at all.
        var atInterlocking = release.Thrown && opening.Switch?.Unlocked is not null ? ("0314-09", "0314-08") : ("0314-05", "0314-06");
        var (time, approach) = opening.Switch is { Kind: not SwitchKind.Power } points
            ? points.Site.IsInterlocking ? atInterlocking : ("0410-08", "0410-10")
            : _signal.Site.IsInterlocking ? ("0305-03", "0305-02")
            : _signal.Site.Kind == SiteKind.ControlledPoint ? ("0407-03", "0407-02")
            : ("236.109", "236.109");
        return opening.Locking.Approach ? approach : time;
    }

    /// <summary>One way in which a route can be opened: a switch of it, or a route that conflicts with it.</summary>
    private sealed record Opening(int Route, Locking Locking, Measurement Meter, Switch? Switch = null, Route? Conflict = null)
    {
        public Fact? Cleared { get; init; }

        public bool AllowsRestricting { get; init; }

        public long MeasuredRun { get; set; } = Times.Never;
    }

    private sealed class SwitchOfRoute : ReleaseWatch<SwitchOfRoute.Seen>
    {
        private readonly TimeLocking _rule;
        private readonly int _opening;

        public SwitchOfRoute(TimeLocking rule, Switch points, int opening) : base(rule.Plant, points)
        {
            (_rule, _opening) = (rule, opening);
            ListenWhileAlert(Machine.Moved, Machine.ReleasedByThrow, Machine.Unlocked);
            rule._time.Followers.Add(this);
        }

        public override void Update()
        {
            base.Update();
            StayAlert(_rule._time.IsRunning || WhenMoved.Run is not null);
        }

        protected override Seen Observe() => new(_rule._time.Current);

        protected override void Judge(Release release, in Seen seen)
        {
            if (seen.Run is { } run) _rule.Opened(_opening, release, run);
        }

        internal readonly record struct Seen(TimeRun.Run? Run);
    }
}
