using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Operations;

/// <summary>What happens on a healthy railway besides its own trains.</summary>
internal static class Routine
{
    public static IEnumerable<Wait> CrossTraffic(Line line)
    {
        while (true)
        {
            yield return Wait.For(line.Dice.Between(15 * Minute, 75 * Minute));
            if (line.Diamond.IsCrossLineEmpty)
                line.Diamond.SendCrossTrain();
        }
    }

    public static IEnumerable<Wait> BridgeOpenings(Line line)
    {
        var bridge = line.Bridge;
        while (true)
        {
            yield return Wait.For(line.Dice.Between(2 * Hour, 8 * Hour));
            bridge.IsClaimed = true;
            yield return Wait.Until(() => IsProtected(bridge.Site), lookEvery: 15 * Second);

            // The locks are drawn one after another, and driven home in the opposite order.
            foreach (var relay in bridge.Relays.Reverse())
            {
                relay.Feed(false);
                yield return Wait.For(line.Dice.Around(10 * Second));
            }

            yield return Wait.For(line.Dice.Between(4 * Minute, 9 * Minute));
            foreach (var relay in bridge.Relays)
            {
                relay.Feed(true);
                yield return Wait.For(line.Dice.Around(10 * Second));
            }

            bridge.IsClaimed = false;
        }
    }

    public static IEnumerable<Wait> SpurUse(Line line, Dispatcher dispatcher)
    {
        var spur = line.Spur;
        while (true)
        {
            yield return Wait.For(line.Dice.Between(5 * Hour, 16 * Hour));
            yield return dispatcher.TakeOutOfService(spur.Track.Section!);
            spur.OpenDoor();
            yield return Wait.Until(() => spur.Unlocked.IsUp, lookEvery: 10 * Second);
            foreach (var position in new[] { Position.Reverse, Position.Normal })
            {
                yield return Wait.For(line.Dice.Between(20 * Second, 2 * Minute));
                spur.Throw(position, strokeTime: 5 * Second);
            }

            yield return Wait.For(line.Dice.Around(20 * Second));
            spur.CloseDoor();
            dispatcher.Sheet.ReturnToService(spur.Track.Section!);
        }
    }

    public static IEnumerable<Wait> FenceTests(Line line, Dispatcher dispatcher)
    {
        var section = line.Spur.Track.Section!;
        while (true)
        {
            yield return Wait.For(line.Dice.Between(12 * Hour, 2 * Day));
            yield return dispatcher.TakeOutOfService(section);
            line.Fence.Relays[0].Feed(false);
            yield return Wait.For(line.Dice.Between(Minute, 4 * Minute));
            line.Fence.Relays[0].Feed(true);
            dispatcher.Sheet.ReturnToService(section);
        }
    }

    private static bool IsProtected(Site bridge) =>
        bridge.Switches.TrueForAll(derail => derail.Track.IsFree && derail.Indicates(Position.Normal));
}
