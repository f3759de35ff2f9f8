namespace Telemetry.Drafting;

/// <summary>Gives a signal an aspect for each lamp that was seen to flash. Its usual meaning is assumed.</summary>
internal static class FlashingLamps
{
    /// <summary>A bobbing relay may keep a flasher's time for a cycle or two.</summary>
    private const long ShortestRun = 5 * Times.Second;

    /// <summary>What a flashing lamp usually means, by the aspect of the same lamp when steady.</summary>
    private static readonly Dictionary<string, Aspect> Usual = new()
    {
        ["clear"] = new("limited-clear", AspectKind.Clear, 45),
        ["approach"] = new("advance-approach", AspectKind.Clear, 60),
    };

    /// <summary>The aspects that a draft must define, as they are not built in.</summary>
    public static IEnumerable<Aspect> AspectsOf(Draft draft) =>
        Usual.Values.Where(aspect => draft.Signals.Any(signal => signal.Aspects.Exists(entry => entry.Aspect == aspect.Name)));

    /// <summary>Puts each flashing aspect before its steady one.</summary>
    public static List<(string Aspect, Condition When)> With(Observations seen, List<(string Aspect, Condition When)> lamps) =>
    [
        .. lamps.SelectMany(lamp => IfSeen(seen, ((Condition.Test)lamp.When).Point) is { } flashing
            ? [(Usual[lamp.Aspect].Name, flashing), lamp]
            : new[] { lamp }),
    ];

    public static Condition.Test? IfSeen(Observations seen, Point lamp) =>
        new Condition.Test(lamp, Flashes: true) is var test && Runs(seen, test) > 0 ? test : null;

    public static void Describe(Observations seen, DraftSignal signal)
    {
        foreach (var (aspect, when) in signal.Aspects)
        {
            if (when is not Condition.Test { Flashes: true } test) continue;
            signal.Doubt("aspects", $"{test.Point.Name} flashed {Draft.Often(Runs(seen, test))}, which is taken to mean {aspect}.");
        }
    }

    private static int Runs(Observations seen, Condition.Test test) => seen.When(test).All.Count(run => run.Length >= ShortestRun);
}
