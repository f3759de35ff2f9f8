using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// route-release.early (236.309): a power switch is released less than 5 s after it ceased to be held. Switches installed
/// before February 27, 1984 need no such protection.
/// </summary>
internal sealed class ReleaseEarly : ReleaseWatch<RouteLocking.Hold>
{
    private readonly RouteLocking _locking;

    private ReleaseEarly(Plant plant, RouteLocking locking) : base(plant, locking.Switch)
    {
        _locking = locking;
        ListenForReleases();
    }

    public static void Watch(Plant plant, RouteLocking locking) => _ = new ReleaseEarly(plant, locking);

    protected override RouteLocking.Hold Observe() => _locking.Observe();

    protected override void Judge(Release release, in RouteLocking.Hold seen)
    {
        if (seen.EndedAt is not { } ended) return;
        _locking.Measure(release, seen);
        var waited = release.At - ended;
        if (waited >= Plant.LossOfShuntTime || !Switch.LossOfShuntProtection || IsHandWork(release)) return;

        // A track that dropped in a power dip held no train.
        if (Switch.Track is { } own && SiteRelays.FellInDip(Plant, Plant.Trains.Map[own])) return;

        var summary =
            $"Switch {Switch.Located()} was {Phrases.Released(release.Thrown)} {Times.Spoken(waited)} after its track showed clear; "
            + "it must stay locked for 5 s in case the train is still there.";
        var claim = new Claim(Rule.ReleaseEarly, Switch, release.At, summary)
        {
            End = release.At,
            Measured = waited,
            Limit = Plant.LossOfShuntTime,
            EvidenceFrom = ended,
        };
        Raise(_locking.Cite(claim, seen, through: release.At));
    }
}
