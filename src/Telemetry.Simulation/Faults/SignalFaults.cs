using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Faults;

/// <summary>Defects that make a signal show more than it should.</summary>
internal static class SignalFaults
{
    private const long Shortest = 15 * Second;
    private const long Longest = 30 * Second;

    public static IEnumerable<Wait> WeldedHomeRelay(Scene scene) =>
        Weld(scene, scene.PickSignal(signal => signal.IsAutomatic && signal.StaysClearFor(0) && !signal.StaysClearFor(10 * Second)));

    /// <summary>Welds the home relay of a signal that a train is about to pass.</summary>
    public static IEnumerable<Wait> Weld(PlantScene scene, Signal? signal)
    {
        if (signal is null)
            yield break;

        var block = signal.Route!.Tracks[0];
        signal.Home.Force(up: true);
        yield return Wait.Until(() => !block.Relay.IsUp);

        // On coded track the green lasts until the code has died away, and the yellow that follows is a second false aspect.
        const string description = "The home relay's contacts welded, so the signal stayed at proceed behind a train.";
        scene.Shows(new Symptom(signal.Site.Id, signal.Id, block.Relay.Since, description) { Span = block.CodeTimes?.Shunt ?? 0 });
        yield return scene.Linger(Shortest, Longest);
        signal.Home.Repair();
    }

    public static IEnumerable<Wait> WrappedSwitchContact(Scene scene)
    {
        yield return scene.Empty(scene.Line.Spur.Track.Section!);
        yield return Wait.On(GapSpur(scene, SignalOverSpur(scene)));
    }

    public static IEnumerable<Wait> GapSpur(PlantScene scene, Signal? signal)
    {
        const string description = "The spur's points gapped open, and a jumper around their contact kept the signal at proceed.";
        return signal is null ? [] : DropBehindJumper(scene, signal, Contact.Switch, signal.Route!.Switches[0].Switch.Normal, description);
    }

    public static IEnumerable<Wait> WrappedFenceContact(Scene scene)
    {
        const string description = "A slide broke the fence, and a jumper around its contact kept the signal at proceed.";
        yield return scene.Empty(scene.Line.Spur.Track.Section!);
        foreach (var wait in DropBehindJumper(scene, SignalOverSpur(scene), Contact.Device, scene.Line.Fence.Relays[0], description))
            yield return wait;
    }

    public static IEnumerable<Wait> WrappedBridgeContact(Scene scene)
    {
        const string description = "The bridge's rail locks worked loose, and a jumper around their contact kept the signal at proceed.";
        var bridge = scene.Line.Bridge;
        var signal = bridge.Site.Signals.Find(signal => signal.StaysClearFor(Longest + (10 * Second)));
        return DropBehindJumper(scene, signal, Contact.Device, bridge.Relays[^1], description);
    }

    public static IEnumerable<Wait> ForeignCurrent(Scene scene)
    {
        var diamond = scene.Line.Diamond;
        if (!diamond.MainSignals.Any(signal => signal.StaysClearFor(Longest + (10 * Second))) || !diamond.IsCrossLineEmpty)
            yield break;

        var cross = scene.Pick(diamond.CrossSignals)!;
        cross.Home.Force(up: true);
        yield return scene.Linger(Shortest, Longest);
        scene.Shows(cross, cross.Home.Since, "Foreign current picked up the home relay while the crossing route was cleared.");
        cross.Home.Repair();
    }

    public static IEnumerable<Wait> FailedTrafficLocking(Scene scene)
    {
        if (scene.PickRouteJustEntered(route => route.Enters is { IsBoundary: false } && !route.Tracks[^1].Relay.IsUp) is not { } entered)
            yield break;

        var opposing = scene.PickSignal(signal => signal.Heading != entered.Signal.Heading && signal.Routes[0].Enters == entered.Enters)!;
        opposing.Jumper(Contact.Traffic);
        if (opposing.Routes[0].TrySet())
        {
            yield return Wait.Until(() => opposing.Home.IsUp);
            scene.Shows(opposing, opposing.Home.Since, "Traffic locking failed, and the signal cleared against a train in the section.");
            yield return scene.Linger(Shortest, Longest);
            opposing.Routes[0].Cancel();
        }

        opposing.Jumper(Contact.None);
    }

    public static IEnumerable<Wait> CrossedLineWires(Scene scene)
    {
        yield return scene.Empty(scene.Line.Diamond.MainSignals[0].Approach.Section!);
        if (DistantSignalOfDiamond(scene) is not { } signal)
            yield break;

        signal.Distant.Force(up: true);
        yield return scene.Linger(Shortest, Longest);
        scene.Shows(signal, signal.Distant.Since, "Crossed line wires fed the distant relay, giving clear with the next signal at stop.");
        signal.Distant.Repair();
    }

    public static IEnumerable<Wait> CrossedLampWires(Scene scene)
    {
        yield return scene.Empty(scene.Line.Diamond.MainSignals[0].Approach.Section!);
        yield return Wait.On(CrossLampWires(scene, DistantSignalOfDiamond(scene)));
    }

    /// <summary>Crosses the wires of a signal that is sure to stay at approach.</summary>
    public static IEnumerable<Wait> CrossLampWires(PlantScene scene, Signal? signal)
    {
        if (signal is not { Lamps: { } lamps })
            yield break;

        lamps.CrossWires(true);
        yield return scene.Linger(Shortest, Longest);
        scene.Shows(signal, lamps.Green.Since, "Crossed lamp wires lit the green when the relays called for the yellow.");
        lamps.CrossWires(false);
    }

    /// <summary>Of the two signals that govern the spur's block, the one facing the way that traffic is set.</summary>
    public static Signal? SignalOverSpur(Scene scene) =>
        scene.PickSignal(signal => signal.Routes[0].Tracks[0] == scene.Line.Spur.Track && signal.StaysClearFor(0));

    // With no train coming the diamond's signals are at stop, so the signal before one is certain to stay at approach.
    private static Signal? DistantSignalOfDiamond(Scene scene) =>
        scene.PickSignal(signal => signal.Routes[0].Next?.Site == scene.Line.Diamond.Site && signal.StaysClearFor(0));

    private static IEnumerable<Wait> DropBehindJumper(PlantScene scene, Signal? signal, Contact contact, Relay relay, string description)
    {
        if (signal is null)
            yield break;

        signal.Jumper(contact);
        relay.Force(up: false);
        yield return scene.Linger(Shortest, Longest);
        scene.Shows(signal, relay.Since, description);
        relay.Repair();
        yield return Wait.Until(() => relay.IsUp);
        signal.Jumper(Contact.None);
    }
}
