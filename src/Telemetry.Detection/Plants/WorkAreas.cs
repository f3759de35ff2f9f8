using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>
/// Where work is under way: on a track that is blocked, or in a planned maintenance window. A switch is in the work if its track
/// is, and a signal if a track of one of its routes is.
/// </summary>
internal sealed class WorkAreas : Watch
{
    /// <summary>How long after work ends something that it caused may still show.</summary>
    private const long Tidying = Times.Minute;

    // One entry for each element that has had its warning.
    private readonly List<(int Element, long WorkBegan)> _warned = [];
    private long _longest;

    public WorkAreas(Plant plant) : base(plant) => Listen();

    /// <summary>In the order of their starts.</summary>
    public IReadOnlyList<MaintenanceWindow> Windows
    {
        get;
        set => (field, _longest) = (value, value.Count == 0 ? 0 : value.Max(window => window.End - window.Start));
    } = [];

    private List<Element> Elements => field ??= [.. Plant.Territory.Elements];

    /// <summary>Work has been under way there at some moment from a time until now.</summary>
    public bool Covers(Element element, long from) => Began(element, from) is not null;

    /// <summary>Each element may give one warning in a spell of work. Asking uses it up.</summary>
    public bool MayWarnOf(Element element, long from)
    {
        if (Began(element, from) is not { } began) return true;
        var number = NumberOf(element);
        if (_warned.Contains((number, began))) return false;
        _warned.RemoveAll(entry => entry.Element == number);
        _warned.Add((number, began));
        return true;
    }

    /// <summary>Has the ledger raise what it is holding back about an element, should that outlast the work.</summary>
    /// <returns>A number for the element, which a snapshot can hold.</returns>
    public int Await(Element element)
    {
        if (!AlarmIsSet) WakeAfter(Now + Tidying);
        return NumberOf(element);
    }

    protected override void SerializeOwn(StateSerializer state) => state.List(_warned);

    protected override void OnAlarm()
    {
        if (Plant.Ledger.RaiseHeldBack(element => !Covers(Elements[element], Now - Tidying))) WakeAfter(Now + Tidying);
    }

    private int NumberOf(Element element) => Elements.IndexOf(element);

    private long? Began(Element element, long from)
    {
        var began = Planned(element, from);
        switch (element)
        {
            case Track { Blocked: { } condition } track when Plant.Is(condition) is var blocked:
                var lately = blocked.AtAnyTimeSince(from - track.Site.Timing.Settle - track.ClearTime) == Truth.True;
                return lately ? Earlier(began, blocked.IsTrue ? blocked.Since : blocked.WasSince) : began;
            case Switch { Track: { } own }:
                return Earlier(began, Began(own, from));
            case Signal signal:
                foreach (var route in signal.Routes)
                {
                    for (var index = 0; index < route.Tracks.Count; index++) began = Earlier(began, Began(route.Tracks[index], from));
                }

                return began;
            default:
                return began;
        }
    }

    private long? Planned(Element element, long from)
    {
        long? began = null;
        for (var index = Windows.Count - 1; index >= 0 && Windows[index].Start >= from - _longest; index--)
        {
            var window = Windows[index];
            if (window.Covers(element, from) || window.Covers(element, Now)) began = Earlier(began, window.Start);
        }

        return began;
    }

    private static long? Earlier(long? one, long? other) => one is null || other < one ? other : one;
}
