using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Maintenance;

/// <summary>The commercial power, which dips and fails. A site's relays then fall, while its recorder runs on.</summary>
internal sealed class PowerSupply(Office office)
{
    private readonly IReadOnlyList<Site> _sites = office.Line.Sites;
    private readonly Dice _dice = office.Line.Dice;

    private bool IsLineQuiet => office is { IsFaultUnderWay: false, Disturbances: 0 };

    public IEnumerable<Wait> Run()
    {
        while (true)
        {
            yield return _dice.Pause(6 * Hour, 3 * Day);

            // Sites that do not report their power have standby supplies, and lose it only while those cut in.
            var isOutage = _sites[0].PowerOff is not null && _dice.OneIn(5);
            var first = (int)_dice.Between(0, _sites.Count - 1);
            var sites = _sites.Skip(first).Take(isOutage ? (int)_dice.Between(1, 3) : 1).ToList();
            yield return Wait.Until(() => IsLineQuiet && !sites.Exists(WouldStopTrainTooLate), lookEvery: 20 * Second);

            office.Disturbances++;
            sites.ForEach(site => site.SetPower(false));
            yield return isOutage ? _dice.Pause(5 * Minute, 45 * Minute) : _dice.Pause(400, 2_500);
            foreach (var site in sites)
                yield return Wait.On(Restore(site, mayFailAgain: isOutage));
            yield return Wait.For(Minute);
            office.Disturbances--;
            office.Count(isOutage ? Work.PowerOutage : Work.PowerDip);
        }
    }

    private IEnumerable<Wait> Restore(Site site, bool mayFailAgain)
    {
        site.SetPower(true);
        if (mayFailAgain && _dice.OneIn(3))
        {
            yield return _dice.Pause(2 * Second, 4 * Second);
            site.SetPower(false);
            yield return _dice.Pause(5 * Second, Minute);
            site.SetPower(true);
        }

        yield return _dice.Pause(5 * Second, 90 * Second);
    }

    // An intermediate signal may go to stop in a train's face, but a controlled one never does.
    private bool WouldStopTrainTooLate(Site site) =>
        office.Line.Signals.Any(signal => office.IsBeingTaken(signal) && Array.Exists(signal.Route!.Tracks, track => track.Site == site));
}
