using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// The time that must run when a signal goes from proceed to stop with no train to put it there. It ends if the signal clears
/// again or the route's first track is occupied, and never began if that track became occupied within settle of the drop.
/// </summary>
internal sealed class TimeRun : Watch
{
    private const int NoRoute = -1;

    private readonly Fact _proceed;
    private readonly Fact _favorable;
    private readonly Fact _approached;
    private readonly Fact[] _onRoute;
    private readonly Fact[] _first;
    private readonly long _settle;
    private int _shown = NoRoute;
    private bool _running;
    private Run _run = new(Times.Never, 0, Approaching: false, WasRestricting: false);
    private long _voided = Times.Never;

    public TimeRun(Plant plant, Signal signal) : base(plant)
    {
        (_proceed, _favorable, _settle) = (plant.Proceed(signal), plant.Favorable(signal), signal.Site.Timing.Settle);
        DropLag = _settle + signal.Routes.Select(route => route.Tracks[0].ShuntTime).DefaultIfEmpty().Max();
        _approached = plant.AnyOccupied(signal.Approach);
        (_onRoute, _first) = (signal.Routes.Facts(plant.Proceed), signal.Routes.Facts(route => plant.Occupied(route.Tracks[0])));
        Listen([_proceed, .. _onRoute]);
        ListenWhileAlert([_approached, .. _first]);
    }

    /// <summary>Watches that are roused when a run begins.</summary>
    public List<Watch> Followers { get; } = [];

    /// <summary>How long after the drop a train that caused it may first show.</summary>
    public long DropLag { get; }

    public bool IsRunning => _running;

    /// <summary>The run as it stands now, if there is one.</summary>
    public Run? Current => _running ? _run with { Approaching = _run.Approaching && !ApproachIsEmpty() } : null;

    /// <summary>Known once <see cref="DropLag"/> has passed since the drop.</summary>
    public bool WasDroppedByTrain(in Run run) => run.DroppedAt == _voided;

    public override void Update()
    {
        if (_running || Now <= _run.DroppedAt + DropLag) Follow();
        else StayAlert(false);
        if (_proceed.IsTrue)
        {
            for (var route = 0; route < _onRoute.Length; route++)
            {
                if (_onRoute[route].IsTrue) _shown = route;
            }
        }
        else if (_shown != NoRoute)
        {
            if (_proceed.Fell && _first[_shown].AtAnyTimeSince(Now - _settle) == Truth.False) Begin();
            _shown = NoRoute;
        }
    }

    protected override void SerializeOwn(StateSerializer state) =>
        state.Field(ref _shown).Field(ref _running).Field(ref _run).Field(ref _voided);

    private void Begin()
    {
        (_running, _run) = (true, new Run(Now, _shown, Approaching: true, WasRestricting: _favorable.Before == Truth.False));
        StayAlert(true);
        foreach (var follower in Followers) follower.Rouse();
    }

    private void Follow()
    {
        var first = _first[_run.Route];
        if (!first.IsFalse && first.Since <= _run.DroppedAt + DropLag) _voided = _run.DroppedAt;
        if (!first.IsFalse || !_proceed.IsFalse) _running = false;

        // A stretch that was unknown may have been clear, and only what is known raises a finding.
        var wasEmpty = _approached.JustChanged && _approached.Was != Truth.True && Now - _approached.WasSince > Plant.LossOfShuntTime;
        if (wasEmpty) _run = _run with { Approaching = false };
    }

    private bool ApproachIsEmpty() =>
        _approached.Value == Truth.Unknown || (_approached.IsFalse && Now - _approached.Since > Plant.LossOfShuntTime);

    /// <param name="Route">The index of the route that the signal last showed proceed on.</param>
    /// <param name="Approaching">Since the drop, the approach tracks have never been all clear for more than 5 s.</param>
    internal readonly record struct Run(long DroppedAt, int Route, bool Approaching, bool WasRestricting);
}
