using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// route-release.in-lieu (236.410(c)): a signal that stands in for a hand switch's lock shows proceed while a main-track signal over
/// the switch does, and that holds; or before 90% of the time has run since that signal was put to stop. Approach locking binds
/// only while a train approaches.
/// </summary>
internal sealed class InLieuOfLock : Watch
{
    private readonly Signal _signal;
    private readonly Signal _main;
    private readonly InLieu _inLieu;
    private readonly Locking _locking;
    private readonly Fact _proceed;
    private readonly TimeRun _time;
    private (TimeRun.Run Run, long ClearedAt) _breach = (new(Times.Never, 0, false, false), 0);

    private InLieuOfLock(Plant plant, Signal signal, Signal main, InLieu inLieu, Locking locking) : base(plant)
    {
        (_signal, _main, _inLieu, _locking) = (signal, main, inLieu, locking);
        (_proceed, _time) = (plant.Proceed(signal), new TimeRun(plant, main));
        Listen(_proceed, plant.Proceed(main));
    }

    private long Settle => _main.Site.Timing.Settle;

    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.InLieuOfLock is not { } inLieu) return;
        var points = inLieu.Switch;
        var mains = plant.Layout.RoutesOver(points).Where(route => route.Signal != signal).GroupBy(route => route.Signal).ToList();

        // Opening the switch unlines the main track's routes, so only their other switches say which one a signal is showing for.
        Fact Shown(Route route) => plant.Circuit.All(route.Switches.Where(entry => entry.Switch != points)
            .Facts(entry => plant.Indicates(entry.Switch, entry.Position))) & plant.Proceed(route.Signal);

        var shown = mains.Select(routes => new { Signal = routes.Key, Fact = plant.Circuit.Any(routes.Facts(Shown)) }).ToList();
        var both = plant.Proceed(signal) & plant.Circuit.Any(shown.Facts(main => main.Fact));
        Holds.LongerThan(signal.Site.Timing.Settle, plant, both, start =>
        {
            var main = shown.Find(main => main.Fact.IsTrue)!.Signal;
            var summary = $"Signal {signal.Located()} cleared onto the main track while signal {main.NameFrom(signal.Site)} "
                + $"still showed proceed over switch {points.NameFrom(signal.Site)}.";
            return new Claim(Rule.InLieuOfLock, signal, start, summary) { Basis = "0410-07" }.Citing(main);
        });

        if (inLieu.Locking is { } locking) mains.ForEach(main => _ = new InLieuOfLock(plant, signal, main.Key, inLieu, locking));
    }

    public override void Update()
    {
        if (!_proceed.IsTrue || _time.Current is not { } run || run.DroppedAt == _breach.Run.DroppedAt) return;

        // A signal that cleared well before the other dropped has been raised already, as the two showed proceed together.
        var cleared = _proceed.Rose || (run.DroppedAt == Now && _proceed.Was == Truth.False && Now - _proceed.Since <= Settle);
        if (!cleared || !_main.Routes[run.Route].RunsOver(_inLieu.Switch) || (_locking.Approach && !run.Approaching)) return;
        if (!_locking.IsCutShortAt(Now - run.DroppedAt)) return;

        _breach = (run, _proceed.Since);
        if (Now <= run.DroppedAt + _time.DropLag) WakeAfter(run.DroppedAt + _time.DropLag);
        else OnAlarm();
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _breach);

    protected override void OnAlarm()
    {
        var (run, cleared) = _breach;
        if (_time.WasDroppedByTrain(run)) return;
        var taken = Math.Max(0, cleared - run.DroppedAt);
        var summary = $"Signal {_signal.Located()} cleared onto the main track only {Times.Spoken(taken)} after signal "
            + $"{_main.NameFrom(_signal.Site)} was put to stop{(_locking.Approach ? " with a train approaching" : "")}; "
            + $"it must wait {Times.Spoken(_locking.Time)}.";
        var claim = new Claim(Rule.InLieuOfLock, _signal, cleared, summary)
        {
            Basis = _locking.Approach ? "0410-11" : "0410-09",
            End = cleared,
            Measured = taken,
            Limit = _locking.Least,
            EvidenceFrom = Math.Min(cleared, run.DroppedAt),
        };
        Raise(claim.Citing([_main, _main.Routes[run.Route].Tracks[0], .. _locking.Approach ? _main.Approach : []]));
    }
}
