namespace Telemetry.Detection;

/// <summary>
/// train-lost (236.51(b)): a track holding a train, not open-ended, goes clear for more than 5 s, and every neighbor is clear
/// from settle before until 5 s after. It ends when the track or a neighbor is occupied.
/// </summary>
internal sealed class TrainLost : Watch
{
    private readonly Occupancy _occupancy;
    private readonly Fact _occupied;
    private readonly Fact _neighbors;
    private readonly Route[] _routes;

    // For each route into the track, whether it showed proceed while the train was lost.
    private readonly bool[] _invited;
    private long _clearedAt;
    private FindingHandle _finding;

    private TrainLost(Plant plant, Occupancy occupancy) : base(plant)
    {
        _occupancy = occupancy;
        _occupied = plant.Occupied(Track);
        _neighbors = plant.AnyOccupied(Track.Neighbors);
        _routes = [.. plant.Layout.RoutesOver(Track)];
        _invited = new bool[_routes.Length];
        var inUse = _occupied | _neighbors;
        ListenForRise(!inUse);
        ListenWhileAlert([inUse, .. _routes.Facts(plant.Proceed)]);
    }

    private Track Track => _occupancy.Track;

    private bool IsLost => _occupancy.LostUntil == long.MaxValue;

    public static void Watch(Plant plant, Occupancy occupancy)
    {
        if (!occupancy.Track.IsOpenEnded) _ = new TrainLost(plant, occupancy);
    }

    public override void Update()
    {
        if (IsLost && (_occupied.IsTrue || _neighbors.IsTrue))
        {
            _occupancy.LostUntil = Now;
            StayAlert(false);
            Plant.Ledger.End(ref _finding, Now);
        }
        else if (IsLost)
        {
            var signals = SignalsShownIntoIt();
            Plant.Ledger.Amend(_finding, Summary(signals), signals);
        }
        else if (_neighbors.IsFalse && _occupied.Fell && _neighbors.Since <= Now - Track.Site.Timing.Settle)
        {
            _clearedAt = Now;
            WakeAfter(Now + Plant.LossOfShuntTime);
        }
    }

    protected override void KeepOwn(Keeper keeper) => keeper.Items(_invited.AsSpan()).Field(ref _clearedAt).Field(ref _finding);

    protected override void OnAlarm()
    {
        if (!_occupancy.LastHeldTrain || !(!_occupied).HasStoodSince(_clearedAt) || !(!_neighbors).HasStoodSince(_clearedAt - 1)) return;

        _occupancy.LostUntil = long.MaxValue;
        StayAlert(true);
        Array.Clear(_invited);
        var signals = SignalsShownIntoIt();
        var claim = new Claim(Rule.TrainLost, Track, _clearedAt, Summary(signals)) { Timed = true, Limit = Plant.LossOfShuntTime };
        // The signals are evidence, but the loss does not rest on them.
        _finding = Raise(claim.Citing(Track.Neighbors).Citing(signals, through: Times.Never));
    }

    private List<Signal> SignalsShownIntoIt()
    {
        for (var index = 0; index < _routes.Length; index++)
            _invited[index] |= Plant.Proceed(_routes[index]).AtAnyTimeSince(_clearedAt + 1) == Truth.True;
        return [.. _routes.Where((_, index) => _invited[index]).Select(route => route.Signal).Distinct()];
    }

    private string Summary(List<Signal> signals) =>
        $"A train vanished from track {Track.Located()}: the track showed clear and no adjoining track showed occupied"
        + (signals.Count == 0 ? "." : $", and {Phrases.List("signal", signals, Track.Site)} showed proceed into it.");
}
