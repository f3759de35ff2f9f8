using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.TrackCircuits;

/// <summary>
/// train-lost (236.51(b)): a sure train's last track has read clear for more than 5 s, and the train had nowhere to go. It lasts
/// until that train is found. Where work is under way, or for a while in a protected dead section, it is only a loss of shunt.
/// </summary>
internal sealed class TrainLost : Watch
{
    private readonly TrackUnreliable _unreliable;

    public TrainLost(Plant plant, TrackUnreliable unreliable) : base(plant)
    {
        _unreliable = unreliable;
        ListenWhileAlert(plant.Trains.Map.Routes.Facts(route => route.Proceed));
    }

    /// <returns>False if there is no train to look for after all.</returns>
    public bool Raise(Train train)
    {
        End(train, Now);
        var (left, blamed, into) = (train.Head.Track, train.Blamed!.Track, train.Into?.Track);
        if (Plant.Work.Covers(left, train.LostAt) || (into is not null && Plant.Work.Covers(into, train.LostAt)))
        {
            Raise(Describe(Rule.LossOfShunt, train, " Work was under way.") with { End = train.LostAt, Timed = false });
            return false;
        }

        var inDeadSection = blamed.MayHideAnEngine && Now - train.LostAt <= TrainFollower.LongestInDeadSection;
        var claim = inDeadSection
            ? Describe(Rule.LossOfShunt, train, " It may be in the track's dead section.")
            : Describe(Rule.TrainLost, train, "");
        train.Finding = Raise(claim);
        StayAlert(true);
        NameSignals(train, since: train.LostAt + 1);
        return !Plant.Ledger.IsInDoubt(claim);
    }

    public void End(Train train, long at)
    {
        var finding = train.Finding;
        Plant.Ledger.End(ref finding, at);
        train.Finding = default;
    }

    public override void Update()
    {
        StayAlert(Plant.Trains.Lost.Count > 0);
        foreach (var train in Plant.Trains.Lost) NameSignals(train, since: null);
    }

    public override void Withdrawn(FindingHandle finding)
    {
        _unreliable.Withdrawn(finding);
        if (Plant.Trains.Lost.Find(train => train.Finding == finding) is { } train) Plant.Trains.Forget(train);
    }

    /// <summary>With no checkpoint to say more, the train is taken to be on the track that was blamed.</summary>
    public override bool TakeOver(Finding open)
    {
        var isOfLostTrain = open.Rule == Rule.TrainLost || open.Rule == Rule.LossOfShunt;
        if (!isOfLostTrain || Plant.Trains.Map.SubjectOf(open) is not { } blamed) return false;
        var train = Plant.Trains.Lost.Find(lost => lost.Blamed == blamed && lost.Finding == default);
        if (train is null && blamed.Occupied.AtAnyTimeSince(open.Start + 1) != Truth.False) return false;

        // The train has only just vanished, and this judge is about to lose it too.
        if (train is null && Now - open.Start <= Plant.LossOfShuntTime) return false;
        train ??= Plant.Trains.Records.Lose(blamed, into: null, blamed, open.Start);
        train.Finding = Plant.Ledger.Reopen(open, this, timed: true, blamed.Track);
        StayAlert(true);
        return true;
    }

    protected override void SerializeOwn(StateSerializer state)
    {
    }

    private Claim Describe(Rule rule, Train train, string remark)
    {
        var (left, blamed, into) = (train.Head.Track, train.Blamed!.Track, train.Into?.Track);
        var what = blamed != left
            ? $"A train vanished into track {blamed.Located()}: that track showed it and then cleared, "
                + $"and so did track {left.NameFrom(blamed.Site)} behind it."
            : $"A train vanished from track {left.Located()}{(into is null ? "" : $", heading into track {into.NameFrom(left.Site)}")}: "
                + "the track showed clear, and the train had gone nowhere else.";
        var claim = new Claim(rule, blamed, train.LostAt, what + remark)
        {
            Timed = true,
            Limit = Plant.LossOfShuntTime,
            EvidenceFrom = blamed != left ? train.DrewBackAt : null,
        };

        // A lost line from any of these could hide where it went.
        var signals = train.Head.Joints.Where(joint => joint is { IsControlled: true, To.Train: not null })
            .Select(joint => joint.Routes[0].Route.Signal);
        var switches = Plant.Territory.Switches.Where(points => points.Track == left);
        return claim.Citing([left, .. left.Neighbors, .. signals, .. switches]).Describing(Plant, train, blamed.Site);
    }

    /// <summary>A signal that clears into the track is evidence of the danger, though the loss does not rest on it.</summary>
    /// <param name="since">Null for those that have cleared in this step.</param>
    private void NameSignals(Train train, long? since)
    {
        var blamed = train.Blamed!.Track;
        var routes = Plant.Layout.RoutesOver(blamed);
        for (var index = 0; index < routes.Count; index++)
        {
            var (signal, proceed) = (routes[index].Signal, Plant.Proceed(routes[index]));
            var shown = since is { } time ? proceed.AtAnyTimeSince(time) == Truth.True : proceed is { IsTrue: true, JustChanged: true };
            if (!shown) continue;
            Plant.Ledger.Add(train.Finding, $"Signal {signal.NameFrom(blamed.Site)} showed proceed into track {blamed.Id}.", signal);
        }
    }
}
