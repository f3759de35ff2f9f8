using System.Runtime.CompilerServices;
using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Switches;

/// <summary>
/// switch.no-stroke (236.307): a power switch changes indication in under a third of its usual time, and by more than settle.
/// Its points cannot have moved, so it indicates a position that they are not in. The usual time is the quickest of its last 5 to
/// 20 throws, or until there are five, its stroke.
/// </summary>
internal sealed class NoStroke : Watch
{
    private const int Fewest = 5;
    private const int Most = 20;

    /// <summary>After this many in a row, it has been told, and the machine may simply have been changed for a quicker one.</summary>
    private const int MostRunning = 3;

    private readonly Switch _switch;
    private Throws _throws;
    private long _count;
    private int _running;

    private NoStroke(Plant plant, Switch points) : base(plant)
    {
        _switch = points;
        plant.Machine(points).Thrown += Judge;
        Listen();
    }

    private string Key => $"throws {_switch.Path}";

    public static void Watch(Plant plant, Switch points)
    {
        if (points.Kind == SwitchKind.Power) _ = new NoStroke(plant, points);
    }

    /// <summary>Oldest first.</summary>
    public override void Remember(Dictionary<string, long[]> learned)
    {
        var kept = (int)Math.Min(_count, Most);
        if (kept > 0) learned[Key] = [.. Enumerable.Range(0, kept).Select(index => (long)_throws[(int)((_count - kept + index) % Most)])];
    }

    public override void Recall(IReadOnlyDictionary<string, long[]> learned)
    {
        if (!learned.TryGetValue(Key, out var throws)) return;
        _count = 0;
        foreach (var taken in throws) _throws[(int)(_count++ % Most)] = (int)taken;
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _count).Field(ref _running).Items<int>(_throws);

    private void Judge(long leftAt, Position reached)
    {
        var taken = Now - leftAt;
        if (Usual() is { } usual && taken * 3 < usual && usual - taken > _switch.Site.Timing.Settle)
        {
            Raise(Describe(leftAt, reached, usual));
            if (++_running < MostRunning) return;
        }

        _running = 0;
        _throws[(int)(_count++ % Most)] = (int)Math.Min(taken, int.MaxValue);
    }

    private long? Usual()
    {
        if (_count < Fewest) return _switch.Stroke;
        var quickest = int.MaxValue;
        foreach (var taken in _throws[..(int)Math.Min(_count, Most)]) quickest = Math.Min(quickest, taken);
        return quickest;
    }

    private Claim Describe(long leftAt, Position reached, long usual)
    {
        var summary = $"Switch {_switch.Located()} indicated {reached.Word()} only {Times.Spoken(Now - leftAt)} after leaving its other "
            + $"position, and it takes {Times.Spoken(usual)} to throw. Its points may not have moved.";

        // Maintainers work the contacts by hand, but should see this before they hand the switch back.
        var claim = Plant.Work.Covers(_switch, leftAt)
            ? new Claim(Rule.IndicationLost, _switch, leftAt, $"{summary} Work was under way.")
            : new Claim(Rule.NoStroke, _switch, leftAt, summary);
        return claim with { End = Now, Measured = Now - leftAt, Limit = usual / 3 };
    }

    [InlineArray(Most)]
    private struct Throws
    {
        private int _first;
    }
}
