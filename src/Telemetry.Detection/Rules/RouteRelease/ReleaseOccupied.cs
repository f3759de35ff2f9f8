using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// route-release.occupied (236.302, .408): a power switch is released while held; or it is unlocked and held, and that holds.
/// </summary>
internal sealed class ReleaseOccupied : ReleaseWatch<RouteLocking.Hold>
{
    private readonly RouteLocking _locking;
    private readonly Holds _unlockedAndHeld;

    private ReleaseOccupied(Plant plant, RouteLocking locking) : base(plant, locking.Switch)
    {
        _locking = locking;
        _unlockedAndHeld = Holds.LongerThan(Switch.Site.Timing.Settle, plant, Machine.Unlocked & locking.Held,
            start => locking.Cite(Describe(new Release(start, Thrown: false)), locking.Observe(), through: null));
        ListenForReleases();
    }

    public static void Watch(Plant plant, RouteLocking locking) => _ = new ReleaseOccupied(plant, locking);

    protected override RouteLocking.Hold Observe() => _locking.Observe();

    protected override void Judge(Release release, in RouteLocking.Hold seen)
    {
        if (!seen.IsHeld || IsHandWork(release)) return;
        _locking.Measure(release, seen);
        if (release.Thrown) Raise(_locking.Cite(Describe(release) with { End = Now }, seen, through: release.At));
        else _unlockedAndHeld.RaiseAtOnce();
    }

    private Claim Describe(Release release) => new(Rule.ReleaseOccupied, Switch, release.At,
        $"Switch {Switch.Located()} was {Phrases.Released(release.Thrown)} while a train was on it or on its way over it.")
    {
        Basis = Switch.Site.IsInterlocking ? "0302-03" : "0408-02",
    };
}
